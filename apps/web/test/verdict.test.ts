import { expect, test } from 'vitest';
import { verdict } from '../src/app/runs/verdict.js';

const figures = { before: { cyclists: 100 }, after: { cyclists: 150 } };
const trial = {
  newCyclists: 60,
  worstDelay: 0.05,
  worstDelayMinutes: 1.5,
  totalDelay: 0.01,
  lengthKm: 4,
  cost: 5000,
  groupShare: 0.3,
};
const against = (limits) => verdict(trial, [], { figures, limits });

test('a change by hand names the floor or the cap that it breaks, and no other', () => {
  expect(against({ minGroupShare: 0.25, maxDelay: 0.1, maxTotalDelay: 0.02 })).toBe('+10 cyclists against the plan.');
  expect(against({ minGroupShare: 0.4 })).toContain('The group’s share is under its floor of 40%.');
  expect(against({ maxDelay: 0.04 })).toContain('It breaks the cap of 4%.');
  expect(against({ maxDelay: 0.0505 })).toContain('It is about at the cap');
  expect(against({ maxTotalDelay: 0.005 })).toContain('It breaks the cap of 0.5% on the total delay.');
});

test('a cap in minutes is judged in minutes, and no cap is never broken', () => {
  expect(against({ maxDelayMinutes: 1 })).toMatch(/It breaks the cap of 1\smin\./);
  expect(against({ maxDelayMinutes: 1.51 })).toContain('It is about at the cap');
  for (const limits of [{ maxDelayMinutes: 2 }, {}]) expect(against(limits)).toBe('+10 cyclists against the plan.');
});

test('a budget in kilometres is spent by other works too, and one of money is judged in money', () => {
  expect(against({ budgetKm: 4.5, currency: '£' })).toMatch(/It is 0\.5\skm over the budget\.$/);
  expect(against({ budgetKm: 5, currency: '£' })).not.toContain('budget');
  expect(against({ budgetMoney: 4200, currency: '€' })).toMatch(/plan\. It is €800 over the budget\.$/);
});
