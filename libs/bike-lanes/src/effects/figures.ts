import { lengthOf } from '@modeshare/network';
import { sum } from '@modeshare/numerics';
import type { Model } from '../model/model.js';
import { meanSpeedKph } from '../model/plausibility.js';
import { isCovered, isLeftNarrow } from '../model/road-space.js';
import { totalsByReason } from '../model/zone-pairs.js';
import { shareFunction, type Outcome } from '../simulator.js';
import { rise, type StreetUse } from './street-effects.js';

/** The city today and with new lanes. */
export interface Comparison {
  model: Model;
  lanes: number[];
  before: Outcome & { use: StreetUse };
  after: Outcome & { use: StreetUse };
}

interface ModeTotals {
  trips: number;
  cyclists: number;
  drivers: number;
}

/** Trips are in the OD file's unit, and delays are fractions. */
export interface Figures {
  before: ModeTotals;
  after: ModeTotals;
  lengthKm: number;
  narrowKm: number;
  gain: { drawnByLanes: number; pushedByDelay: number };
  worstDelay: number;
  worstJourney?: { origin: string; destination: string; minutesBefore: number; minutesAfter: number };
  worstStreet?: { name: string; delay: number };
  meanDrive: { minutesBefore: number; minutesAfter: number; speedKph: number };
  tripsInFile: number;
  leftOut: { reason: string; trips: number }[];
  network: { streets: number; lengthKm: number; existingLaneKm: number; zones: number; pairs: number };
  relativeGap: number;
}

export function figuresOf(comparison: Comparison): Figures {
  const { model, lanes, before, after } = comparison;
  const { streets, pairs, journeys, today } = model;
  const trips = sum(pairs.map((pair) => pair.trips));
  const totals = ({ totalCyclists, drivers }: Outcome): ModeTotals => ({
    trips,
    cyclists: totalCyclists,
    drivers: sum(drivers),
  });

  const shares = shareFunction(model);
  const atTodaysTimes = sum(
    journeys.trips.map((all, j) => all * shares(j, after.addedCoverage[j], today.pairCost[j])[0]),
  );
  const weights = sum(before.drivers) > 0 ? before.drivers : journeys.trips;
  const meanMinutes = ({ traffic }: Outcome): number =>
    sum(weights.map((weight, j) => weight * traffic.pairCost[j])) / sum(weights);

  return {
    before: totals(before),
    after: totals(after),
    lengthKm: lengthOf(streets, lanes) / 1000,
    narrowKm: narrowKm(model, lanes),
    gain: { drawnByLanes: atTodaysTimes - before.totalCyclists, pushedByDelay: after.totalCyclists - atTodaysTimes },
    worstDelay: after.worstDelay,
    worstJourney: worstJourney(comparison),
    worstStreet: worstStreet(comparison),
    meanDrive: { minutesBefore: meanMinutes(before), minutesAfter: meanMinutes(after), speedKph: meanSpeedKph(model) },
    tripsInFile: trips + sum(model.leftOut.map((row) => row.trips)),
    leftOut: totalsByReason(model.leftOut),
    network: {
      streets: streets.length,
      lengthKm: lengthOf(streets, streets.keys()) / 1000,
      existingLaneKm: sum(streets.filter(isCovered).map(({ lengthM }) => lengthM)) / 1000,
      zones: new Set(pairs.flatMap(({ from, to }) => [from, to])).size,
      pairs: pairs.length,
    },
    relativeGap: after.traffic.relativeGap,
  };
}

export function narrowKm({ streets, driving }: Model, lanes: number[]): number {
  const narrow = lanes.filter((s) => isLeftNarrow(streets[s], driving.carriageways[s]));
  return lengthOf(streets, narrow) / 1000;
}

function worstJourney({ model, before, after }: Comparison): Figures['worstJourney'] {
  if (after.worstDelay === 0) return undefined;
  const journey = after.delay.indexOf(after.worstDelay);
  const { from, to } = model.pairs[model.journeys.firstOfPair.findLastIndex((first) => first <= journey)];
  return {
    origin: model.zones[from].name,
    destination: model.zones[to].name,
    minutesBefore: before.traffic.pairCost[journey],
    minutesAfter: after.traffic.pairCost[journey],
  };
}

function worstStreet({ model, before, after }: Comparison): Figures['worstStreet'] {
  const delays = before.use.minutes.map((minutes, s) => rise(minutes, after.use.minutes[s]));
  const delay = delays.reduce((worst, one) => Math.max(worst, one), 0);
  return delay > 0 ? { name: model.streets[delays.indexOf(delay)].name || 'An unnamed street', delay } : undefined;
}
