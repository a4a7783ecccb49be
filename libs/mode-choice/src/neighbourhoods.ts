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

/** Sets each total to the sum of its column over the first `count` of the rows. */
function sumRows(totals: Float64Array, values: Float64Array, rows: Int32Array, count: number): void {
  const width = totals.length;
  for (let c = 0; c < width; c++) {
    let total = 0;
    for (let r = 0; r < count; r++) total += values[rows[r] * width + c];
    totals[c] = total;
  }
}

/** Adds each row to that of its origin. */
function addByOrigin(to: Float64Array, values: Float64Array, origins: Int32Array, width: number): void {
  for (let row = 0, at = 0; row < origins.length; row++) {
    const zone = origins[row] * width;
    for (let c = 0; c < width; c++) to[zone + c] += values[at++];
  }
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
  const arriving = groupBy(destination, rings.length);
  // Each destination's rows lie together, since they are read once for every zone in its ring.
  const blocks = rings.map((_, zone) => {
    const some = membersOf(arriving, zone);
    const own = columns.map((column) => Float64Array.from(some, (pair) => column[pair]));
    return { values: interleaved(own, some.length), origins: some.map((pair) => origin[pair]) };
  });
  const means = columns.map(() => new Float64Array(origin.length));
  const [byOrigin, totals] = [new Float64Array(rings.length * width), new Float64Array(width)];
  for (const end of new Set(destination)) {
    byOrigin.fill(0);
    for (const near of rings[end]) addByOrigin(byOrigin, blocks[near].values, blocks[near].origins, width);
    for (const pair of membersOf(arriving, end)) {
      sumRows(totals, byOrigin, rings[origin[pair]], rings[origin[pair]].length);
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
  const distant = new Int32Array(linked.length);
  const around = (own: Int32Array, opposite: Int32Array): Means => {
    const means = columns.map(() => new Float64Array(own.length));
    own.forEach((end, pair) => {
      const some = linked[end];
      let count = 0;
      for (let i = 0; i < some.length; i++) {
        if (metresBetween(zones, some[i], opposite[pair]) > beyondM) distant[count++] = some[i];
      }
      sumRows(totals, values, distant, count);
      setMeans(means, pair, totals);
    });
    return means;
  };
  return [...around(origin, destination), ...around(destination, origin)];
}
