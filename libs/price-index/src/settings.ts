import { assertInput, chosen, didYouMean, InputError } from '@modeshare/diagnostics';
import { INDEX_CHOICES } from '@modeshare/figures';

export const { bilateral: BILATERAL, multilateral: MULTILATERAL, hedonic: HEDONIC, splice: SPLICES } = INDEX_CHOICES;
export const METHODS = ['unit-value', ...BILATERAL, ...MULTILATERAL, ...HEDONIC] as const;

export type Bilateral = (typeof BILATERAL)[number];
export type Multilateral = (typeof MULTILATERAL)[number];
export type Hedonic = (typeof HEDONIC)[number];
export type Method = (typeof METHODS)[number];
export type Splice = (typeof SPLICES)[number];

export interface Settings {
  /** Empty for those that suit the data. */
  methods: Method[];
  /** The paper's own formula for the adjusted indexes (19), and its simulated likelihood. */
  isPaper: boolean;
  chain: boolean;
  /** Periods; 0 for all. */
  window: number;
  splice: Splice;
}

export function isAmong<T extends string>(name: string, names: readonly T[]): name is T {
  return names.some((one) => one === name);
}

/** From a user's choices, of which an empty one is not made. The method `paper` stands for the paper's five. */
export function settingsOf(given: { methods?: string[]; chain?: boolean; window?: number; splice?: string }): Settings {
  const { chain = false, window = 0 } = given;
  const names = (given.methods ?? []).map((name) => name.trim().toLowerCase());
  const methods = names.flatMap((name): Method[] => {
    if (isAmong(name, METHODS)) return [name];
    if (name === 'paper') return ['unit-value', ...HEDONIC];
    const known = INDEX_CHOICES.method;
    throw new InputError(
      `There is no method "${name}".${didYouMean(name, known) || ` There are ${known.join(', ')}.`}`,
    );
  });
  const splice = chosen('splice', SPLICES, given.splice);
  assertInput(window !== 1, 'A window needs 2 periods or more.');
  if (given.splice && window === 0)
    throw new InputError('A splice joins windows. Give their length, as in --window 13.');
  if (splice === 'half' && window % 2 === 0) throw new InputError('The half splice needs a window of odd length.');
  return { methods: [...new Set(methods)], isPaper: names.includes('paper'), chain, window, splice };
}

const NAMES: Record<Method, string> = {
  'unit-value': 'Unit value',
  laspeyres: 'Laspeyres',
  paasche: 'Paasche',
  fisher: 'Fisher',
  tornqvist: 'Törnqvist',
  jevons: 'Jevons',
  geks: 'GEKS on Fisher',
  'geks-tornqvist': 'GEKS on Törnqvist',
  'time-product-dummy': 'Time-product dummy',
  'geary-khamis': 'Geary–Khamis',
  hedonic: 'Baseline hedonic',
  'fe-price': 'Fixed effects as price',
  'fe-quality': 'Fixed effects as quality',
  learning: 'Consumer learning',
};

export function nameOf(method: Method, { chain, window, splice }: Settings): string {
  if (isAmong(method, BILATERAL)) return `${NAMES[method]}, ${chain ? 'chained' : 'fixed base'}`;
  const isRolling = isAmong(method, MULTILATERAL) && window > 0;
  return isRolling ? `${NAMES[method]}, window of ${window} with the ${splice} splice` : NAMES[method];
}
