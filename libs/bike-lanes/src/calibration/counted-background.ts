import type { Street } from '@modeshare/city';
import { weightedSum, type CountedFlow } from '@modeshare/congestion';
import { PointIndex, streetOf } from '@modeshare/network';
import { sum } from '@modeshare/numerics';
import type { Estimates } from '../model/estimates.js';

/** A count also speaks for the streets of the same road that start within this of it. */
const REACH_M = 300;

/** Each count less the modelled flow there, floored at 0, and shared equally between a street's directions. */
export function countedBackground(
  streets: Street[],
  counts: CountedFlow[],
  modelled: Float64Array,
): Estimates['background'] {
  const counted = new Map<number, { all: number; rest: number }[]>();
  for (const count of counts) {
    const all = count.vehicles / sum(count.weights);
    const rest = all - weightedSum(count, modelled) / sum(count.weights);
    for (const s of count.segments.map(streetOf)) counted.set(s, [...(counted.get(s) ?? []), { all, rest }]);
  }
  if (counted.size === 0) return undefined;

  const sources = [...counted.keys()];
  const index = new PointIndex(sources.map((s) => streets[s].line[0]));
  const background: NonNullable<Estimates['background']> = { streets: [], vehicles: [], counted: [] };
  streets.forEach(({ name, roadClass, slipRoad, line }, s) => {
    const isSameRoad = (other: number): boolean =>
      name !== '' &&
      streets[other].name === name &&
      streets[other].roadClass === roadClass &&
      streets[other].slipRoad === slipRoad;
    const source = counted.has(s)
      ? s
      : index
          .near(line[0], REACH_M)
          .map((i) => sources[i])
          .find(isSameRoad);
    const flows = counted.get(source ?? -1);
    if (!flows) return;
    background.streets.push(s);
    background.vehicles.push(Math.max(0, sum(flows.map(({ rest }) => rest)) / flows.length));
    background.counted.push(sum(flows.map(({ all }) => all)) / flows.length);
  });
  return background;
}
