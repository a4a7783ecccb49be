import { InputError } from './input-error.js';
import { didYouMean } from './wording.js';

/** A number that a model takes as given, and that a user may change by its name. */
export interface Assumption {
  value: number;
  range: readonly [number, number];
  unit: string;
  meaning: string;
  source: string;
}

/** The defaults with a user's changes, all of whose faults are refused at once. A value must be whole unless its unit is among the `fractional`. */
export function assumedValues<Name extends string>(
  assumptions: Record<Name, Assumption>,
  given: Record<string, number>,
  fractional: string[],
): Record<Name, number> {
  const faults = faultsOf(assumptions, given, fractional);
  if (faults.length > 0) throw new InputError(faults.join('\n'));
  const values = Object.entries<Assumption>(assumptions).map(([name, { value }]) => [name, given[name] ?? value]);
  return Object.fromEntries(values);
}

function faultsOf(
  assumptions: Record<string, Assumption>,
  given: Record<string, number>,
  fractional: string[],
): string[] {
  const names = Object.keys(assumptions);
  return Object.entries(given).flatMap(([name, value]) => {
    if (!names.includes(name))
      return [`There is no assumption "${name}".${didYouMean(name, names) || ` There are ${names.join(', ')}.`}`];
    const { range, unit } = assumptions[name];
    if (!(value >= range[0] && value <= range[1]))
      return [`${name} is ${value}; it must be from ${range.join(' to ')}.`];
    return fractional.includes(unit) || Number.isInteger(value)
      ? []
      : [`${name} is ${value}; it must be a whole number.`];
  });
}

/** Each assumption as it stands for a run, for its report. */
export function assumptionRows(
  assumptions: Record<string, Assumption>,
  given: Record<string, number>,
): (Omit<Assumption, 'range'> & { name: string })[] {
  return Object.entries(assumptions).map(([name, { value, unit, meaning, source }]) => ({
    name,
    value: given[name] ?? value,
    unit,
    meaning,
    source: name in given ? 'Set for this run' : source,
  }));
}
