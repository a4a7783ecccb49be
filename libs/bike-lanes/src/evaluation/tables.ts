import { builtEdits, hasCycleFacility, meanGradient } from '@modeshare/city';
import { groupByKey, mean, sum } from '@modeshare/numerics';
import { coverageOf, type Model } from '../model/model.js';
import type { Comparison } from './comparison.js';

/** Columns by name. NaN is a value that does not apply. */
export type Table = Record<string, string[] | Float64Array>;

export type LaneStatus = 'none' | 'existing' | 'new';

export function laneStatuses({ model, scheme }: Comparison): LaneStatus[] {
  const statuses = model.streets.map((street): LaneStatus => (hasCycleFacility(street) ? 'existing' : 'none'));
  for (const { street } of builtEdits(scheme)) statuses[street] = 'new';
  return statuses;
}

/** The streets that have rows. A part of a street is counted in its whole. */
export function wholeStreets({ streets }: Pick<Model, 'streets'>): number[] {
  return [...streets.keys()].filter((s) => streets[s].partOf === undefined);
}

export function streetTable(comparison: Comparison, corridorOf: Int32Array): Table {
  const { model, scheme } = comparison;
  const { streets } = model;
  const [before, after] = [comparison.before.flows, comparison.after.flows];
  const forCars = (values: Float64Array): Float64Array =>
    values.map((value, s) => (streets[s].driving === 'none' ? NaN : value));
  const editsOn = groupByKey(
    scheme.filter(({ treatment }) => treatment !== 'new-street'),
    ({ street }) => street,
  );
  const ofEach: Table = {
    street: streets.map(({ id }) => id),
    name: streets.map(({ name }) => name),
    road_class: streets.map(({ roadClass }) => roadClass),
    length_m: Float64Array.from(streets, ({ lengthM }) => lengthM),
    lane: laneStatuses(comparison),
    corridor: Float64Array.from(corridorOf, (number) => number || NaN),
    cyclists_before: before.cyclists,
    cyclists_after: after.cyclists,
    peak_vehicles_before: forCars(before.vehicles),
    peak_vehicles_after: forCars(after.vehicles),
    drive_minutes_before: forCars(before.minutes),
    drive_minutes_after: forCars(after.minutes),
    delay: forCars(comparison.delay),
    saturation_before: forCars(before.saturation),
    saturation_after: forCars(after.saturation),
    treatment: streets.map(
      (_, s) =>
        editsOn
          .get(s)
          ?.map(({ treatment }) => treatment)
          .join(';') ?? '',
    ),
    stress_before: comparison.before.stress.level.map((level) => level || NaN),
    stress_after: comparison.after.stress.level.map((level) => level || NaN),
    gradient: Float64Array.from(streets, meanGradient),
  };
  const rows = wholeStreets(model);
  const some = (column: Table[string]): Table[string] =>
    Array.isArray(column) ? rows.map((s) => column[s]) : Float64Array.from(rows, (s) => column[s]);
  return Object.fromEntries(Object.entries(ofEach).map(([name, column]) => [name, some(column)]));
}

/** Every row of the OD table: the modelled ones, then those left out, with the reason. */
export function pairTable({ model, before, after }: Comparison): Table {
  const { pairs, leftOut, journeys } = model;
  const rows = [...pairs, ...leftOut];
  const column = (ofJourney: Float64Array, combine: (values: Float64Array) => number): Float64Array =>
    Float64Array.from(rows, (_, p) =>
      p < pairs.length ? combine(ofJourney.subarray(journeys.firstOfPair[p], journeys.firstOfPair[p + 1])) : NaN,
    );
  // A pair's journeys have equal trips.
  const coverage = coverageOf(model);
  const coverageAfter = coverageOf({ ...model, ...after.map });
  return {
    origin: rows.map(({ origin }) => origin),
    destination: rows.map(({ destination }) => destination),
    trips: Float64Array.from(rows, ({ trips }) => trips),
    left_out: [...pairs.map(() => ''), ...leftOut.map(({ reason }) => reason)],
    cyclists_before: column(before.cyclists, sum),
    cyclists_after: column(after.cyclists, sum),
    drivers_before: column(before.drivers, sum),
    drivers_after: column(after.drivers, sum),
    coverage_before: column(coverage, mean),
    coverage_after: column(coverageAfter, mean),
    drive_minutes_before: column(before.traffic.pairCost, mean),
    drive_minutes_after: column(after.traffic.pairCost, mean),
    worst_delay: column(
      after.minutes.map((minutes, j) => minutes / before.minutes[j] - 1),
      (delays) => Math.max(...delays),
    ),
    low_stress_before: column(before.stress.isLow, mean),
    low_stress_after: column(after.stress.isLow, mean),
  };
}
