import type { Seen } from './totals.js';

/** Beyond this, the counts say too little of what they hide. */
const MAX_FACTOR = 3;

/**
 * For each station and window, true departures over the falls in its count. A bike that comes as another goes hides
 * both. If bikes come and go independently, at steady rates, the mean fall and the mean rise say how many did.
 */
export function hiddenFactors({ hours, trips, arrivals }: Seen, periodMinutes: number): Float64Array {
  return trips.map((falls, at) => {
    if (falls === 0) return 1;
    const periods = (60 * hours[at]) / periodMinutes;
    const [fall, rise] = [falls / periods, arrivals[at] / periods];
    let hidden = 0;
    for (let before = -1; hidden - before > 1e-6 * fall && hidden < (MAX_FACTOR - 1) * fall;) {
      [before, hidden] = [hidden, meanOfLesser(fall + hidden, rise + hidden)];
    }
    return Math.min(1 + hidden / fall, MAX_FACTOR);
  });
}

/** E min(A, B) = Σ P(A > k) P(B > k), for Poisson counts with these means. */
function meanOfLesser(a: number, b: number): number {
  let [chanceA, chanceB, aboveA, aboveB, mean] = [Math.exp(-a), Math.exp(-b), 1, 1, 0];
  for (let k = 1; aboveA * aboveB > 1e-12 && k < 1000; k++) {
    mean += (aboveA -= chanceA) * (aboveB -= chanceB);
    chanceA *= a / k;
    chanceB *= b / k;
  }
  return mean;
}
