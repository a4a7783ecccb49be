import type { DesireLine, Journeys } from '@modeshare/city';
import { InputError, percent } from '@modeshare/diagnostics';
import { sum } from '@modeshare/numerics';
import { fitConstants, logitShares, MODES, splitToTotals, type ByMode } from './logit.js';

/** Each journey's utilities with today's lanes. Driving's leaves out its time, which the equilibrium settles. */
export interface Utilities {
  cycling: Float64Array;
  driving: Float64Array;
  other: Float64Array;
}

/** The utilities' coefficients, and what stands in for what the OD table does not say. */
export type PivotParameters = Record<
  | `choice.${'coverage' | 'cyclingTime' | 'drivingTime' | 'otherTime'}`
  | 'otherTimeRatio'
  | 'cyclingShare'
  | 'drivingShare'
  | 'shrinkageTrips',
  number
>;

export interface PivotInput {
  pairs: DesireLine[];
  journeys: Journeys;
  cyclingMinutes: Float64Array;
  coverage: Float64Array;
  assumed: PivotParameters;
  /** Each journey's driving time today, with so many trips by car on each. Only the last call must be exact. */
  assign(drivers: Float64Array, precision: 'rough' | 'exact'): Float64Array;
  /** How often drivers may be shared out again among a pair's journeys. */
  mostRounds: number;
}

const SETTLED_MINUTES = 0.005;

/**
 * Chooses each zone pair's unobserved utilities (ξ in Liu, Siddiq and Zhang 2024, eq. 8) so that today's equilibrium
 * gives today's trips by mode.
 */
export function pivotOnObserved(input: PivotInput): Utilities {
  const { pairs, journeys, cyclingMinutes, coverage, assumed, assign } = input;
  const totals = modeTotals(pairs, assumed);
  const otherMinutes = new Float64Array(cyclingMinutes.length);
  pairs.forEach(({ transitMinutes }, p) => {
    for (let j = journeys.firstOfPair[p]; j < journeys.firstOfPair[p + 1]; j++)
      otherMinutes[j] = transitMinutes ?? assumed.otherTimeRatio * cyclingMinutes[j];
  });
  const observable = (minutes: Float64Array): ByMode<number>[] =>
    Array.from(minutes, (drivingMinutes, j) => [
      assumed['choice.cyclingTime'] * cyclingMinutes[j] + assumed['choice.coverage'] * coverage[j],
      assumed['choice.drivingTime'] * drivingMinutes,
      assumed['choice.otherTime'] * otherMinutes[j],
    ]);

  let drivers = observedDrivers(input);
  let minutes = assign(drivers, 'rough');
  const targets = shrunkSplit(input, observable(minutes), totals);

  // Which of a zone pair's journeys its drivers make depends on their times, and the times on the drivers.
  let fitted = withXi(journeys, observable(minutes), targets);
  for (let round = 1; ; round++) {
    drivers = journeys.trips.map((trips, j) => trips * logitShares(...fitted[j])[1]);
    const pairCost = assign(drivers, 'rough');
    if (round === input.mostRounds || minutes.every((old, j) => Math.abs(pairCost[j] - old) < SETTLED_MINUTES)) break;
    // Damped more and more, since in heavy congestion the full step overshoots.
    minutes = minutes.map((old, j) => old + (pairCost[j] - old) * Math.min(1, 3 / (round + 2)));
    fitted = withXi(journeys, observable(minutes), targets);
  }

  // What is still unsettled goes into each journey's own constant, so that the totals hold exactly.
  return {
    cycling: Float64Array.from(fitted, ([cycling]) => cycling),
    driving: assign(drivers, 'exact').map((cost, j) => fitted[j][1] - assumed['choice.drivingTime'] * cost),
    other: Float64Array.from(fitted, ([, , other]) => other),
  };
}

/** By journey: its part of the drivers that the OD table gives its pair, or else of the city's. */
export function observedDrivers({
  pairs,
  journeys,
  assumed,
}: Pick<PivotInput, 'pairs' | 'journeys' | 'assumed'>): Float64Array {
  const totals = modeTotals(pairs, assumed);
  const drivers = journeys.trips.slice();
  pairs.forEach(({ trips, drivers: observed }, p) => {
    const share = observed === undefined ? totals[1] / sum(totals) : observed / trips;
    for (let j = journeys.firstOfPair[p]; j < journeys.firstOfPair[p + 1]; j++) drivers[j] *= share;
  });
  return drivers;
}

function modeTotals(pairs: DesireLine[], assumed: PivotParameters): ByMode<number> {
  const trips = sum(pairs.map((pair) => pair.trips));
  const cyclists = sum(pairs.map((pair) => pair.cyclists ?? pair.trips * assumed.cyclingShare));
  const drivers = sum(pairs.map((pair) => pair.drivers ?? pair.trips * assumed.drivingShare));
  const others = trips - cyclists - drivers;
  if (others < -1e-9 * trips) {
    throw new InputError(
      `Those who cycle (${percent(cyclists / trips)}) and those who drive (${percent(drivers / trips)}) come to more than all trips. ` +
        'Name the columns with --column cyclists=HEADER and --column drivers=HEADER, or give shares that fit, as in ' +
        '--assume cyclingShare=3% --assume drivingShare=55%.',
    );
  }
  return [cyclists, drivers, others > 1e-9 * trips ? others : 0];
}

/**
 * Each zone pair's trips by mode: as observed, but drawn a little toward the model's, with each mode's total kept.
 * A small pair often has nobody on some mode, and could then never respond.
 */
function shrunkSplit(
  { pairs, journeys, assumed }: PivotInput,
  utilities: ByMode<number>[],
  totals: number[],
): number[][] {
  const byJourney = splitToTotals(journeys.trips, utilities, totals);
  const logWeights = pairs.map((pair, p): ByMode<number> => {
    const rows = byJourney.slice(journeys.firstOfPair[p], journeys.firstOfPair[p + 1]);
    const modelled = MODES.map((mode) => sum(rows.map((row) => row[mode])));

    // The model shares out what the file does not.
    const given = [pair.cyclists, pair.drivers, undefined];
    const rest = Math.max(0, pair.trips - sum(given.map((trips) => trips ?? 0)));
    const modelledRest = sum(modelled.filter((_, mode) => given[mode] === undefined));

    const [c, d, o] = modelled.map((trips, mode) => {
      const observed = given[mode] ?? (modelledRest > 0 ? rest * (trips / modelledRest) : rest);
      return Math.log(observed + (assumed.shrinkageTrips * trips) / pair.trips);
    });
    return [c, d, o];
  });
  const trips = pairs.map((pair) => pair.trips);
  return splitToTotals(trips, logWeights, totals);
}

/** The journeys of a zone pair share its ξ. */
function withXi({ firstOfPair, trips }: Journeys, utilities: ByMode<number>[], targets: number[][]): ByMode<number>[] {
  return targets.flatMap((target, p) => {
    const rows = utilities.slice(firstOfPair[p], firstOfPair[p + 1]);
    const xi = fitConstants(trips.subarray(firstOfPair[p], firstOfPair[p + 1]), rows, target);
    return rows.map(([c, d, o]): ByMode<number> => [c + xi[0], d + xi[1], o + xi[2]]);
  });
}
