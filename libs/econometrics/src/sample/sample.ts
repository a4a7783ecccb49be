import { count, InputError, note, plural, someOf, warning, type Notice } from '@modeshare/diagnostics';
import { dot, gather } from '../algebra/vectors.js';
import { codeCount, groupsOf, sizesOf, type Factor, type Groups } from './factor.js';

/** Columns of equal length, by name. A value that is not finite is missing. */
export type Columns = Readonly<Record<string, Float64Array>>;

/** Rows left out of a fit, by reason. With the rows used, they add up to the rows given. */
export interface DroppedRows {
  missing: number;
  zeroWeight: number;
  /** Rows alone in a level of a fixed effect, or in a choice set that says nothing. */
  singletons: number;
  /** Of a Poisson model: rows in a level whose outcomes are all 0, and other zeros that it can predict exactly. */
  allZero?: number;
  separated?: number;
}

export interface SampleColumns {
  outcome: Float64Array;
  columns: Columns[];
  factors: readonly Factor[];
  /** Rows that are alone in a level of one of these are dropped. */
  withoutSingletons?: readonly Factor[];
  weights?: Float64Array;
  /** Marks complete rows that the caller leaves out, and accounts for. */
  excluded?: Uint8Array;
}

/** The rows that a fit uses. Everything that it hands out has one entry for each of them. */
export class Sample {
  constructor(
    readonly rows: Int32Array,
    readonly rowsGiven: number,
    readonly dropped: DroppedRows,
    readonly notices: Notice[],
    private readonly groupsByIds = new Map<Int32Array, Groups>(),
  ) {}

  get n(): number {
    return this.rows.length;
  }

  /** The same rows, with the caller's own account of some that it left out. */
  withAccount(dropped: Partial<DroppedRows>, notices: Notice[]): Sample {
    return new Sample(this.rows, this.rowsGiven, { ...this.dropped, ...dropped }, notices, this.groupsByIds);
  }

  groups({ ids }: Factor): Groups {
    const groups = this.groupsByIds.get(ids) ?? groupsOf(ids, this.rows);
    this.groupsByIds.set(ids, groups);
    return groups;
  }

  /** The column itself where no row was dropped, so never to be written to. */
  take(column: Float64Array): Float64Array {
    if (this.n === this.rowsGiven) return column;
    const taken = new Float64Array(this.n);
    gather(taken, column, this.rows, 0);
    return taken;
  }

  /** The reverse of `take`: a value for each row given, NaN where it was dropped. */
  spread(values: Float64Array): Float64Array {
    if (this.n === this.rowsGiven) return values;
    const spread = new Float64Array(this.rowsGiven).fill(NaN);
    for (let i = 0; i < values.length; i++) spread[this.rows[i]] = values[i];
    return spread;
  }
}

export function selectSample(given: SampleColumns): Sample {
  const { outcome, columns, factors, withoutSingletons = [], weights, excluded } = given;
  const out = new Uint8Array(outcome.length);
  const numbers = Object.entries({ 'the outcome': outcome, ...(weights && { 'the weights': weights }) }).concat(
    columns.flatMap((some) => Object.entries(some)),
  );
  const gaps = new Map([
    ...numbers.map(([name, values]): [string, number] => [name, markMissing(name, values, out)]),
    ...factors.map(({ name, ids }): [string, number] => [name, markUngrouped(name, ids, out)]),
  ]);
  const missing = [...gaps.values()].some((rows) => rows > 0) ? countMarked(out) : 0;
  const zeroWeight = weights ? markWeightless(weights, out) : 0;
  const others = excluded ? countMarked(excluded) : 0;
  if (others > 0) excluded?.forEach((mark, row) => (out[row] |= mark));
  const hasGaps = missing + zeroWeight + others > 0;
  const whole = new Map(hasGaps ? [] : withoutSingletons.map(({ ids }) => [ids, sizesOf(ids)]));
  const alone =
    hasGaps || [...whole.values()].some((sizes) => sizes.includes(1)) ? markSingletons(withoutSingletons, out) : [];
  const rows = unmarkedRows(out, missing + zeroWeight + others + alone.length);

  const notices: Notice[] = [];
  if (missing > 0) {
    const where = [...gaps].filter(([, rows]) => rows > 0).map(([name, rows]) => `${count(rows)} in ${name}`);
    const message = `Left out ${plural(missing, 'row')} with a missing or infinite value: ${someOf(where)}.`;
    notices.push(warning('missing-values', message));
  }
  if (zeroWeight > 0) notices.push(note('zero-weights', `Left out ${plural(zeroWeight, 'row')} of weight 0.`));
  if (alone.length > 0) {
    const what = plural(alone.length, 'singleton');
    notices.push(note('singletons', `Left out ${what}, alone in a level of a fixed effect: ${someOf(alone)}.`));
  }
  if (rows.length === 0) {
    throw new InputError(['No rows are left to estimate from.', ...notices.map(({ message }) => message)].join(' '));
  }
  // Where every row and every code is used, a factor's own codes serve as its groups.
  const known = new Map<Int32Array, Groups>();
  for (const [ids, sizes] of whole) {
    if (alone.length === 0 && !sizes.includes(0)) known.set(ids, { ids, sizes, levels: sizes.length });
  }
  return new Sample(rows, out.length, { missing, zeroWeight, singletons: alone.length }, notices, known);
}

