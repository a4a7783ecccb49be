import { expect, test } from 'vitest';
import { rankCorrelation } from './ranks.js';

test("with no ties it follows Spearman's formula, and ties share their ranks", () => {
  expect(rankCorrelation([1, 20, 300, 4000, 50_000], [2, 1, 4, 3, 5])).toBeCloseTo(1 - (6 * 4) / (5 * 24), 12);
  // The ranks 1.5, 1.5, 3 against 1, 2, 3.
  expect(rankCorrelation([0, 0, 7], [1, 2, 3])).toBeCloseTo(Math.sqrt(3) / 2, 12);
  expect(rankCorrelation([1, 1, 1], [1, 2, 3])).toBeNaN();
});
