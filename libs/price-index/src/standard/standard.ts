import { assertInput, count, note, plural, warning, type Notice } from '@modeshare/diagnostics';
import { mean } from '@modeshare/numerics';
import { unitValueIndex } from '../panel.js';
import type { PricePanel } from '../sales.js';
import {
  BILATERAL,
  isAmong,
  MULTILATERAL,
  type Hedonic,
  type Method,
  type Settings,
  type Splice,
} from '../settings.js';
import { bilateralIndex, BilateralComparison } from './bilateral.js';
import { changeIn, levelsBy, type WindowLevels } from './multilateral.js';

export type Standard = Exclude<Method, Hedonic>;

/** The work grows with the cube of this. */
const LONGEST_WINDOW = 1500;

export function standardIndex(method: Standard, panel: PricePanel, { chain, window, splice }: Settings): number[] {
  if (method === 'unit-value') return unitValueIndex(panel);
  if (isAmong(method, BILATERAL)) return bilateralIndex(panel, method, chain);
  const size = Math.min(window || Infinity, panel.periods.length);
  assertInput(
    size <= LONGEST_WINDOW,
    `${method} can compare ${count(LONGEST_WINDOW)} periods at once, not ${count(size)}. Give a shorter --window, or a longer --period.`,
  );
  return rolling(levelsBy(method, panel), panel.periods.length, size, splice);
}

/** Each window after the first adds one period, through the periods that it shares with the one before. */
function rolling(levelsOf: WindowLevels, periods: number, size: number, splice: Splice): number[] {
  let old = levelsOf(0, size);
  const index = old.level.map((_, t) => changeIn(old, 0, t));
  const links = { movement: [size - 1], window: [1], half: [(size + 1) / 2], mean: [...index.keys()].slice(1) }[splice];
  for (let first = 1; first + size <= periods; first++) {
    const next = levelsOf(first, size);
    const changes = links.map((link) => changeIn(next, link - 1, size - 1) - changeIn(old, link, size - 1));
    const spliced = index[index.length - 1] + mean(changes.filter(Number.isFinite));
    // After a period that could not be linked, the series goes on from those of the window that were.
    const resumed = index.slice(first).map((level, t) => level + changeIn(next, t, size - 1));
    index.push(Number.isFinite(spliced) ? spliced : mean(resumed.filter(Number.isFinite)));
    old = next;
  }
  return index.map(Math.exp);
}

/** Names the periods that share no product, among those that the methods compare. */
export function missingLinks(
  panel: PricePanel,
  indexes: [Standard, number[]][],
  { chain, window }: Settings,
): Notice[] {
  const comparison = new BilateralComparison(panel, 'laspeyres');
  const { periods } = panel;
  const apart = (pairs: [number, number][]): string | undefined => {
    const missing = pairs.filter(([s, t]) => Number.isNaN(comparison.between(s, t)));
    if (missing.length === 0) return undefined;
    const more = missing.length > 1 ? ` (${plural(missing.length - 1, 'more pair')} like them)` : '';
    return `Periods ${periods[missing[0][0]].label} and ${periods[missing[0][1]].label} share no product${more}`;
  };
  const later = [...periods.keys()].slice(1);
  let inWindow: string | undefined;
  const apartInWindow = (): string | undefined =>
    (inWindow ??= apart(
      later.flatMap((t) => later.slice(t - 1, t - 2 + (window || Infinity)).map((u): [number, number] => [t - 1, u])),
    ));

  return indexes.flatMap(([method, index]): Notice[] => {
    const undefinedIn = index.filter(Number.isNaN).length;
    if (undefinedIn > 0) {
      const why = isAmong(method, MULTILATERAL)
        ? apart(
            later
              .filter((t) => Number.isNaN(index[t]))
              .map((t) => [index.findLastIndex((value, s) => s < t && value > 0), t]),
          )
        : apart(later.map((t) => [chain ? t - 1 : 0, t]));
      const gap = why ?? `No product links period ${periods[index.findIndex(Number.isNaN)].label} to those before it`;
      return [warning('no-link', `${gap}, so ${method} is undefined in ${plural(undefinedIn, 'period')}.`)];
    }
    const gap = method.startsWith('geks') && apartInWindow();
    return gap ? [note('some-links', `${gap}. ${method} is fitted to the comparisons that there are.`)] : [];
  });
}