function checkLength(name: string, length: number, expected: number): void {
  if (length !== expected) throw new RangeError(`${name} has ${length} rows, but the outcome has ${expected}.`);
}

function markMissing(name: string, values: Float64Array, out: Uint8Array): number {
  checkLength(name, values.length, out.length);
  if (Number.isFinite(dot(values, values))) return 0;
  let missing = 0;
  for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) missing += out[i] = 1;
  return missing;
}

function markUngrouped(name: string, ids: Int32Array, out: Uint8Array): number {
  checkLength(name, ids.length, out.length);
  let missing = 0;
  for (let i = 0; i < ids.length; i++) if (ids[i] < 0) missing += out[i] = 1;
  return missing;
}

function markWeightless(weights: Float64Array, out: Uint8Array): number {
  let weightless = 0;
  for (let i = 0; i < weights.length; i++) {
    if (weights[i] < 0) {
      throw new InputError(`Observation ${count(i + 1)} has the weight ${weights[i]}. Weights must not be negative.`);
    }
    if (weights[i] === 0 && !out[i]) weightless += out[i] = 1;
  }
  return weightless;
}

/** Dropping one row can leave another alone, so each drop is followed up. Returns the levels' names. */
function markSingletons(factors: readonly Factor[], out: Uint8Array): string[] {
  const tallies = factors.map((factor) => ({ factor, ...tally(factor.ids, out) }));
  const pending: { row: number; factor: Factor }[] = [];
  for (const { factor, sizes, rowXor } of tallies) {
    for (let code = 0; code < sizes.length; code++) if (sizes[code] === 1) pending.push({ row: rowXor[code], factor });
  }
  const names: string[] = [];
  for (const { row, factor: cause } of pending) {
    if (out[row]) continue;
    out[row] = 1;
    names.push(`${cause.name} ${cause.labels?.[cause.ids[row]] ?? cause.ids[row]}`);
    for (const { factor, sizes, rowXor } of tallies) {
      const code = factor.ids[row];
      rowXor[code] ^= row;
      if (--sizes[code] === 1) pending.push({ row: rowXor[code], factor });
    }
  }
  return names;
}

/** The XOR of a level's row numbers is, once one row is left, that row. */
function tally(ids: Int32Array, out: Uint8Array): { sizes: Int32Array; rowXor: Int32Array } {
  const sizes = new Int32Array(codeCount(ids));
  const rowXor = new Int32Array(sizes.length);
  for (let i = 0; i < ids.length; i++) {
    if (out[i]) continue;
    sizes[ids[i]]++;
    rowXor[ids[i]] ^= i;
  }
  return { sizes, rowXor };
}

function countMarked(out: Uint8Array): number {
  let marked = 0;
  for (let i = 0; i < out.length; i++) marked += out[i];
  return marked;
}

function unmarkedRows(out: Uint8Array, marked: number): Int32Array {
  const rows = new Int32Array(out.length - marked);
  for (let i = 0, at = 0; i < out.length; i++) if (!out[i]) rows[at++] = i;
  return rows;
}
