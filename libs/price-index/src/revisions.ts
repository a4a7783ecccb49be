// Which values of a study's last run may stay, and how far values that stay are from those of the data.
import { note, someOf, type Notice } from '@modeshare/diagnostics';
import type { PricePanel, Published } from './sales.js';

/** Smaller differences are rounding. */
const LEAST_REVISION = 1e-6;

export interface Revision {
  method: string;
  block: string;
  period: string;
  held: number;
  /** From the data as they are now, on the base of the held values. */
  computed: number;
}

/**
 * Why the values that were computed from the `earlier` panels cannot stay, if they cannot. A change to one period
 * releases them all, since a base period, a chain or a multilateral comparison carries it into the others.
 */
export function reasonToRevise({ rows }: Published, earlier: PricePanel[], panels: PricePanel[]): Notice | undefined {
  const anew = (reason: string): Notice => note('revised', `Every period was computed anew, since ${reason}.`);
  const periods = [...new Map(earlier.flatMap((panel) => panel.periods).map((one) => [one.at, one])).values()];
  const changed = periods.filter(({ at }) => rowsIn(earlier, at) !== rowsIn(panels, at));
  if (changed.length > 0)
    return anew(`the rows of ${someOf(changed.map(({ label }) => label))} are not those of the last run`);
  if (new Set(rows.map(({ period }) => period.at)).size !== periods.length)
    return anew("the last run's values are not of the periods of its data");
  const base = Math.min(...earlier.map((panel) => panel.periods[0].at));
  return panels.some((panel) => panel.periods[0].at < base) ? anew('the data now begin earlier') : undefined;
}

/** All that the panels hold of a period, as text that does not depend on the order of a file's rows. */
function rowsIn(panels: PricePanel[], at: number): string {
  // Rows that merge are added up in the file's order, which moves the last digits.
  const written = (value?: number): string | undefined => value?.toPrecision(12);
  const ofBlocks = panels.flatMap((panel) => {
    const t = panel.periods.findIndex((period) => period.at === at);
    if (t < 0) return [];
    const [from, to] = panel.firstRow.subarray(t, t + 2);
    const measures = [...panel.characteristics, ...panel.pricing].map(({ values }) => values);
    return JSON.stringify([
      panel.block,
      Array.from(panel.product.subarray(from, to), (product) => panel.products[product]),
      [panel.price, panel.quantity, ...measures].map((values) => Array.from(values.subarray(from, to), written)),
      [panel.marketSize?.[t], panel.hours?.[t]].map(written),
    ]);
  });
  return ofBlocks.sort().join();
}

export function sizeOf({ held, computed }: Revision): number {
  return Math.abs(computed / held - 1);
}

/** In words, the held value that is furthest from the data's, if any differs. */
export function heldWarning(revisions: Revision[]): string | undefined {
  const differing = revisions.filter((one) => sizeOf(one) > LEAST_REVISION).sort((a, b) => sizeOf(b) - sizeOf(a));
  if (differing.length === 0) return undefined;
  const [{ method, block, period, held, computed }] = differing;
  const level = (value: number): number => Number(value.toPrecision(7));
  return (
    `Published values were kept that differ from those of the data as they are now, in ${someOf([...new Set(differing.map((one) => one.period))])}. ` +
    `The furthest is the ${method} index of ${period}${block && ` in ${block}`}: it is held at ${level(held)}, and would now be ${level(computed)}. ` +
    'To compute every period anew, give --revise, or "revise: true" in a study file.'
  );
}
