import type { Period } from '@modeshare/calendar';
import type { Notice } from '@modeshare/diagnostics';

/** A count of trips, so rows that merge add it up. Every other column is a mean. */
export const SURGE_TRIPS = 'surge_trips';

/** A value for each row, or NaN. */
export interface NamedColumn {
  name: string;
  values: Float64Array;
}

interface Priced {
  isDated: boolean;
  periods: Period[];
  products: string[];
  /** Positions in those lists. */
  period: Int32Array;
  product: Int32Array;
  /** Both above 0. */
  price: Float64Array;
  quantity: Float64Array;
  /** What a buyer gets. */
  characteristics: NamedColumn[];
  /** What moves the price and is not quality, such as a surge multiplier. */
  pricing: NamedColumn[];
}

/** Rows in any order, of which several may be of one product, period and block. */
export interface Sales extends Priced {
  /** Separate markets, such as times of the week. A file with none has one, whose name is empty. */
  blocks: string[];
  block: Int32Array;
  /** By row, as in a panel. */
  marketSize?: Float64Array;
  hours?: Float64Array;
  /** The rows of the files that are not among these, by reason. */
  leftOut: Record<string, number>;
}

/** One block, with a row for each period and product that was sold, in that order. Products are in order of their names. */
export interface PricePanel extends Priced {
  block: string;
  /** Period t has the rows from `firstRow[t]` up to `firstRow[t + 1]`. */
  firstRow: Int32Array;
  /** By period: all who could have bought. */
  marketSize?: Float64Array;
  /** By period, for trips: the block's hours on the days that have records. */
  hours?: Float64Array;
}

/** By row of a panel: what buyers believed of the product's quality, and the shock to their taste for it over the reference. */
export interface Beliefs {
  quality: Float64Array;
  variance: Float64Array;
  shock: Float64Array;
}

/** The best estimate, and draws that show its uncertainty. There are none where that is not known. */
export interface LearnedQuality {
  beliefs: Beliefs;
  draws: Beliefs[];
}

/** Index numbers from an earlier run. */
export interface Published {
  isDated: boolean;
  rows: { period: Period; block: string; values: Record<string, number> }[];
}

/** Says which block the notices are about, where there are blocks. */
export function inBlock(block: string, notices: Notice[]): Notice[] {
  return block ? notices.map((notice) => ({ ...notice, message: `${block}: ${notice.message}` })) : notices;
}
