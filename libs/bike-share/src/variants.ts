import { plural } from '@modeshare/diagnostics';
import type { Fit } from './fit.js';
import type { Settings } from './settings.js';

/** The same study with one thing changed. */
export interface Variant {
  label: string;
  settings: Settings;
}

const varied = (settings: Settings, changes: [string, Partial<Settings>][]): Variant[] =>
  changes.map(([label, change]) => ({ label, settings: { ...settings, ...change } }));

const atThreshold = ({ given }: Settings, stockOutBikes: number): Partial<Settings> => ({
  stockOutBikes,
  given: { ...given, stockOutBikes: true },
});

/** Other thresholds of a stock-out. One that the history rules out has a row in the report, but is in no range. */
export function thresholdVariants({ settings, otherThresholds }: Fit): (Variant & { isRuledOut: boolean })[] {
  return otherThresholds.map(({ bikes, isRuledOut }) => ({
    label:
      (bikes === 0 ? 'Out of stock only when empty' : `Out of stock with up to ${plural(bikes, 'bike')}`) +
      (isRuledOut ? ' (ruled out by the history)' : ''),
    settings: { ...settings, ...atThreshold(settings, bikes) },
    isRuledOut,
  }));
}

/** The market's size is an input, so every study says how much hangs on it. One that had to be raised cannot be halved. */
export function marketVariants({ settings, marketShare: share, isRaised }: Fit): Variant[] {
  return varied(settings, [
    isRaised ? ['Market quadrupled', { marketShare: share / 4 }] : ['Market halved', { marketShare: 2 * share }],
    ['Market doubled', { marketShare: share / 2 }],
  ]);
}

/** The rows of Tables 6 and 7 of Kabra et al. (2020) that differ from the settings, and that the data allow. */
export function robustnessVariants({ settings, marketShare: share, city }: Fit): Variant[] {
  const hasRail = city.places?.some(({ category }) => category === 'rail') ?? false;
  const { stockOutBikes, gridM, topStates, choiceSet, maxWalkM } = settings;
  const thresholds = [stockOutBikes - 1, stockOutBikes + 1].filter((bikes) => bikes >= 0);
  const otherSet = choiceSet === 0 ? 4 : Math.min(choiceSet + 1, 6);
  const kinks = [100, 200, 250, 275, 325, 350].filter((kinkM) => kinkM < maxWalkM);
  const all = varied(settings, [
    ...thresholds.map((bikes): [string, Partial<Settings>] => [
      `Out of stock at ${bikes} or fewer`,
      atThreshold(settings, bikes),
    ]),
    ['Weekends only', { days: 'weekends' }],
    ['Rail in the outside option', { railOutside: hasRail }],
    ['Variance of availability', { steadiness: true }],
    [`Grid of ${0.8 * gridM} m`, { gridM: 0.8 * gridM }],
    [`${2 * topStates} top states`, { topStates: 2 * topStates }],
    ['Market 10% smaller', { marketShare: share / 0.9 }],
    ['Market 10% larger', { marketShare: share / 1.1 }],
    [`Choice set of ${otherSet}`, { choiceSet: otherSet }],
    ["The station's own rings only", { instruments: 'focal' }],
    ['Lagged inflow as an instrument', { instruments: 'inflow' }],
    ['Three wide rings', { instruments: 'wide-rings' }],
    ['Even rings', { instruments: 'even-rings' }],
    ...kinks.map((kinkM): [string, Partial<Settings>] => [`Kink at ${kinkM} m`, { form: 'piecewise', kinkM }]),
    ['Linear cost of walking', { form: 'linear' }],
    ['Quadratic cost of walking', { form: 'quadratic' }],
  ]);
  return all.filter((variant) => JSON.stringify(variant.settings) !== JSON.stringify(settings));
}
