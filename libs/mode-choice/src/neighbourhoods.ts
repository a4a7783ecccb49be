import { groupBy, membersOf } from '@modeshare/network';
import { metresBetween, zonesUsed, type ChoiceData } from './data.js';

/** Means over each pair's neighbourhood, a column for each column given. NaN where a neighbourhood is empty. */
export type Means = Float64Array[];

/** The columns row by row, after a 1 that counts the rows as they are added up. */
function interleaved(columns: Float64Array[], rows: number): Float64Array {
  const width = columns.length + 1;
  const values = new Float64Array(rows * width).fill(1);
  columns.forEach((column, c) => column.forEach((value, row) => (values[row * width + c + 1] = value)));
  return values;
}

function addRow(to: Float64Array, at: number, from: Float64Array, row: number, width: number): void {
  for (let c = 0, t = at * width, f = row * width; c < width; c++) to[t + c] += from[f + c];
}

function setMeans(means: Means, pair: number, totals: Float64Array): void {
  for (let c = 0; c < means.length; c++) means[c][pair] = totals[c + 1] / totals[0];
}

/**
 * Means of columns by pair over the pairs whose ends both lie `fromM` to `toM` from this pair's (Liu, Siddiq and
 * Zhang 2024, eq. 40). The sum is taken one end at a time, so it costs pairs × zones and not pairs².
 */
export function ringMeans({ pairs, zones }: ChoiceData, columns: Float64Array[], fromM: number, toM: number): Means {
  const { origin, destination } = pairs;
  const [width, used] = [columns.length + 1, zonesUsed(pairs)];
  const rings = Array.from(zones.x, (_, zone) =>
    Int32Array.from(
      used.filter((other) => {
        const metres = metresBetween(zones, zone, other);
        return other !== zone && metres >= fromM && metres <= toM;
      }),
    ),
  );
  const values = interleaved(columns, origin.length);
  const arriving = groupBy(destination, rings.length);
  const means = columns.map(() => new Float64Array(origin.length));
  const [byOrigin, totals] = [new Float64Array(rings.length * width), new Float64Array(width)];
  for (const end of new Set(destination)) {
    byOrigin.fill(0);
    for (const near of rings[end]) {
      for (const pair of membersOf(arriving, near)) addRow(byOrigin, origin[pair], values, pair, width);
    }
    for (const pair of membersOf(arriving, end)) {
      totals.fill(0);
      for (const near of rings[origin[pair]]) addRow(totals, 0, byOrigin, near, width);
      setMeans(means, pair, totals);
    }
  }
  return means;
}

/**
 * Means of columns by zone over the zones that trade trips with one end of a pair and lie over `beyondM` from its
 * other end (Liu, Siddiq and Zhang 2024, §EC.3): first the origin's, then the destination's.
 */
export function linkedMeans({ pairs, zones }: ChoiceData, columns: Float64Array[], beyondM: number): Means {
  const { origin, destination } = pairs;
  const partners = Array.from(zones.x, () => new Set<number>());
  origin.forEach((from, pair) => {
    partners[from].add(destination[pair]);
    partners[destination[pair]].add(from);
  });
  const linked = partners.map((some) => Int32Array.from(some));
  const values = interleaved(columns, linked.length);
  const totals = new Float64Array(columns.length + 1);
  const around = (own: Int32Array, opposite: Int32Array): Means => {
    const means = columns.map(() => new Float64Array(own.length));
    own.forEach((end, pair) => {
      totals.fill(0);
      for (const zone of linked[end]) {
        if (metresBetween(zones, zone, opposite[pair]) > beyondM) addRow(totals, 0, values, zone, totals.length);
      }
      setMeans(means, pair, totals);
    });
    return means;
  };
  return [...around(origin, destination), ...around(destination, origin)];
}
