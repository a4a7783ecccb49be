import { codedRecords, type WeightedRecords } from '../panel/panel.js';
import { WEEK_MINUTES } from '../records.js';
import type { PanelLayout } from '../market/market-definition.js';

const DAY_MINUTES = 1440;

/** A week's pick-ups, by company, zone and minute. */
export class PickUps {
  readonly companies: string[];
  readonly zones: number;
  /** By company and day, with those that have no zone. */
  readonly daily: Float64Array;
  /** For each company and zone, the running total before each minute. */
  private readonly before: Float32Array;

  constructor(trips: WeightedRecords[], layout: PanelLayout) {
    const { companies, companyOf, zoneIds } = layout;
    [this.companies, this.zones] = [companies, zoneIds.length];
    const daily = (this.daily = new Float64Array(7 * companies.length));
    const before = (this.before = new Float32Array(companies.length * this.zones * (WEEK_MINUTES + 1)));
    for (const piece of trips) {
      const { minute, service, origin, weight } = codedRecords(piece, layout);
      for (let row = 0; row < minute.length; row++) {
        if (minute[row] < 0) continue;
        const company = companyOf[service[row]];
        daily[7 * company + Math.floor(minute[row] / DAY_MINUTES)] += weight;
        if (origin[row] >= 0) before[this.startOf(company, origin[row]) + Math.floor(minute[row]) + 1] += weight;
      }
    }
    for (let start = 0; start < before.length; start += WEEK_MINUTES + 1)
      for (let at = start + 1; at <= start + WEEK_MINUTES; at++) before[at] += before[at - 1];
  }

  between(company: number, zone: number, from: number, to: number): number {
    const start = this.startOf(company, zone);
    return this.before[start + to] - this.before[start + from];
  }

  /** NaN where the place is no zone, or the company has no records then. */
  after(company: number, place: number, minute: number, minutes: number): number {
    const isRunning = (at: number): boolean =>
      at < WEEK_MINUTES && this.daily[7 * company + Math.floor(at / DAY_MINUTES)] > 0;
    return place < this.zones && isRunning(minute) && isRunning(minute + minutes - 1)
      ? this.between(company, place, minute, minute + minutes)
      : NaN;
  }

  private startOf(company: number, zone: number): number {
    return (company * this.zones + zone) * (WEEK_MINUTES + 1);
  }
}
