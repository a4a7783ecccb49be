import { sum } from '@modeshare/numerics';
import { DAY_MINUTES, HALF_HOURS, slotOf } from '../history/periods.js';
import type { Timeline } from '../history/totals.js';
import { PRIOR_TRIPS } from '../history/usual-rates.js';
import { stepsOf } from './period-table.js';

/** The hours of a weekday, and then those of a weekend day. */
export const HOURS = HALF_HOURS;
/** The variance of a factor about its group's is taken to be at least this. */
const LEAST_VARIANCE = 1e-5;

/** Where each period falls. */
export interface Calendar {
  dayOf: Int32Array;
  days: number;
  hourOf: Int32Array;
  windowOfHour: Int32Array;
  /** Each half hour of the history has a number. */
  timeOf: Int32Array;
  slotOfTime: Int32Array;
}

export function calendarOf({ periods, windows }: Timeline): Calendar {
  const numbered = (minutes: number): [Int32Array, number[]] => {
    const keys = periods.map(({ localMinute }) => Math.floor(localMinute / minutes));
    const numbers = new Map([...new Set(keys)].map((key, k) => [key, k]));
    return [Int32Array.from(keys, (key) => numbers.get(key) ?? 0), [...numbers.keys()]];
  };
  const [[dayOf, days], [timeOf, times]] = [numbered(DAY_MINUTES), numbered(30)];
  return {
    dayOf,
    days: days.length,
    hourOf: Int32Array.from(periods, ({ localMinute }) => slotOf(localMinute) >> 1),
    windowOfHour: Int32Array.from({ length: HOURS }, (_, hour) => Math.floor(((hour % 24) * windows) / 24)),
    timeOf,
    slotOfTime: Int32Array.from(times, (time) => slotOf(30 * time)),
  };
}

/** For each of some factors: what was seen, what a factor of 1 would show, and the variance of the first by chance. */
class Evidence {
  readonly seen: Float64Array;
  readonly exposure: Float64Array;
  readonly noise: Float64Array;

  constructor(length: number) {
    [this.seen, this.exposure, this.noise] = [0, 1, 2].map(() => new Float64Array(length));
  }
}

/** Factors that lean on their group's, as far as they differ no more than chance would have them (empirical Bayes, with a gamma prior). */
class Pooling {
  /** How many trips' worth of weight a group has. */
  weight = 1 / LEAST_VARIANCE;
  private excess = 0;
  private scale = 0;

  constructor(private readonly groupOf: Int32Array) {}

  /** A group in turn leans a little on the mean of all, and that on 1. */
  factorsOf({ seen, exposure, noise }: Evidence): Float64Array {
    const { groupOf, weight } = this;
    const overall = (sum(seen) + PRIOR_TRIPS) / (sum(exposure) + PRIOR_TRIPS);
    const [trips, exposures] = [PRIOR_TRIPS, PRIOR_TRIPS / overall].map((prior) =>
      new Float64Array(2 * HALF_HOURS).fill(prior),
    );
    groupOf.forEach((group, k) => {
      trips[group] += seen[k];
      exposures[group] += exposure[k];
    });
    return seen.map((own, k) => {
      const ofGroup = trips[groupOf[k]] / exposures[groupOf[k]];
      const expected = ofGroup * exposure[k];
      const free = 1 - exposure[k] / exposures[groupOf[k]];
      // Over the expected trips, so that a few busy ones do not decide for all.
      this.excess += ((own - expected) ** 2 - free * noise[k]) / (1 + expected);
      this.scale += (free * expected ** 2) / (1 + expected);
      return (ofGroup * (own + weight)) / (expected + weight);
    });
  }

  /** Sets the weight by how far the factors since the last call have differed. */
  settle(): void {
    this.weight = 1 / Math.max(this.excess / this.scale || 0, LEAST_VARIANCE);
    this.excess = this.scale = 0;
  }
}

