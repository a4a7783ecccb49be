import { expect, test } from 'vitest';
import { verdict } from '../src/app/runs/verdict.js';

const figures = { before: { cyclists: 100 }, after: { cyclists: 150 } };
const trial = { newCyclists: 60, worstDelay: 0.05, totalDelay: 0.01, lengthKm: 4, cost: 0, groupShare: 0.3 };
const against = (limits) => verdict(trial, [], { figures, limits });

test('a change by hand names the floor or the cap that it breaks, and no other', () => {
  expect(against({ minGroupShare: 0.25, maxDelay: 0.1, maxTotalDelay: 0.02 })).toBe('+10 cyclists against the plan.');
  expect(against({ minGroupShare: 0.4 })).toContain('The group’s share is under its floor of 40%.');
  expect(against({ maxDelay: 0.04 })).toContain('It breaks the cap of 4%.');
  expect(against({ maxDelay: 0.0505 })).toContain('It is about at the cap');
  expect(against({ maxTotalDelay: 0.005 })).toContain('It breaks the cap of 0.5% on the total delay.');
});
