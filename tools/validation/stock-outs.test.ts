import { estimate, settingsOf } from '@modeshare/bike-share';
import { livedWorld, USUAL_WORLD } from '@modeshare/synthetic';
import { expect, test } from 'vitest';
import { STOCK_OUT_WORLDS, trial } from './stock-outs.js';

const COARSE = { gridM: 100 };

test.each([
  'nesting 0.25, uneven residents',
  'plain logit, in a market of 3%',
  'crowded stations',
  'two broken bikes at each station',
  'snapshots 15 minutes apart',
])('lost trips, full docks and moves are right where bikes really move: %s', (name) => {
  const { lost, docks, moves, truth } = trial(STOCK_OUT_WORLDS[name], 1, COARSE);
  expect(Math.abs(lost.estimate - truth.lost)).toBeLessThan(3 * lost.stdError);
  expect(lost.stdError).toBeLessThan(0.12 * truth.lost);
  expect(Math.abs(docks.returnsADay / truth.returnsTurnedAway - 1)).toBeLessThan(0.2);
  expect(Math.abs(moves.won / moves.said - 1)).toBeLessThan(0.35);
});

test('stations too far apart to share riders cannot tell the nesting parameter, and a warning says so', () => {
  const { history } = livedWorld({ ...USUAL_WORLD, stations: 16, spacingM: 2500, days: 7 }, 1);
  const { fit, notices } = estimate({ history }, settingsOf({}, COARSE));
  expect([fit.nesting, fit.uplift]).toEqual([0.65, undefined]);
  expect(notices.map(({ kind }) => kind)).toContain('assumed-nesting');
});
