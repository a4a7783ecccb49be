import { DRAWS } from '../flows/draws.js';
import { ASSUMPTIONS } from '../settings.js';
import type { Nest } from '../space/nest.js';

const MOST_PATTERNS = 2 ** ASSUMPTIONS.choiceSet.range[1];
/** For each of a few stations, whether it is in stock in each of all their patterns. */
const EVERY_PATTERN = Array.from({ length: Math.log2(MOST_PATTERNS) }, (_, j) =>
  Uint8Array.from({ length: MOST_PATTERNS }, (_, pattern) => (pattern >> j) & 1),
);
/** No pattern is quite impossible, so that there is an answer to what a station would have if it were ever in stock, or out. */
const SLIGHT = 1e-10;
/** A prime: the sources' first draws are spread over all. */
const STRIDE = 389;

/** How a station is stocked. */
export interface Stocking {
  /** The share of each window that it is in stock. */
  present: ArrayLike<number>;
  /** Whether it is at each of some moments of the history. Without them, stations are independent, as in the paper. */
  draws?: Uint8Array;
}

/** One person's choice, in each of the ways in which their stations can be in and out of stock: all of them, or some that were seen. */
export class StockOutPatterns {
  count = 1;
  size = 0;
  /** exp of each station's utility over λ. The caller fills it. */
  odds = new Float64Array(8);
  /** Station j is in stock in pattern k if `stocked[j][first + k]` is 1. */
  readonly stocked: Uint8Array[] = [];
  first = 0;
  /** Of each pattern: its chance, the odds of the stations in stock, and the chance of riding. */
  readonly chance = new Float64Array(MOST_PATTERNS);
  readonly total = new Float64Array(MOST_PATTERNS);
  readonly rides = new Float64Array(MOST_PATTERNS);
  /** Its chance times that of riding, for each unit of odds. */
  readonly rate = new Float64Array(MOST_PATTERNS);
  /** Of the last `shareOf`: the chance that the station is in stock. */
  presence = 0;
  private window = 0;
  private isDrawn = false;

  /** Each source has so many draws, which must divide `DRAWS`. They differ between sources, so a catchment sees very many. */
  constructor(
    readonly nest: Nest,
    private readonly drawsEach: number,
  ) {}

  weigh(stations: Stocking[], window: number): void {
    const { chance, stocked } = this;
    this.size = stations.length;
    this.window = window;
    if (this.odds.length < stations.length) this.odds = new Float64Array(2 * stations.length);
    this.isDrawn = stations[0]?.draws !== undefined;
    for (let j = 0; j < stations.length; j++) stocked[j] = stations[j].draws ?? EVERY_PATTERN[j];
    this.count = this.isDrawn ? this.drawsEach : 1 << stations.length;
    chance.fill(this.isDrawn ? 1 / this.count : 1, 0, this.count);
    if (this.isDrawn) return;
    for (let j = 0, bit = 1; j < stations.length; j++, bit <<= 1) {
      const present = Math.min(Math.max(stations[j].present[window], SLIGHT), 1 - SLIGHT);
      for (let k = 0; k < bit; k++) {
        chance[k + bit] = chance[k] * present;
        chance[k] *= 1 - present;
      }
    }
  }

  /** Works out the patterns from `odds`, and gives the chance that a person at this source rides. */
  choose(source: number): number {
    const { odds, stocked, total, rides, rate, chance, count, nest } = this;
    const first = (this.first = this.isDrawn ? this.window * DRAWS + ((source * STRIDE * count) & (DRAWS - 1)) : 0);
    for (let k = 0; k < count; k++) total[k] = 0;
    for (let j = 0; j < this.size; j++) {
      const own = odds[j];
      const isIn = stocked[j];
      if (own > 0) for (let k = 0; k < count; k++) total[k] += own * isIn[first + k];
    }
    let mean = 0;
    for (let k = 0; k < count; k++) {
      const part = chance[k] * (rides[k] = nest.rides(total[k]));
      mean += part;
      rate[k] = part && part / total[k];
    }
    return mean;
  }

  /** After `choose`: the chance that the person rides from station j. */
  shareOf(j: number): number {
    const { chance, rate, count, first } = this;
    const isIn = this.stocked[j];
    let share = 0;
    let presence = 0;
    for (let k = 0; k < count; k++) {
      share += isIn[first + k] * rate[k];
      presence += isIn[first + k] * chance[k];
    }
    this.presence = presence;
    return this.odds[j] * share;
  }

  /** The odds of all the stations together. */
  allOdds(): number {
    let all = 0;
    for (let j = 0; j < this.size; j++) all += this.odds[j];
    return all;
  }
}
