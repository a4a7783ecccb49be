import { isMainRoad, strokes, type Edit } from '@modeshare/city';
import { twoWayVehicles } from '@modeshare/cycling';
import { membersOf, ShortestPaths, streetOf } from '@modeshare/network';
import { groupByKey } from '@modeshare/numerics';
import { linkOfArcs } from '@modeshare/traffic';
import type { Model } from '../model/model.js';
import { calmingOf, QUIET_VEHICLES, trafficToday } from './treatments.js';

/** A filter is proposed only where drivers can get round it in this many more minutes. */
const MOST_DETOUR_MINUTES = 3;

/** A run of minor streets that is busy only with the traffic that passes one of them. */
export interface RatRun {
  streets: number[];
  /** The filter, and any lower limits. */
  works: Edit[];
  /** What the way round the filter adds, in its worse direction. */
  detourMinutes: number;
}

/** Among some streets, the runs that one modal filter each would make quiet. Drivers keep a way round whichever are built. */
export function ratRuns(model: Model, among: number[]): RatRun[] {
  const { streets } = model;
  const { vehicles } = trafficToday(model);
  const tooBusy = among.filter((s) => {
    const { roadClass, driving, hasBuses, roundabout } = streets[s];
    const mayFilter = driving !== 'none' && !isMainRoad(roadClass) && !hasBuses && !roundabout;
    return mayFilter && twoWayVehicles(streets[s], vehicles[s]) >= QUIET_VEHICLES && !calmingOf(model, s, vehicles[s]);
  });
  const runs = strokes(streets, tooBusy).map((arcs) => arcs.map(streetOf));
  const filters = runs.map((run) => run.reduce((busiest, s) => (vehicles[s] > vehicles[busiest] ? s : busiest)));
  const [left, detours] = [trafficLeft(model, runs, filters), detoursRound(model, filters)];
  return runs.flatMap((run, k) => {
    const calming = run.map((s) => calmingOf(model, s, left[s] / model.assumed.peakShareOfDay));
    if (detours[k] > MOST_DETOUR_MINUTES || calming.includes(undefined)) return [];
    const works: Edit[] = [{ treatment: 'filter', street: filters[k] }, ...calming.flatMap((edits) => edits ?? [])];
    return { streets: run, works, detourMinutes: detours[k] };
  });
}

/** By street of each run: the peak hour's vehicles that do not pass its filter. It is a select link analysis of today's routes. */
function trafficLeft({ streets, driving, today }: Model, runs: number[][], filters: number[]): Float64Array {
  const runOf = new Map(runs.flatMap((run, k) => run.map((s): [number, number] => [s, k])));
  const onLink = Array.from(driving.roads.from, (_, link) =>
    Array.from(membersOf(driving.arcsOfLink, link), streetOf).filter((s) => runOf.has(s)),
  );
  const left = new Float64Array(streets.length);
  const { firstLink, links, flow } = today.routes;
  flow.forEach((drivers, route) => {
    const passed: number[] = [];
    for (let i = firstLink[route]; i < firstLink[route + 1]; i++)
      if (onLink[links[i]].length > 0) passed.push(...onLink[links[i]]);
    for (const s of passed) if (!passed.includes(filters[runOf.get(s) ?? 0])) left[s] += drivers;
  });
  return left;
}

/** By filter, with all of them closed at once. */
function detoursRound({ streets, driving, today }: Model, filters: number[]): number[] {
  if (filters.length === 0) return [];
  const { from, to, original } = driving.roads;
  const linkOf = linkOfArcs(driving, streets.length);
  const wholeOf = (link: number): number => original?.[link] ?? link;
  const copies = groupByKey(from.keys(), wholeOf);
  const closed = filters.map((s) =>
    [linkOf[2 * s], linkOf[2 * s + 1]].flatMap((link) => copies.get(wholeOf(link)) ?? []),
  );
  const costs = today.linkCost.slice();
  for (const link of closed.flat()) costs[link] = Infinity;
  const paths = new ShortestPaths(driving.roads);
  paths.setCosts(costs);
  const detourOf = (link: number): number => {
    paths.setOrigin(from[link]);
    return paths.costTo(to[link]) - today.linkCost[link];
  };
  return closed.map((links) => Math.max(0, ...links.map(detourOf)));
}
