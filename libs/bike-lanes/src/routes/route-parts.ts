import { worthOfPerceived } from '../model/cyclists.js';
import { groupBy, headOf, membersOf, PointIndex, streetOf, tailOf } from '@modeshare/network';
import type { Sections } from '../design/sections.js';
import type { Model } from '../model/model.js';
import type { BestRoutes } from './best-routes.js';
import { NO_PART, nodesAlong } from './existing-network.js';
import { cyclistsOf, type SampledJourneys } from './sampled-journeys.js';

/** Routes may end at junctions that are at least this far apart. */
const ENDS_APART_M = 300;

/** A stretch that some journeys' best routes have in common. */
export interface RoutePart {
  arcs: Int32Array;
  /** Today's cyclists whose best route would take all of it. */
  riders: number;
  /** It runs from one part of the existing network to another. */
  isLink: boolean;
  /** To first order: the cyclists that its streets' works would bring, and what they would take of the budget. */
  gain: number;
  cost: number;
}

export interface Setting {
  model: Model;
  sections: Sections;
  /** By street: what its works take of the budget. */
  streetCosts: Float64Array;
  /** By junction. */
  existing: Int32Array;
}

/**
 * The parts of the journeys' best routes: those between two main junctions that are long enough to be routes, and those of any length
 * that join two parts of the existing network.
 */
export function routeParts(setting: Setting, journeys: SampledJourneys, best: BestRoutes): RoutePart[] {
  const { model, sections, streetCosts, existing } = setting;
  const { streets } = model;
  const riders = cyclistsOf(journeys);
  const { flow, gain } = flowsOf(model, journeys, best, riders);
  const isEnd = mainJunctions(model, flow);
  const lengthsM = best.arcs.map((arcs) => runningTotals(arcs, (s) => streets[s].lengthM));
  const longestM = lengthsM.reduce((longest, own) => Math.max(longest, own[own.length - 1]), 0);
  // In a small town every journey is short.
  const shortestM = Math.min(model.assumed.minCorridorM, longestM / 2);

  const parts = new Map<number, RoutePart>();
  best.arcs.forEach((arcs, j) => {
    if (arcs.length === 0) return;
    const nodes = nodesAlong(streets, arcs);
    const [gains, costs] = [gain, streetCosts].map((ofStreet) => runningTotals(arcs, (s) => ofStreet[s]));
    const barred = runningTotals(arcs, (s) => Number(!sections.on(s)));
    const add = (from: number, to: number): void => {
      if (barred[to] > barred[from] || costs[to] <= costs[from]) return;
      const key = Math.min(nodes[from], nodes[to]) * existing.length + Math.max(nodes[from], nodes[to]);
      const known = parts.get(key);
      if (known) known.riders += riders[j];
      else
        parts.set(key, {
          arcs: arcs.subarray(from, to),
          riders: riders[j],
          isLink:
            existing[nodes[from]] !== existing[nodes[to]] && ![from, to].some((i) => existing[nodes[i]] === NO_PART),
          gain: gains[to] - gains[from],
          cost: costs[to] - costs[from],
        });
    };
    const isAtBarred = (i: number): boolean => barred[i] > barred[i - 1] !== barred[i + 1] > barred[i];
    const ends = [...nodes.keys()].filter((i) => isEnd[nodes[i]] || isAtBarred(i));
    for (const from of ends) for (const to of ends) if (lengthsM[j][to] - lengthsM[j][from] >= shortestM) add(from, to);
    const onExisting = [...nodes.keys()].filter((i) => existing[nodes[i]] !== NO_PART);
    onExisting.forEach((to, k) => {
      const from = onExisting[k - 1];
      if (k > 0 && existing[nodes[from]] !== existing[nodes[to]]) add(from, to);
    });
  });
  return [...parts.values()];
}

/** From the start of a route to each of its junctions. */
function runningTotals(arcs: Int32Array, ofStreet: (s: number) => number): Float64Array {
  const totals = new Float64Array(arcs.length + 1);
  for (let i = 0; i < arcs.length; i++) totals[i + 1] = totals[i] + ofStreet(streetOf(arcs[i]));
  return totals;
}

/** By street: the cyclists on their best routes, and the more that its works would bring them. */
function flowsOf(
  { streets, assumed }: Model,
  { odds, outsideM }: SampledJourneys,
  best: BestRoutes,
  riders: Float64Array,
): Record<'flow' | 'gain', Float64Array> {
  const [flow, gain] = [new Float64Array(streets.length), new Float64Array(streets.length)];
  best.arcs.forEach((arcs, j) => {
    const lengthM = arcs.reduce((all, arc) => all + streets[streetOf(arc)].lengthM, outsideM[j]);
    const perMinute =
      (riders[j] / (1 + odds[j])) * (worthOfPerceived(assumed) / ((lengthM * 60) / (1000 * assumed.cyclingSpeedKph)));
    for (const arc of arcs) {
      flow[streetOf(arc)] += riders[j];
      gain[streetOf(arc)] += perMinute * best.saved[arc];
    }
  });
  return { flow, gain };
}

/** By junction: 1 for those at which more cyclists join or leave a road than at any that was chosen near by. */
function mainJunctions({ junctions, streets }: Model, flow: Float64Array): Uint8Array {
  const arcs = new Int32Array(2 * streets.length)
    .map((_, arc) => arc)
    .filter((arc) => flow[streetOf(arc)] > 0 && headOf(streets, arc) !== tailOf(streets, arc));
  const leaving = groupBy(
    arcs.map((arc) => tailOf(streets, arc)),
    junctions.length,
  );
  const turning = Float64Array.from(junctions, (_, node) => {
    const [most = 0, next = 0, ...rest] = Array.from(membersOf(leaving, node), (k) => flow[streetOf(arcs[k])]).sort(
      (a, b) => b - a,
    );
    return rest.reduce((all, own) => all + own, most - next);
  });
  const ranked = [...turning.keys()].filter((node) => turning[node] > 0).sort((a, b) => turning[b] - turning[a]);
  const [isMain, isNearOne] = [new Uint8Array(junctions.length), new Uint8Array(ranked.length)];
  const index = ranked.length > 0 ? new PointIndex(ranked.map((node) => junctions[node].place)) : undefined;
  ranked.forEach((node, k) => {
    if (isNearOne[k]) return;
    isMain[node] = 1;
    for (const near of index?.near(junctions[node].place, ENDS_APART_M) ?? []) isNearOne[near] = 1;
  });
  return isMain;
}
