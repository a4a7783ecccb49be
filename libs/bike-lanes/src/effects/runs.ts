import { lengthOf, strokes, type Street } from '@modeshare/city';
import { PointIndex, streetOf } from '@modeshare/network';
import type { Model } from '../model/model.js';
import { SHORT_GAP_M, stretchesAlong, type JoinedLanes } from '../model/stretches.js';
import { candidateStreets, throughStreets } from '../search/corridors.js';

/** A run shorter than this is a part of the run that it touches, whatever its name. */
const STUB_M = 250;
/** A street with less than this share of a run is left out of its name. */
const NAMED_SHARE = 0.1;

/** New lanes that a reader would take for one scheme. */
export interface Run extends JoinedLanes {
  name: string;
}

/** Gathers new lanes into continuous runs, from the streets alone, so that a plan reads the same however it was made. */
export function runsOf(model: Model, lanes: ReadonlySet<number>): Run[] {
  const { streets } = model;
  const through = throughStreets(model, new Set([...candidateStreets(model), ...lanes]));
  const runs = strokes(streets, through).flatMap((road) => stretchesAlong(streets, road.map(streetOf), lanes));
  return mergeNeighbours(streets, runs).map((run) => ({ ...run, name: nameOf(streets, run.lanes) }));
}

/** Joins the two carriageways of a road, the parts of a road on either side of a roundabout, and stubs. */
function mergeNeighbours(streets: Street[], runs: JoinedLanes[]): JoinedLanes[] {
  const sorted = runs.toSorted((a, b) => lengthOf(streets, b.lanes) - lengthOf(streets, a.lanes));
  const merged: (JoinedLanes & { places: PointIndex[] })[] = [];
  for (const run of sorted) {
    const points = run.lanes.flatMap((s) => streets[s].line);
    const [name] = namesByLength(streets, run.lanes);
    const host = merged.find(
      (other) =>
        (lengthOf(streets, run.lanes) < STUB_M || other.lanes.some((s) => name && streets[s].name === name)) &&
        other.places.some((index) => points.some((point) => index.near(point, SHORT_GAP_M, 1).length > 0)),
    );
    const into = host ?? { lanes: [], gaps: [], places: [] };
    if (!host) merged.push(into);
    into.lanes.push(...run.lanes);
    into.gaps.push(...run.gaps);
    into.places.push(new PointIndex(points));
  }
  return merged.map(({ lanes, gaps }) => ({ lanes, gaps }));
}

/** Its three longest streets, in order along it. */
function nameOf(streets: Street[], lanes: number[]): string {
  const main = namesByLength(streets, lanes, NAMED_SHARE).slice(0, 3);
  const names = main.length > 0 ? main : namesByLength(streets, lanes).slice(0, 3);
  const inOrder = [...new Set(lanes.map((s) => streets[s].name))].filter((name) => names.includes(name));
  return inOrder.join(' – ') || `Unnamed ${streets[lanes[0]].roadClass} road`;
}

function namesByLength(streets: Street[], lanes: number[], leastShare = 0): string[] {
  const lengths = new Map<string, number>();
  for (const { name, lengthM } of lanes.map((s) => streets[s])) {
    if (name) lengths.set(name, (lengths.get(name) ?? 0) + lengthM);
  }
  const leastM = leastShare * lengthOf(streets, lanes);
  return [...lengths]
    .filter(([, lengthM]) => lengthM >= leastM)
    .sort((a, b) => b[1] - a[1])
    .map(([name]) => name);
}
