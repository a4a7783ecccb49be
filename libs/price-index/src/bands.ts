import { tCritical } from '@modeshare/econometrics';
import { standardDeviation } from '@modeshare/numerics';
import { rowsWhere } from './panel.js';
import type { PricePanel } from './sales.js';
import type { Method } from './settings.js';

/** From this many, products are taken as a sample of those that might have been sold. */
export const MANY_PRODUCTS = 10;
const GROUPS = 20;

/** An index, with how far its 95% band reaches either way, in logs. */
export interface Series {
  values: number[];
  margins?: number[];
}

/** `fe-quality` with quality valued at the prices of the first half of the periods, and of the second. */
export const REVALUED = ['valued-early', 'valued-late'] as const;
export type SeriesName = Method | (typeof REVALUED)[number];

/** The panel without each of some groups of products in turn: Kott's (2001) delete-a-group jackknife. */
export function jackknife(panel: PricePanel, indexesOf: (sample: PricePanel) => number[][]): number[][] {
  const groups = Math.min(GROUPS, panel.products.length);
  const replicates = Array.from({ length: groups }, (_, g) =>
    indexesOf(rowsWhere(panel, (row) => panel.product[row] % groups !== g)),
  );
  return marginsOf(replicates, (tCritical(0.025, groups - 1) * (groups - 1)) / Math.sqrt(groups));
}

/** By index and period: a multiple of the spread of the replicates' logs. */
export function marginsOf(replicates: number[][][], multiple: number): number[][] {
  return replicates[0].map((index, k) =>
    index.map((_, t) => multiple * standardDeviation(replicates.map((replicate) => Math.log(replicate[k][t])))),
  );
}
