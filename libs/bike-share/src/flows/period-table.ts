/** Rates are rounded to steps of an eighth of an octave, from 2⁻¹⁰ to 2⁵ riders a period. */
const [STEPS, LEAST, MOST] = [8, -80, 40];
const SPAN = MOST - LEAST + 1;
const NUDGE = 1.02;
/** Counts that show less of the riders who are served say too little of the rest, and a rate fitted to them would run away. */
const LEAST_SEEN = 0.2;

/**
 * What a period is expected to show, as positions in a row of the table. Each flow has three, all over its own mean: what is seen
 * of it, and how that moves with the logarithm of its own rate and of the other's. Last is the share of the period with no bike.
 */
export const [TAKES, RETURNS, EMPTY] = [0, 3, 6];
const WIDTH = 7;

/** The place of a rate on the table's scale. That of a product is the sum of its factors'. */
export const stepsOf = (factor: number): number => STEPS * Math.log2(factor);

/**
 * A station's count as a birth-and-death process: riders come for bikes, and bring them back, at steady rates. A bike that comes
 * as another goes hides both, and a station may run out or fill between two snapshots.
 */
export class PeriodTable {
  /** It grows as rows are asked for. */
  rows = new Float32Array(1024 * WIDTH);
  private size = 0;
  /** For each pair of rates, near empty and near full: where its rows start, and the count from which the last stands for any more. */
  private readonly firsts = new Int32Array(2 * SPAN * SPAN).fill(-1);
  private readonly lasts = new Int32Array(2 * SPAN * SPAN);

  /** With `hides`, only the net change in the count is seen. */
  constructor(private readonly hides: boolean) {}

  /** Where its row starts. Only the nearer of the station's two limits is allowed for. */
  at(takeSteps: number, returnSteps: number, bikes: number, room: number): number {
    const takes = placeOf(takeSteps);
    const returns = placeOf(returnSteps);
    const key = 2 * (takes * SPAN + returns) + (bikes <= room ? 0 : 1);
    if (this.firsts[key] < 0) this.add(key, takes, returns, bikes <= room);
    return this.firsts[key] + WIDTH * Math.min(bikes, room, this.lasts[key]);
  }

  private add(key: number, takes: number, returns: number, isNearEmpty: boolean): void {
    // Free docks run out just as bikes do, with the two flows changed about.
    const added = isNearEmpty
      ? this.rowsAt(takes, returns)
      : this.rowsAt(returns, takes).map((row) => [...row.slice(RETURNS, EMPTY), ...row.slice(TAKES, RETURNS), 0]);
    if (this.size + WIDTH * added.length > this.rows.length) {
      const larger = new Float32Array(2 * this.rows.length);
      larger.set(this.rows);
      this.rows = larger;
    }
    this.rows.set(added.flat(), this.size);
    [this.firsts[key], this.lasts[key]] = [this.size, added.length - 1];
    this.size += WIDTH * added.length;
  }

  private rowsAt(takePlace: number, returnPlace: number): number[][] {
    const [takes, returns] = [takePlace, returnPlace].map((place) => 2 ** ((place + LEAST) / STEPS));
    return Array.from({ length: Math.ceil(takes + 3 * Math.sqrt(takes)) + 2 }, (_, bikes) => {
      const seenAt = (out: number, back: number): number[] => {
        const { fall, rise, empty } = evolve(bikes, out, back);
        const served = out * (1 - empty);
        if (!this.hides) return [served, back, empty];
        return [bikes && Math.max(fall, LEAST_SEEN * served), Math.max(rise, LEAST_SEEN * back), empty];
      };
      const [now, moreTakes, moreReturns] = [
        seenAt(takes, returns),
        seenAt(NUDGE * takes, returns),
        seenAt(takes, NUDGE * returns),
      ];
      const ofFlow = (k: number, mean: number, ...nudged: number[][]): number[] => [
        now[k] / mean,
        ...nudged.map((more) => (more[k] - now[k]) / (NUDGE - 1) / mean),
      ];
      return [...ofFlow(0, takes, moreTakes, moreReturns), ...ofFlow(1, returns, moreReturns, moreTakes), now[2]];
    });
  }
}

function placeOf(steps: number): number {
  return steps <= LEAST ? 0 : steps >= MOST ? SPAN - 1 : (steps - LEAST + 0.5) | 0;
}

/** The mean fall and rise in the count, and share of the time empty, by uniformisation: a Poisson number of riders, each of either kind. */
function evolve(bikes: number, takes: number, returns: number): { fall: number; rise: number; empty: number } {
  const riders = takes + returns;
  const [down, up] = [takes / riders, returns / riders];
  const most = Math.ceil(riders + 5 * Math.sqrt(riders)) + 3;
  const chances = new Array<number>(bikes + most + 3).fill(0);
  chances[bikes] = 1;
  let [fall, rise, empty, exactly, more] = [0, 0, 0, Math.exp(-riders), 1];
  for (let n = 0; n <= most; exactly *= riders / ++n) {
    more -= exactly;
    empty += (more / riders) * chances[0];
    const lowest = Math.max(bikes - n - 1, 0);
    let fromBelow = lowest === 0 ? down * chances[0] : 0;
    for (let held = lowest; held <= bikes + n + 1; held++) {
      const chance = chances[held];
      if (held < bikes) fall += exactly * chance * (bikes - held);
      else rise += exactly * chance * (held - bikes);
      chances[held] = fromBelow + down * chances[held + 1];
      fromBelow = up * chance;
    }
  }
  return { fall, rise, empty };
}
