import { ASSUMPTIONS } from '../settings.js';

const MOST = ASSUMPTIONS.choiceSet.range[1];

/** The ways in which a few stations can be in and out of stock, each a number with a bit for each station. */
export class StockOutPatterns {
  count = 1;
  /** exp of each station's utility to a user. The caller fills it. */
  readonly odds = new Float64Array(MOST);
  /** Of each pattern, with the stations independent. */
  readonly chance = new Float64Array(2 ** MOST);
  /** In each pattern, the chance that the user does not ride. Times a station's odds, that they ride from it. */
  readonly outside = new Float64Array(2 ** MOST);
  private readonly all = new Float64Array(2 ** MOST);

  /** Sets `chance`, from the availabilities of `size` stations. */
  weigh(present: ArrayLike<number>, size: number): void {
    const { chance } = this;
    this.count = 1 << size;
    chance[0] = 1;
    for (let j = 0, bit = 1; j < size; j++, bit <<= 1) {
      for (let p = 0; p < bit; p++) {
        chance[p + bit] = chance[p] * present[j];
        chance[p] -= chance[p + bit];
      }
    }
  }

  /** Sets `outside` from `odds`, and gives the chance that the user rides. */
  choose(): number {
    const { odds, all, outside, chance, count } = this;
    all[0] = outside[0] = 1;
    let stays = chance[0];
    for (let j = 0, bit = 1; bit < count; j++, bit <<= 1) {
      for (let p = 0; p < bit; p++) {
        stays += chance[p + bit] * (outside[p + bit] = 1 / (all[p + bit] = all[p] + odds[j]));
      }
    }
    return 1 - stays;
  }

  /** After `choose`: the chance that the user rides from station j, given that it is in stock. */
  shareOf(j: number): number {
    const { chance, outside, count } = this;
    const bit = 1 << j;
    let total = 0;
    for (let p = bit; p < count; p = (p + 1) | bit) total += (chance[p] + chance[p - bit]) * outside[p];
    return this.odds[j] * total;
  }
}
