import { sum } from '@modeshare/numerics';
import { roomOf } from '../history/docks.js';
import { UNSEEN } from '../history/movements.js';
import { usualRatesOf } from '../history/usual-rates.js';
import type { Usage } from '../history/usage.js';
import { NOT_RENTING, type StatusHistory } from '../inputs.js';
import type { Overlaps } from '../space/overlap.js';
import { EMPTY, PeriodTable, RETURNS, stepsOf, TAKES } from './period-table.js';
import { calendarOf, Rates, Series, type Calendar } from './rates.js';
import { UpliftRegression } from './uplift.js';

const [MIN_ROUNDS, MAX_ROUNDS] = [3, 15];
/** The rounds end when the riders in all change by less than this part, and the uplift by less than a third of its error or ten times this. */
const SETTLED = 0.004;
/** A share is kept in a byte. */
const WHOLE = 255;

/** A station's counts at each snapshot. */
export interface Counts {
  /** Those above the threshold of a stock-out, or `NOT_RENTING` or `NO_STATUS`. */
  bikes: Int16Array;
  /** Docks free; many, if they are not known. */
  room: Int16Array;
}

/** What the model has of one station, by period. */
export interface StationFlows extends Counts {
  /** `takes.riders` would come if every neighbour were in stock. */
  takes: Series;
  returns: Series;
  /** Of the neighbours' overlap, the share that is out of stock. */
  x: Float64Array;
}

/**
 * How many riders come to each station in each period, for a bike or with one, served or not. The rates are those at which the
 * counts would fall and rise as they were seen to, given how near each was to empty or full.
 */
export class Flows {
  readonly calendar: Calendar;
  readonly takeRates: Rates;
  readonly counts: Counts[];
  private readonly returnRates: Rates;
  readonly regression: UpliftRegression;
  private readonly table: PeriodTable;
  private readonly from: Int32Array;
  /** The share of each period that a station is expected to be out of stock, from its start alone: its end would tell of the riders in it. */
  private readonly empty: Uint8Array[];
  /** From those, in the same way: `x` at each station. */
  private readonly overlapOut: Uint8Array[];
  private readonly current: Pick<StationFlows, 'takes' | 'returns' | 'x'>;

  /** With `hides`, use is from changes in the counts, and these hide some. */
  constructor(
    readonly usage: Usage,
    history: StatusHistory,
    readonly overlaps: Overlaps,
    readonly options: { stockOutBikes: number; hides: boolean },
  ) {
    const {
      periods,
      windows,
      intensity,
      hidden,
      totals: { inStock, outOfStock },
    } = usage;
    const stations = history.stations.length;
    const tripsAnHour = sum(inStock.trips) / sum(inStock.hours);
    const base = Float64Array.from(periods, ({ minutes }, p) => (tripsAnHour * minutes * intensity[p]) / 60);
    this.calendar = calendarOf(usage);
    // The paper's rates, by window, are the first guess.
    const returns = hidden.map(
      (factor, at) =>
        (inStock.arrivals[at] + (factor - 1) * inStock.trips[at] + outOfStock.arrivals[at] + 1) /
        (inStock.hours[at] + outOfStock.hours[at] + 1 / tripsAnHour),
    );
    [this.takeRates, this.returnRates] = [usualRatesOf(usage), returns].map(
      (rates) =>
        new Rates(
          this.calendar,
          base,
          windows,
          rates.map((rate) => rate / tripsAnHour),
        ),
    );
    this.regression = new UpliftRegression(usage, this.calendar, stations);
    this.table = new PeriodTable(options.hides);
    this.from = Int32Array.from(periods, ({ from }) => from);
    this.counts = history.stations.map((_, s) => countsOf(history, s, options.stockOutBikes));
    this.empty = this.counts.map(({ bikes }) => {
      const shares = new Uint8Array(periods.length);
      for (let p = 0; p < shares.length; p++)
        if (bikes[this.from[p]] === 0 || bikes[this.from[p]] === NOT_RENTING) shares[p] = WHOLE;
      return shares;
    });
    this.overlapOut = this.counts.map(() => new Uint8Array(periods.length));
    this.current = {
      takes: new Series(periods.length),
      returns: new Series(periods.length),
      x: new Float64Array(periods.length),
    };
    this.fit();
  }

