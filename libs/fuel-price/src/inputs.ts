/** A price or an index. Its months rise, and may have gaps. */
export interface MonthlySeries {
  name: string;
  months: number[];
  values: number[];
}

/** A series, and what else its file holds. */
export interface ChosenSeries extends MonthlySeries {
  /** The file's columns of numbers, and its series' ids. */
  offered: string[];
  /** Of the names that the user gave, those that are among them. */
  found: string[];
}

/** Riders or vehicles on a mean day, by station, route or counter, and month. */
export interface CountPanel {
  name: string;
  units: string[];
  /** Such as "weekday" or "passenger". */
  series: { name: string; unit: Int32Array; month: Int32Array; value: Float64Array }[];
  /** 3 for quarters and 12 for years, which go by their first months. */
  monthsEach?: number;
  rows: number;
}

/** A corridor whose travellers choose between car, transit and neither. */
export interface FuelRoute {
  id: string;
  /** Trips a day, by every mode. */
  marketSize: number;
  /** For a trip by car, in the unit that fuel is priced in. */
  fuel: number;
  /** In real terms; NaN where a series gives it. */
  fare: number;
}

/** Of those who used a mode `months` before, the share who have used it in every month since. */
export interface Stayers {
  /** Empty for all routes. */
  route: string;
  /** NaN for all months. */
  month: number;
  mode: 'car' | 'transit';
  months: number;
  share: number;
  respondents: number;
}

/** Changes to real prices, from some month on. A 0 changes nothing. */
export interface Change {
  /** Lasting, and known to be: money on a unit of fuel, and fractions of its price and of the fare. */
  fuelTax: number;
  fuelChange: number;
  fareChange: number;
  /** A fraction of the price of fuel, for some months. Travellers forecast from it as from any price. */
  spike: number;
  spikeMonths: number;
}

export type Scenario = Change & { months: number };
