import type { LinkTable, ZoneNode } from '@modeshare/city';
import { count, plural } from '@modeshare/diagnostics';
import { placeName, quote, type Findings } from '@modeshare/files';
import type { Columns } from '@modeshare/tables';

export interface TrafficModel {
  links: LinkTable;
  /** Empty where zones are simply nodes. */
  zoneNodes: ZoneNode[];
}

export type Costs = Pick<LinkTable, 'freeFlowTime' | 'delayAtCapacity' | 'capacity' | 'power'>;
type CostRole = 'capacity' | 'b' | 'power' | 'length' | 'toll';

/** Those of b and power are the Bureau of Public Roads' own. */
const DEFAULTS = { b: 0.15, power: 4, length: 0, toll: 0 };

/** A link this many times longer than nine in ten of the rest is likely to be in another unit. */
const WILD_LENGTH_RATIO = 200;

export function withDefault(data: Columns<CostRole>, role: keyof typeof DEFAULTS, findings: Findings): Float64Array {
  const values = data.numbers(role);
  const fallback = DEFAULTS[role];
  const empty = values.filter(Number.isNaN).length;
  // Many networks have no tolls or lengths at all, which needs no remark.
  if (empty > 0 && (fallback !== 0 || data.has(role))) {
    findings.note(`default-${role}`, `${role} is not given for ${plural(empty, 'link')}, and is taken as ${fallback}.`);
  }
  return values.map((value) => (Number.isNaN(value) ? fallback : value));
}

export function flagWildLengths(data: Columns<CostRole>, findings: Findings): void {
  const lengths = data.numbers('length');
  const sorted = lengths.filter((length) => length > 0).sort();
  const usual = sorted[Math.floor(0.9 * (sorted.length - 1))];
  const wild = [...lengths.keys()].filter((row) => lengths[row] > WILD_LENGTH_RATIO * usual);
  if (wild.length === 0) return;
  const more = wild.length > 1 ? ` (${count(wild.length - 1)} more like it)` : '';
  findings.warn(
    'wild-lengths',
    `${placeName(data.place(wild[0]))} has ${lengths[wild[0]]} in ${quote(data.header('length', wild[0]))}, where most links have ${usual} ` +
      `or less${more}. Check that all lengths are in one unit.`,
  );
}

export function constantCosts(freeFlowTime: Float64Array): Costs {
  const filled = (value: number): Float64Array => new Float64Array(freeFlowTime.length).fill(value);
  return { freeFlowTime, delayAtCapacity: filled(0), capacity: filled(1), power: filled(1) };
}

/** BPR costs. A link of infinite capacity has a constant time. */
export function costsOf(
  data: Columns<CostRole>,
  freeFlowTime: Float64Array,
  capacities: Float64Array,
  findings: Findings,
): Costs {
  const costs = constantCosts(freeFlowTime);
  findings.facts.set('costs', 'BPR');
  const b = withDefault(data, 'b', findings);
  const power = withDefault(data, 'power', findings);
  capacities.forEach((capacity, row) => {
    const delay = costs.freeFlowTime[row] * b[row];
    if (power[row] === 0) costs.freeFlowTime[row] += delay;
    else if (capacity > 0 && capacity < Infinity) {
      costs.delayAtCapacity[row] = delay;
      costs.capacity[row] = capacity;
      costs.power[row] = power[row];
    } else if (capacity === 0 && delay > 0) {
      const remedy = 'Give a capacity above 0, set b to 0 for a constant time, or remove a link that is closed.';
      data.fault('no-capacity', 'capacity', row, 'a capacity of 0', remedy);
    }
  });
  return costs;
}