  /** It holds until the next call. */
  at(station: number): StationFlows {
    const { from, table, takeRates, returnRates } = this;
    const { takes, returns, x } = this.current;
    const { departures, arrivals, snapshots } = this.usage;
    const { hourOf } = this.calendar;
    const { bikes, room } = this.counts[station];
    const { hides } = this.options;
    const { slope } = this.regression;
    const empty = this.empty[station];
    const out = this.overlapOut[station];
    const [takeFactors, returnFactors] = [takeRates.ofStation[station], returnRates.ofStation[station]];
    const [takeSteps, returnSteps] = [takeFactors.map(stepsOf), returnFactors.map(stepsOf)];
    const upliftSteps = new Float64Array(WHOLE + 1).map((_, k) => stepsOf(1 + (slope * k) / WHOLE));
    for (let p = 0; p < x.length; p++) {
      const t = from[p];
      const hour = hourOf[p];
      const held = bikes[t];
      x[p] = out[p] / WHOLE;
      const wanted = (takes.riders[p] = takeFactors[hour] * takeRates.ofPeriod[p]) * (1 + slope * x[p]);
      const brought = (returns.riders[p] = returnFactors[hour] * returnRates.ofPeriod[p]);
      takes.seen[p] = returns.seen[p] = -1;
      if (held < 0) continue;
      const row = table.at(
        takeSteps[hour] + takeRates.steps[p] + upliftSteps[out[p]],
        returnSteps[hour] + returnRates.steps[p],
        held,
        room[t],
      );
      const { rows } = table;
      empty[p] = WHOLE * rows[row + EMPTY] + 0.5;
      takes.expect(p, wanted, rows, row + TAKES);
      returns.expect(p, brought, rows, row + RETURNS);
      const taken = departures[station * snapshots + t];
      if (taken === UNSEEN) continue;
      if (held > 0) takes.seen[p] = hides ? Math.min(taken, held) : taken;
      if (room[t] > 0) returns.seen[p] = arrivals[station * snapshots + t];
    }
    return { takes, returns, x, bikes, room };
  }

  private addUpOverlaps(): void {
    const { x } = this.current;
    this.overlaps.forEach((others, station) => {
      x.fill(0.5);
      for (const { other, share } of others) {
        const theirs = this.empty[other];
        for (let p = 0; p < x.length; p++) x[p] += share * theirs[p];
      }
      this.overlapOut[station].set(x);
    });
  }

  private fit(): void {
    const { takeRates, returnRates, regression } = this;
    for (let round = 1, before = 0; round <= MAX_ROUNDS; round++) {
      const { slope } = regression;
      // The shares of time empty soon settle.
      if ([1, 2, 5].includes(round)) this.addUpOverlaps();
      for (const station of this.counts.keys()) {
        const { takes, returns, x } = this.at(station);
        takeRates.learn(station, takes);
        returnRates.learn(station, returns);
        regression.learn(station, takes, x);
      }
      for (const part of [takeRates, returnRates, regression]) part.settle();
      const byHour = new Float64Array(takeRates.ofStation[0].length);
      takeRates.ofPeriod.forEach((riders, p) => (byHour[this.calendar.hourOf[p]] += riders));
      const riders = sum(
        takeRates.ofStation.map((factors) => sum(factors.map((factor, hour) => factor * byHour[hour]))),
      );
      const isSteady =
        Math.abs(regression.slope - slope) <= Math.max((regression.result?.stdError ?? 0) / 3, 10 * SETTLED);
      if (round >= MIN_ROUNDS && isSteady && Math.abs(riders / before - 1) < SETTLED) return;
      before = riders;
    }
  }
}

function countsOf(history: StatusHistory, station: number, stockOutBikes: number): Counts {
  const { stations, minute } = history;
  const bikes = new Int16Array(minute.length);
  for (let t = 0; t < bikes.length; t++) {
    const held = history.bikes[t * stations.length + station];
    bikes[t] = held < 0 ? held : Math.max(held - stockOutBikes, 0);
  }
  return { bikes, room: roomOf(history, station) };
}

/** The share of a period in which a count is 0, by its two ends. */
export function shareAtZero(counts: Int16Array, from: number, to: number): number {
  const atStart = counts[from] === 0 ? 1 : 0;
  return counts[to] < 0 ? atStart : (atStart + (counts[to] === 0 ? 1 : 0)) / 2;
}
