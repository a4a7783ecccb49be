import { expect, test } from 'vitest';
import { pooled } from './pooling.js';

/** By adding up the product of the two densities over the borrowed value's side of 0. */
function integrated(local, borrowed) {
  const moments = [0, 0, 0];
  for (let k = 0.5; k < 200_000; k++) {
    const x = (k / 10_000) * borrowed.estimate;
    const density = Math.exp(
      -(((x - local.estimate) / local.stdError) ** 2 + ((x - borrowed.estimate) / borrowed.stdError) ** 2) / 2,
    );
    moments.forEach((_, power) => (moments[power] += density * x ** power));
  }
  const estimate = moments[1] / moments[0];
  return { estimate, stdError: Math.sqrt(moments[2] / moments[0] - estimate ** 2) };
}

test.each([
  [1.5, 0.3, 1.88, 1.2],
  [6, 10, 1.88, 1.2],
  [0.02, 0.02, -0.059, 0.04],
  [-0.1, 0.01, -0.059, 0.04],
])('%f ± %f pooled with %f ± %f', (estimate, stdError, value, deviation) => {
  const both = [
    { estimate, stdError },
    { estimate: value, stdError: deviation },
  ];
  const expected = integrated(...both);
  expect(pooled(...both)).toEqual({
    estimate: expect.closeTo(expected.estimate, 6),
    stdError: expect.closeTo(expected.stdError, 6),
  });
});
