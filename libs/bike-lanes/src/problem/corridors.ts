import {
  isBusy,
  hasCycleFacility,
  laneObstacle,
  lengthOf,
  SHORT_GAP_M,
  strokes,
  tracksOn,
  type Scheme,
  type Street,
} from '@modeshare/city';
import { headOf, streetOf, tailOf } from '@modeshare/network';
import type { Model } from '../model/model.js';

/** The streets on which a lane is both needed and possible. */
export function candidateStreets({ streets, assumed }: Model): number[] {
  return [...streets.keys()].filter(
    (s) => isBusy(streets[s]) && !streets[s].roundabout && !laneObstacle(streets[s], assumed),
  );
}

/** The busy streets along which a lane can run on: the candidates, existing lanes, and short gaps between them. */
export function throughStreets(model: Model, candidates: ReadonlySet<number>): number[] {
  const carriesOn = (street: Street): boolean =>
    isBusy(street) && (hasCycleFacility(street) || street.lengthM <= SHORT_GAP_M);
  return [...model.streets.keys()].filter((s) => candidates.has(s) || carriesOn(model.streets[s]));
}

/** Less than `minCorridorM` in a town whose `ways`, each a list of streets, are all short. */
export function shortestCorridorM({ streets, assumed }: Model, ways: number[][]): number {
  const longestM = ways.reduce((longest, way) => Math.max(longest, lengthOf(streets, way)), 0);
  return Math.min(assumed.minCorridorM, longestM / 2);
}

/** Cuts the main roads, at their junctions with each other, into corridors that share no street. */
export function findCorridors(model: Model, barred: ReadonlySet<number> = new Set()): Scheme[] {
  const { streets } = model;
  const candidates = new Set(candidateStreets(model).filter((s) => !barred.has(s)));
  const through = throughStreets(model, candidates);
  const roadsAt = new Map<number, number>();
  for (const node of through.flatMap((s) => [streets[s].from, streets[s].to])) {
    roadsAt.set(node, (roadsAt.get(node) ?? 0) + 1);
  }

  const roads = strokes(streets, through);
  const ways = roads.map((road) => road.map(streetOf));
  const shortestM = shortestCorridorM(model, ways);
  const stretches = roads
    .filter((road) => lengthOf(streets, road.map(streetOf)) >= shortestM)
    .flatMap((road) => cut(streets, road, shortestM, (node) => (roadsAt.get(node) ?? 0) > 2));

  // A short road that leaves a stretch and comes back to it is its other carriageway, or the far side of an island.
  const stretchesAt = new Map<number, number[][]>();
  for (const stretch of stretches) {
    for (const node of [tailOf(streets, stretch[0]), ...stretch.map((arc) => headOf(streets, arc))]) {
      stretchesAt.set(node, [...(stretchesAt.get(node) ?? []), stretch]);
    }
  }
  for (const road of roads.filter((short) => lengthOf(streets, short.map(streetOf)) < shortestM)) {
    const atEnd = stretchesAt.get(headOf(streets, road[road.length - 1]));
    stretchesAt
      .get(tailOf(streets, road[0]))
      ?.find((stretch) => atEnd?.includes(stretch))
      ?.push(...road);
  }

  // Lanes go only where some cycling route runs (Liu, Siddiq and Zhang 2024, eq. 19b). Elsewhere they could add
  // cyclists only by slowing cars.
  const ridden = new Set(model.cycling.arcs.members.map(streetOf));
  return stretches
    .map((stretch) => stretch.map(streetOf).filter((s) => candidates.has(s)))
    .filter((own) => lengthOf(streets, own) > 0 && own.some((s) => ridden.has(s)))
    .map(tracksOn);
}

/** Stretches of at least `shortestM`, ending at main junctions, or at any junction where those are far apart. */
function cut(streets: Street[], road: number[], shortestM: number, isMain: (node: number) => boolean): number[][] {
  const stretches: number[][] = [[]];
  let sinceCutM = 0;
  let remainingM = lengthOf(streets, road.map(streetOf));
  road.forEach((arc, i) => {
    stretches[stretches.length - 1].push(arc);
    sinceCutM += streets[streetOf(arc)].lengthM;
    remainingM -= streets[streetOf(arc)].lengthM;
    const farEnough = sinceCutM >= (isMain(headOf(streets, arc)) ? shortestM : 2 * shortestM);
    if (farEnough && remainingM >= shortestM && i < road.length - 1) {
      stretches.push([]);
      sinceCutM = 0;
    }
  });
  return stretches;
}
