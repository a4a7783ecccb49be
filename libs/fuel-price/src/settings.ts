import { assertInput, assumedValues, chosen } from '@modeshare/diagnostics';
import { FUEL_CHOICES } from '@modeshare/figures';

/** Those of the distributed lags. The others are of the dynamic model. */
export const LAG_ASSUMPTIONS = {
  lagMonths: {
    value: 24,
    range: [0, 60],
    unit: 'months',
    meaning: 'In the distributed lags, how long trips take to adjust to a price',
    source: 'Default',
  },
} as const;

export const ASSUMPTIONS = {
  ...LAG_ASSUMPTIONS,
  discount: {
    value: 0.99,
    range: [0, 0.999],
    unit: 'factor',
    meaning: "What next month's utility is worth today",
    source: 'Default',
  },
  burnInMonths: {
    value: 12,
    range: [1, 60],
    unit: 'months',
    meaning: 'The first months only sort travellers into their modes, and are in no moment',
    source: 'As in Donna (2021)',
  },
  types: {
    value: 7,
    range: [3, 31],
    unit: 'points',
    meaning: 'Gauss–Hermite points for the random coefficient on cost',
    source: 'Default',
  },
  tripsAMonth: {
    value: 42,
    range: [1, 200],
    unit: 'trips',
    meaning: "A traveller's, which turn a switching cost from money a trip into money",
    source: 'Default',
  },
} as const;

export type Assumptions = Record<keyof typeof ASSUMPTIONS, number>;

/** Each restricts the first. */
export const MODELS: Record<ModelName, Record<'looksAhead' | 'hasSwitching' | 'hasSpread', boolean>> = {
  dynamic: { looksAhead: true, hasSwitching: true, hasSpread: true },
  myopic: { looksAhead: false, hasSwitching: true, hasSpread: true },
  'no-random-coefficient': { looksAhead: true, hasSwitching: true, hasSpread: false },
  'no-switching-cost': { looksAhead: true, hasSwitching: false, hasSpread: true },
  static: { looksAhead: false, hasSwitching: false, hasSpread: true },
};
export const { model: MODEL_NAMES, expectations: EXPECTATIONS } = FUEL_CHOICES;
export type ModelName = (typeof MODEL_NAMES)[number];
export type Expectations = (typeof EXPECTATIONS)[number];

export interface Settings extends Assumptions {
  /** Months. Either may be infinite. */
  from: number;
  to: number;
  /** The paper's estimators take no account of trends in the dynamic model, or of errors that persist. */
  method: (typeof FUEL_CHOICES.method)[number];
  model: ModelName;
  expectations: Expectations;
  /** 0 for the shortest that the survey has. */
  stayMonths: number;
}

/** From a user's choices, of which an empty one is not made. */
export function settingsOf(
  given: Partial<Record<'from' | 'to' | 'method' | 'model' | 'expectations', string> & { stayMonths: number }>,
  assumptions: Record<string, number>,
): Settings {
  const assumed = assumedValues(ASSUMPTIONS, assumptions, ['factor', 'trips']);
  const [from, to] = [monthOf(given.from, 1) ?? -Infinity, monthOf(given.to, 12) ?? Infinity];
  assertInput(from <= to, `The period cannot run from ${given.from} to ${given.to}.`);
  return {
    ...assumed,
    from,
    to,
    method: chosen('method', FUEL_CHOICES.method, given.method),
    model: chosen('model', MODEL_NAMES, given.model),
    expectations: chosen('expectations', EXPECTATIONS, given.expectations),
    stayMonths: given.stayMonths ?? 0,
  };
}

/** A year alone stands for its first month or its last. */
function monthOf(text: string | undefined, otherwise: number): number | undefined {
  if (!text) return undefined;
  const [, year, month = otherwise] = /^(\d{4})(?:-(0?[1-9]|1[0-2])(?:-\d\d)?)?$/.exec(text) ?? [];
  assertInput(year, `"${text}" is not a month. Write it as 2009-08.`);
  return 12 * Number(year) + Number(month) - 1;
}
