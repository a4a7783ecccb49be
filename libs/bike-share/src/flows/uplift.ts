import { addScaled } from '@modeshare/econometrics';
import { dot, sum } from '@modeshare/numerics';
import type { Timeline } from '../history/totals.js';
import { HOURS, type Calendar, type Series } from './rates.js';

/** With fewer stations or days than this that show anything, a clustered error cannot be trusted. */
const MIN_CLUSTERS = 5;
/** A slope with a larger error says nothing, and would only spoil the rates. */
const MAX_ERROR = 1;
/** So that use stays positive. */
const LEAST_SLOPE = -0.9;

/** Use is 1 + `estimate` × x times what it is with all in stock, where x is the neighbours' overlap that is out of stock. */
export interface Uplift {
  estimate: number;
  stdError: number;
  degreesOfFreedom: number;
  /** How much each station and window counts in it. */
  weights: Float64Array;
}

/**
 * The regression of a station's use on its neighbours' stock-outs, a round at a time beside the rates. It compares a station only
 * with itself at the same hour of other days, and with the other stations at the same moment. So neither a daily peak nor a
 * busy day, in which stations empty together, passes for substitution.
 */
export class UpliftRegression {
  slope = 0;
  /** Of the last round. Absent if too little of the history shows it. */
  result?: Uplift;
  /** The part of x that all stations share in each period, found by backfitting. Over any longer time, a trip would move its own control, by emptying a station. */
  private readonly shared: Float64Array;
  /** The part of the rest that is usual at each station and hour. */
  private readonly usual: Float64Array[] = [];
  /** Over the pairs of a station and a day: the squares of their scores. */
  private pairSpread = 0;
  private sums: Record<
    'left' | 'weight' | 'stationScore' | 'dayScore' | 'dayInformation' | 'information' | 'trips',
    Float64Array
  >;

  constructor(
    private readonly timeline: Timeline,
    private readonly calendar: Calendar,
    private readonly stations: number,
  ) {
    this.shared = new Float64Array(timeline.periods.length);
    this.sums = this.emptySums();
  }

  /** The part of a station's x that the controls account for. */
  usualAt(station: number, period: number): number {
    return this.shared[period] + this.usual[station][this.calendar.hourOf[period]];
  }

  learn(station: number, { seen, expected, byOwn }: Series, x: Float64Array): void {
    const { hourOf, dayOf } = this.calendar;
    const { windows, windowOf } = this.timeline;
    const { shared, slope } = this;
    const { left, weight, stationScore, dayScore, dayInformation, information, trips } = this.sums;
    const [totals, weights] = [0, 1].map(() => new Float64Array(HOURS));
    for (let p = 0; p < seen.length; p++) {
      if (seen[p] < 0) continue;
      totals[hourOf[p]] += byOwn[p] * (x[p] - shared[p]);
      weights[hourOf[p]] += byOwn[p];
    }
    const byDay = new Float64Array(dayScore.length);
    const means = (this.usual[station] = totals.map((total, hour) => total && total / weights[hour]));
    for (let p = 0; p < seen.length; p++) {
      if (seen[p] < 0) continue;
      const contrast = x[p] - shared[p] - means[hourOf[p]];
      const score = contrast * (seen[p] - expected[p]);
      const told = (contrast * byOwn[p] * x[p]) / (1 + slope * x[p]);
      left[p] += byOwn[p] * contrast;
      weight[p] += byOwn[p];
      stationScore[station] += score;
      byDay[dayOf[p]] += score;
      dayInformation[dayOf[p]] += told;
      information[station] += told;
      trips[station * windows + windowOf[p]] += byOwn[p];
    }
    addScaled(dayScore, 1, byDay);
    this.pairSpread += dot(byDay, byDay);
  }

  /** Takes a Newton step, once every station has been learnt. The error is clustered by station and by day (Cameron, Gelbach and Miller). */
  settle(): void {
    const { left, weight, stationScore, dayScore, dayInformation, information, trips } = this.sums;
    this.sums = this.emptySums();
    left.forEach((total, time) => (this.shared[time] += total && total / weight[time]));
    const all = sum(information);
    const step = sum(stationScore) / all;
    const [byStation, byDay] = [
      [stationScore, information],
      [dayScore, dayInformation],
    ].map(([scores, told]) => {
      const clusters = told.filter((some) => some > 1e-6).length;
      const spread = sum(scores.map((score, c) => (score - step * told[c]) ** 2));
      return { clusters, spread: (spread * clusters) / (clusters - 1) };
    });
    const hasDays = byDay.clusters >= MIN_CLUSTERS;
    const twoWay = Math.max(
      byStation.spread + byDay.spread - this.pairSpread,
      Math.min(byStation.spread, byDay.spread),
    );
    const stdError = Math.sqrt(hasDays ? twoWay : byStation.spread) / all;
    const degreesOfFreedom = Math.min(byStation.clusters, hasDays ? byDay.clusters : Infinity) - 1;
    this.pairSpread = 0;
    const isTold = byStation.clusters >= MIN_CLUSTERS && stdError > 0 && stdError < MAX_ERROR;
    this.slope = isTold ? Math.max(this.slope + step, LEAST_SLOPE) : 0;
    this.result = isTold ? { estimate: this.slope, stdError, degreesOfFreedom, weights: trips } : undefined;
  }

  private emptySums(): typeof this.sums {
    const [times, days] = [this.shared.length, this.calendar.days];
    return {
      left: new Float64Array(times),
      weight: new Float64Array(times),
      stationScore: new Float64Array(this.stations),
      dayScore: new Float64Array(days),
      dayInformation: new Float64Array(days),
      information: new Float64Array(this.stations),
      trips: new Float64Array(this.stations * this.timeline.windows),
    };
  }
}
