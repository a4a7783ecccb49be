import {
  editedStreets,
  lengthOf,
  SHORT_GAP_M,
  stretchesAlong,
  strokes,
  type Scheme,
  type Street,
  type Stretch,
} from '@modeshare/city';
import { PointIndex, streetOf } from '@modeshare/network';
import type { Model } from '../model/model.js';
import { candidateStreets, throughStreets } from '../problem/corridors.js';

/** A stretch shorter than this is a part of the corridor that it touches, whatever its name. */
const STUB_M = 250;
/** A street with less than this share of a corridor is left out of its name. */
const NAMED_SHARE = 0.1;

/** A part of a scheme that a reader would take for one piece of work. */
export interface Corridor {
  name: string;
  /** In order along it. */
  scheme: Scheme;
  /** The streets within it that have a lane already, or cannot have one. */
  gaps: number[];
}

/** Cuts a scheme into continuous corridors, from the streets alone, so that it reads the same however it was made. */
export function corridorsOf(model: Model, scheme: Scheme): Corridor[] {
  const { streets } = model;
  const edited = new Set(editedStreets(scheme));
  const editOf = new Map(scheme.map((edit) => [edit.street, edit]));
  const through = throughStreets(model, new Set([...candidateStreets(model), ...edited]));
  const stretches = strokes(streets, through).flatMap((road) => stretchesAlong(streets, road.map(streetOf), edited));
  return mergeNeighbours(streets, stretches).map(({ treated, gaps }) => ({
    name: nameOf(streets, treated),
    scheme: treated.flatMap((s) => editOf.get(s) ?? []),
    gaps,
  }));
}

/** Joins the two carriageways of a road, the parts of a road on either side of a roundabout, and stubs. */
function mergeNeighbours(streets: Street[], stretches: Stretch[]): Stretch[] {
  const sorted = stretches.toSorted((a, b) => lengthOf(streets, b.treated) - lengthOf(streets, a.treated));
  const merged: (Stretch & { places: PointIndex[] })[] = [];
  for (const stretch of sorted) {
    const points = stretch.treated.flatMap((s) => streets[s].line);
    const [name] = namesByLength(streets, stretch.treated);
    const host = merged.find(
      (other) =>
        (lengthOf(streets, stretch.treated) < STUB_M || other.treated.some((s) => name && streets[s].name === name)) &&
        other.places.some((index) => points.some((point) => index.near(point, SHORT_GAP_M, 1).length > 0)),
    );
    const into = host ?? { treated: [], gaps: [], places: [] };
    if (!host) merged.push(into);
    into.treated.push(...stretch.treated);
    into.gaps.push(...stretch.gaps);
    into.places.push(new PointIndex(points));
  }
  return merged;
}

/** Its three longest streets, in order along it. */
function nameOf(streets: Street[], treated: number[]): string {
  const main = namesByLength(streets, treated, NAMED_SHARE).slice(0, 3);
  const names = main.length > 0 ? main : namesByLength(streets, treated).slice(0, 3);
  const inOrder = [...new Set(treated.map((s) => streets[s].name))].filter((name) => names.includes(name));
  return (
    inOrder.join(' – ') ||
    (streets[treated[0]].roadClass === 'path' ? 'Unnamed path' : `Unnamed ${streets[treated[0]].roadClass} road`)
  );
}

function namesByLength(streets: Street[], treated: number[], leastShare = 0): string[] {
  const lengths = new Map<string, number>();
  for (const { name, lengthM } of treated.map((s) => streets[s])) {
    if (name) lengths.set(name, (lengths.get(name) ?? 0) + lengthM);
  }
  const leastM = leastShare * lengthOf(streets, treated);
  return [...lengths]
    .filter(([, lengthM]) => lengthM >= leastM)
    .sort((a, b) => b[1] - a[1])
    .map(([name]) => name);
}
