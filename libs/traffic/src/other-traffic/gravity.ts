import type { City } from '@modeshare/city';
import { sum } from '@modeshare/numerics';
import type { Flow, Router } from './router.js';

/** Its multiples spread evenly between whole numbers, so neighbouring origins draw different destinations. */
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** Shares vehicles among a city's trip ends by their weights, and less with each `decayMinutes` of driving. */
export interface Gravity {
  router: Router;
  tripEnds: City['tripEnds'];
  decayMinutes: number;
  /** The vehicles that each pair that is drawn stands for. */
  each: number;
}

/** From some places to the trip ends. */
export function toTripEnds(
  { router, tripEnds, decayMinutes, each }: Gravity,
  origins: { node: number; vehicles: number }[],
): Flow[] {
  return origins.flatMap(({ node, vehicles }, turn) => {
    if (!(vehicles > 0)) return [];
    const minutes = router.minutesToTripEnds(node);
    const weights = tripEnds.map((end, k) =>
      end.node === node ? 0 : end.arrivals * Math.exp(-minutes[k] / decayMinutes),
    );
    return router.flowsFrom(
      node,
      drawn(weights, vehicles / each, turn).map(([k, share]) => [tripEnds[k].node, share * vehicles]),
    );
  });
}

/** From the trip ends to some places. */
export function fromTripEnds(
  { router, tripEnds, decayMinutes, each }: Gravity,
  destinations: { node: number; vehicles: number }[],
): Flow[] {
  const minutes = destinations.length > 0 ? tripEnds.map(({ node }) => router.minutesFrom(node, destinations)) : [];
  const wanted = tripEnds.map((): [number, number][] => []);
  destinations.forEach(({ node, vehicles }, d) => {
    const weights = tripEnds.map((end, k) =>
      end.node === node ? 0 : end.departures * Math.exp(-minutes[k][d] / decayMinutes),
    );
    for (const [k, share] of drawn(weights, vehicles / each, d)) wanted[k].push([node, share * vehicles]);
  });
  return tripEnds.flatMap(({ node }, k) => router.flowsFrom(node, wanted[k]));
}

/** A systematic sample: about `wanted` draws at equal steps of weight. Gives positions, each with its share of the draws. */
function drawn(weights: number[], wanted: number, turn: number): [position: number, share: number][] {
  const draws = Math.ceil(wanted);
  const [step, offset] = [sum(weights) / draws, (turn * GOLDEN_RATIO) % 1];
  const shares: [number, number][] = [];
  for (let position = 0, passed = 0, made = 0; position < weights.length; position++) {
    const due = Math.min(draws, Math.ceil((passed += weights[position]) / step - offset));
    if (!(due > made)) continue;
    shares.push([position, (due - made) / draws]);
    made = due;
  }
  return shares;
}
