import { weightedSum, type SegmentWeights, type Problem } from '@modeshare/congestion';
import { streetOf } from '@modeshare/network';
import type { Model } from '../model/model.js';
import type { Observations } from './observations.js';

type Columns<Text extends string, Amount extends string> = Record<Text, string[]> & Record<Amount, Float64Array>;
export type CountTable = Columns<
  'site' | 'road' | 'street' | 'street_name' | 'left_out',
  'longitude' | 'latitude' | 'heading' | 'observed_peak_vehicles' | 'modelled_peak_vehicles'
>;
export type TimeTable = Columns<
  'route' | 'use' | 'left_out',
  'drives' | 'observed_minutes' | 'modelled_minutes' | 'free_flow_minutes'
>;

/** Every count: the matched ones, then those that found no street, with the reason. */
export function countTable(
  { streets }: Model,
  { counts, unplacedCounts }: Observations,
  modelled: Float64Array,
): CountTable {
  const sources = [...counts, ...unplacedCounts].map(({ source }) => source);
  const matched = sources.map((_, c) => (c < counts.length ? streets[streetOf(counts[c].segments[0])] : undefined));
  return {
    site: sources.map(({ site }) => site),
    road: sources.map(({ road }) => road),
    longitude: Float64Array.from(sources, ({ place }) => place[0][0]),
    latitude: Float64Array.from(sources, ({ place }) => place[0][1]),
    heading: Float64Array.from(sources, ({ heading }) => heading ?? NaN),
    street: matched.map((street) => street?.id ?? ''),
    street_name: matched.map((street) => street?.name ?? ''),
    observed_peak_vehicles: Float64Array.from(sources, (_, c) => counts.at(c)?.vehicles ?? NaN),
    modelled_peak_vehicles: Float64Array.from(sources, (_, c) => modelled.at(c) ?? NaN),
    left_out: [...counts.map(() => ''), ...unplacedCounts.map(({ reason }) => reason)],
  };
}

export function timeTable(
  { times, unplacedTimes }: Observations,
  modelled: Float64Array,
  routes: SegmentWeights[],
  { segments }: Problem,
): TimeTable {
  const rows = [...times, ...unplacedTimes];
  return {
    route: rows.map(({ id }) => id),
    use: [...times.map(({ heldOut }) => (heldOut ? 'held out' : 'fitted')), ...unplacedTimes.map(() => '')],
    drives: Float64Array.from(rows, (_, t) => times.at(t)?.drives ?? NaN),
    observed_minutes: Float64Array.from(rows, ({ minutes }) => minutes),
    modelled_minutes: Float64Array.from(rows, (_, t) => modelled.at(t) ?? NaN),
    free_flow_minutes: Float64Array.from(rows, (_, t) =>
      t < times.length ? weightedSum(routes[t], segments.freeMinutes) : NaN,
    ),
    left_out: [...times.map(() => ''), ...unplacedTimes.map(({ reason }) => reason)],
  };
}
