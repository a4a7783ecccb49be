import { normal, sum, type Random } from '@modeshare/numerics';
import { busyness, COMPANIES, type City } from './city.js';

/** How long a shortage of drivers lasts, from one quarter hour to the next. */
const PERSISTENCE = 0.9;
const LIKING_SD = 0.3;

/** What a company offers in a zone for a quarter hour. */
export interface Conditions {
  /** ξ: how much better than usual it is liked. No file records it. */
  liking: number;
  surge: number;
  /** Multiplies its services' usual waits. */
  slowness: number;
}

/**
 * Surge and waits both rise with the moment's liking, which biases least squares. Surge also follows a company's lack of
 * drivers across the city, which the fares of earlier trips show; and waits fall where its cars have just set down.
 */
export class Supply {
  private readonly shortage = COMPANIES.map(() => 0);
  /** By period, then by zone and company. */
  private readonly dropOffs = new Map<number, Float64Array>();
  /** A running mean, by zone and company, of the drop-offs nearby in a mean hour. */
  private readonly usual: Float64Array;
  private periods = 0;

  constructor(
    private readonly city: City,
    private readonly random: Random,
  ) {
    this.usual = new Float64Array(city.zones.length * COMPANIES.length);
  }

  setDown(period: number, zone: number, company: number): void {
    const counts =
      this.dropOffs.get(period) ?? this.dropOffs.set(period, new Float64Array(this.usual.length)).get(period);
    if (counts) counts[zone * COMPANIES.length + company]++;
  }

  /** By zone and company. `crowds` are the logarithms of each zone's travel over its usual. */
  conditionsIn(period: number, crowds: number[]): Conditions[][] {
    const { random, shortage, usual } = this;
    this.periods++;
    shortage.forEach(
      (before, c) => (shortage[c] = PERSISTENCE * before + Math.sqrt(1 - PERSISTENCE ** 2) * normal(random)),
    );
    const arrived = this.dropOffs.get(period - 1);
    this.dropOffs.delete(period - 1);
    const busy = busyness(Math.floor((Math.max(0, period - 2) % 96) / 4));
    return this.city.zones.map(({ neighbours, remoteness }, zone) =>
      COMPANIES.map((_, company) => {
        const at = zone * COMPANIES.length + company;
        const near = sum(neighbours.map((other) => arrived?.[other * COMPANIES.length + company] ?? 0));
        usual[at] += (near / busy - usual[at]) / Math.min(this.periods, 96);
        const liking = LIKING_SD * normal(random);
        const pressure = 1.15 + 0.2 * shortage[company] + 0.4 * liking + 0.6 * crowds[zone] + 0.05 * normal(random);
        const plenty = Math.max(-1.5, Math.min(1.5, Math.log((1 + near) / (1 + busy * usual[at]))));
        return {
          liking,
          surge: Math.max(1, Math.round(20 * pressure) / 20),
          slowness: remoteness * Math.exp(-0.35 * plenty + 0.3 * liking + 0.1 * normal(random)),
        };
      }),
    );
  }
}
