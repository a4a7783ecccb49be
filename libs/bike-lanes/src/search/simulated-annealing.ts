import { sum, type Random } from '@modeshare/numerics';
import type { SearchCandidate, Selection } from './search-candidates.js';
import type { CyclistsSurrogate, DelaySurrogate } from './surrogate.js';

const MOVES_PER_OPTION = 120;
/** The range that the first temperature is drawn from, and the last, as shares of what a typical option is worth. */
const HOT = [0.1, 2] as const;
const COLD = 0.005;
/** The first and last price of a delay one point over the cap, in the same unit. */
const MILD = 0.05;
const STRICT = 5;
/** Sums of many small changes do not come back to exactly 0. */
const ROUNDING = 1e-9;

export interface Neighbourhood {
  options: SearchCandidate[];
  centre: Selection;
  /** How many options may differ from the centre. */
  radius: number;
  budget: number;
  /** The cyclists of the best plan so far. */
  toBeat: number;
  cyclists: CyclistsSurrogate;
  delays: DelaySurrogate;
  isTried(selection: Selection): boolean;
}

/**
 * The untried selection that looks best on the surrogates, by simulated annealing over adds, drops and swaps. That is
 * the one with most cyclists within the cap. If none there beats the best so far, it is the one that comes nearest to
 * doing so, over the cap or under the best, since the surrogates may be wrong about either.
 */
export function propose(around: Neighbourhood, random: Random): Selection | undefined {
  const { options, centre, radius, budget, toBeat, cyclists, delays } = around;
  const selection = centre.slice();
  const built = [...selection.keys()].filter((c) => selection[c]);
  let spent = sum(built.map((c) => options[c].cost));
  let distance = 0;
  const signOf = (c: number): number => (selection[c] ? -1 : 1);
  const pick = (count: number): number => Math.floor(random() * count);

  const worth = options.map((_, c) => {
    const before = cyclists.total;
    cyclists.flip(c, signOf(c));
    const change = cyclists.total - before;
    cyclists.flip(c, -signOf(c));
    return change * signOf(c);
  });
  const unit = sum(worth.map(Math.abs)) / options.length || 1;

  // How a miss of the cap weighs against a miss of the best is not known, so each proposal draws its own rate.
  const missPrice = 100 * unit * 1e-3 ** random();
  const hot = HOT[0] * (HOT[1] / HOT[0]) ** random();
  let best: Selection | undefined;
  let bestPromise = -Infinity;
  const moves = MOVES_PER_OPTION * options.length;
  for (let move = 0; move < moves; move++) {
    // Add one option, dropping others until it fits and sometimes one more; or just drop one.
    const first = random() < 0.85 || built.length === 0 ? pick(options.length) : built[pick(built.length)];
    const flips = [first];
    let nextSpent = spent + signOf(first) * options[first].cost;
    for (let tries = 0; tries < 4 && built.length > 0 && (nextSpent > budget || random() < 0.2); tries++) {
      const dropped = built[pick(built.length)];
      if (flips.includes(dropped)) continue;
      flips.push(dropped);
      nextSpent -= options[dropped].cost;
    }
    const nextDistance = distance + sum(flips.map((c) => (selection[c] === centre[c] ? 1 : -1)));
    if (nextSpent > budget || nextDistance > radius) continue;

    const progress = move / moves;
    const price = 100 * unit * MILD * (STRICT / MILD) ** progress;
    const allowedLoss = -unit * hot * (COLD / hot) ** progress * Math.log(1 - random());
    const hopeless = sum(flips.map((c) => signOf(c) * worth[c])) + price * delays.excess < -allowedLoss - unit / 2;
    if (hopeless) continue;

    const score = cyclists.total - price * delays.excess;
    const apply = (direction: number): void => {
      for (const c of flips) {
        cyclists.flip(c, direction * signOf(c));
        delays.flip(c, direction * signOf(c));
      }
    };
    apply(1);
    const promise =
      delays.excess > ROUNDING ? Math.min(cyclists.total, toBeat) - missPrice * delays.excess : cyclists.total;
    if (promise > bestPromise) {
      const seen = selection.map((isBuilt, c) => (flips.includes(c) ? 1 - isBuilt : isBuilt));
      if (!around.isTried(seen)) [best, bestPromise] = [seen, promise];
    }
    if (cyclists.total - price * delays.excess < score - allowedLoss) {
      apply(-1);
      continue;
    }
    for (const c of flips) {
      if (selection[c]) built.splice(built.indexOf(c), 1);
      else built.push(c);
      selection[c] ^= 1;
    }
    [spent, distance] = [nextSpent, nextDistance];
  }
  return best;
}

/** The options in their order, passing over those that do not fit. */
export function firstWithin(options: SearchCandidate[], budget: number): Selection {
  return Uint8Array.from(options, ({ cost }) => {
    if (cost > budget) return 0;
    budget -= cost;
    return 1;
  });
}
