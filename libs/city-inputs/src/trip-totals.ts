import { Findings, grouped, quote } from '@modeshare/files';
import { sum } from '@modeshare/numerics';
import { sumsOfOthers, type NamedValues } from '@modeshare/tables';

/** A column's value in each row of trips, and a number for what the rows of one pair share apart from it. */
export interface Breakdown {
  values: string[];
  trips: Float64Array;
  keys: Int32Array;
}

const WHOLE =
  /^((all|total|both|persons|daily|24.?h|tous|ensemble|todos|alle|(ins)?gesamt)(\b|_)(?!.*other)|(t|day|weekday)$)/i;

function byValue({ values, trips, keys }: Breakdown): NamedValues[] {
  return grouped([...values.keys()], (row) => values[row]).map((rows) => {
    const own = new Map<number, number>();
    for (const row of rows) own.set(keys[row], (own.get(keys[row]) ?? 0) + trips[row]);
    return { name: values[rows[0]], values: own };
  });
}

/** The value that is called a total and could be one: no other has more trips, for nearly every pair that has it. */
export function namedTotal(breakdown: Breakdown, mayBe: (value: string) => boolean = () => true): string | undefined {
  const all = byValue(breakdown);
  return all.find(({ name, values }) => {
    if (!WHOLE.test(name) || !mayBe(name)) return false;
    const exceeded = [...values].filter(([key, trips]) => all.some((other) => (other.values.get(key) ?? 0) > trips));
    return exceeded.length <= values.size / 10;
  })?.name;
}

/** The values, whatever they are called, whose trips are those of other values added up, pair by pair. */
export function summingValues(breakdown: Breakdown): string[] {
  return sumsOfOthers(byValue(breakdown)).map(({ name }) => name);
}

/** The values whose trips in all are about those of all the others together. */
export function halves(breakdown: Breakdown): string[] {
  const [all, whole] = [byValue(breakdown), sum(breakdown.trips)];
  const isHalf = ({ values }: NamedValues): boolean =>
    Math.abs(sum(Array.from(values, ([, trips]) => trips)) / whole - 0.5) < 0.01;
  return all.length > 2 ? all.filter(isHalf).map(({ name }) => name) : [];
}

/** For values that are being added up, of which one may be a total that rounding hides. */
export function warnOfHalves(breakdown: Breakdown, header: string, findings: Findings): void {
  for (const value of halves(breakdown)) {
    const doubt = `${quote(value)} in ${quote(header)} has as many trips as the other values together, and was added to them`;
    findings.warn('likely-total', `${doubt}. If it is their total, call it "all".`);
  }
}
