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
import { nameByStreets, namesByLength } from '../routes/names.js';

/** A stretch shorter than this is a part of the corridor that it touches, whatever its name. */
const STUB_M = 250;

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
    name: nameByStreets(streets, treated),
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