/** One flow at one station, by period. */
export class Series {
  /** What the history shows, or −1 where it says nothing. */
  readonly seen: Float64Array;
  /** The riders that came, whether or not they could be served. */
  readonly riders: Float64Array;
  /** The mean of `seen`; and how it moves with the logarithm of this flow's rate, and of the other's. */
  readonly expected: Float64Array;
  readonly byOwn: Float64Array;
  readonly byOther: Float64Array;

  constructor(periods: number) {
    [this.seen, this.riders, this.expected, this.byOwn, this.byOther] = [0, 1, 2, 3, 4].map(
      () => new Float64Array(periods),
    );
  }

  /** From a row of the table of periods. */
  expect(p: number, riders: number, rows: Float32Array, at: number): void {
    this.expected[p] = riders * rows[at];
    this.byOwn[p] = riders * rows[at + 1];
    this.byOther[p] = riders * rows[at + 2];
  }
}

/** The rate of a flow, as a factor for each station and hour of the week's two kinds of day, times one for each half hour of the history. */
export class Rates {
  readonly ofStation: Float64Array[];
  /** The riders in each period at a station whose factor is 1; and the same on the table's scale. */
  ofPeriod: Float64Array;
  steps: Float64Array;
  readonly hours: Pooling;
  private readonly times: Pooling;
  private ofTime: Float64Array;
  private byTime: Evidence;

  /** `base` is a first guess at `ofPeriod`, and `guesses` at the stations' factors, by window. */
  constructor(
    private readonly calendar: Calendar,
    private readonly base: Float64Array,
    windows: number,
    guesses: Float64Array,
  ) {
    this.ofStation = Array.from({ length: guesses.length / windows }, (_, s) =>
      Float64Array.from(calendar.windowOfHour, (w) => guesses[s * windows + w]),
    );
    this.ofPeriod = base;
    this.steps = base.map(stepsOf);
    this.ofTime = new Float64Array(calendar.slotOfTime.length).fill(1);
    this.byTime = new Evidence(this.ofTime.length);
    this.hours = new Pooling(calendar.windowOfHour);
    this.times = new Pooling(calendar.slotOfTime);
  }

  /** Fits a station's factors, scales its series to them, and keeps what it says of the times. */
  learn(station: number, { seen, expected, byOwn }: Series): void {
    const { hourOf, timeOf } = this.calendar;
    const { byTime } = this;
    const before = this.ofStation[station];
    const byHour = new Evidence(HOURS);
    for (let p = 0; p < seen.length; p++) {
      if (seen[p] < 0) continue;
      byHour.seen[hourOf[p]] += seen[p];
      byHour.exposure[hourOf[p]] += expected[p];
      byHour.noise[hourOf[p]] += (seen[p] - expected[p]) ** 2;
    }
    before.forEach((factor, hour) => (byHour.exposure[hour] /= factor));
    this.ofStation[station] = this.hours.factorsOf(byHour);
    const change = this.ofStation[station].map((factor, hour) => factor / before[hour]);
    for (let p = 0; p < seen.length; p++) {
      if (seen[p] < 0) continue;
      expected[p] *= change[hourOf[p]];
      byOwn[p] *= change[hourOf[p]];
      byTime.seen[timeOf[p]] += seen[p];
      byTime.exposure[timeOf[p]] += expected[p];
      byTime.noise[timeOf[p]] += (seen[p] - expected[p]) ** 2;
    }
  }

  /** Fits the times' factors, once every station has been learnt. */
  settle(): void {
    const { byTime, calendar } = this;
    this.ofTime.forEach((factor, time) => (byTime.exposure[time] /= factor));
    this.ofTime = this.times.factorsOf(byTime);
    this.ofPeriod = this.base.map((guess, p) => guess * this.ofTime[calendar.timeOf[p]]);
    this.steps = this.ofPeriod.map(stepsOf);
    this.byTime = new Evidence(this.ofTime.length);
    this.hours.settle();
    this.times.settle();
  }
}
