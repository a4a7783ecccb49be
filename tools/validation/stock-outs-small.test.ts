import { estimate, settingsOf } from '@modeshare/bike-share';
import { livedWorld, USUAL_WORLD } from '@modeshare/synthetic';
import { expect, test } from 'vitest';

const SMALL = { ...USUAL_WORLD, stations: 12, days: 7, snapshotMinutes: 5 };

function study(change, { seed = 1, capacity = undefined } = {}) {
  const { history, truth } = livedWorld({ ...SMALL, ...change }, seed);
  const stations = history.stations.map((one) => ({ ...one, docks: capacity ?? one.docks }));
  const estimation = estimate({ history: { ...history, stations } }, settingsOf({}, { gridM: 100 }));
  return { ...estimation, truth, warnings: estimation.notices.map(({ kind }) => kind) };
}

test.each([1, 2])('where every bike can be taken, the threshold is 0 after %d days', (days) => {
  for (const seed of [1, 2]) {
    const { usage, warnings } = study({ days }, { seed });
    expect([usage.stockOutBikes, warnings.includes('assumed-threshold')]).toEqual([0, days === 1]);
  }
});

test.each([1, 7])('the threshold is the number of broken bikes after %d days', (days) => {
  expect(study({ brokenBikes: 2, days }).usage.stockOutBikes).toBe(2);
});

test.each([15, 26])('a capacity of %d where 24 docks work gives way to the counts, with a warning', (capacity) => {
  const { operations, truth, warnings } = study({}, { capacity });
  expect(Math.abs(operations().fullDocks.returnsADay / truth.returnsTurnedAway - 1)).toBeLessThan(0.3);
  expect(warnings).toContain('capacity-belied');
});

test.each([24, 60])('a true capacity of %d stands, though some stations never fill', (docks) => {
  expect(study({ docks }).warnings).not.toContain('capacity-belied');
});

test("a week rules out the paper's threshold where every bike can be taken, and one day does not", () => {
  expect([7, 1].map((days) => study({ days }).fit.otherThresholds.at(-1))).toEqual([
    { bikes: 5, isRuledOut: true },
    { bikes: 5, isRuledOut: false },
  ]);
});
