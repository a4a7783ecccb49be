import {
  madeOneWay,
  openToCycling,
  withBusLanes,
  withCycleLanes,
  withRoom,
  type Room,
} from './schemes/street-edits.js';
import { lengthOf, type Junction, type Street, type StreetMap } from './streets/street-map.js';

/** What a planner can draw, in the order in which it is applied: a street's directions come before the lanes that serve them. */
export const TREATMENTS = [
  'path',
  'one-way',
  'contraflow',
  'bus-lane',
  'lane',
  'track',
  'filter',
  'speed-limit',
  'crossing',
] as const;
export type Treatment = (typeof TREATMENTS)[number];

/**
 * One change to a street, which is given by its position. A `track` is the new lane of Liu, Siddiq and Zhang 2024, and a
 * `filter` closes the street to through motor traffic. A `crossing` is across its street, and protects its junctions.
 * A `new-street` only gives a street its position, with the junctions at its start and end: a path stays closed until its
 * `path` edit, so that streets can have the same numbers before and after.
 */
export type Edit =
  | ({ treatment: 'track' | 'lane'; street: number } & Room)
  | { treatment: 'bus-lane' | 'filter' | 'contraflow' | 'path'; street: number }
  | { treatment: 'speed-limit'; street: number; speedKph: number }
  | { treatment: 'one-way'; street: number; direction: 'forward' | 'backward' }
  | { treatment: 'crossing'; street: number; junctions: number[] }
  | { treatment: 'new-street'; street: number; added: Street; ends: [Junction, Junction] };

/** What a planner draws, or the optimiser proposes. */
export type Scheme = readonly Edit[];

const ORDER: readonly Edit['treatment'][] = ['new-street', ...TREATMENTS];
const BUILT: readonly Edit['treatment'][] = ['track', 'lane', 'bus-lane', 'path'];

const byTreatment = (a: Edit, b: Edit): number => ORDER.indexOf(a.treatment) - ORDER.indexOf(b.treatment);

/** The streets and junctions as they would be. What no edit touches is shared with the base, which stays as it is. */
export function applyScheme(base: StreetMap, scheme: Scheme): StreetMap {
  const streets = [...base.streets];
  const junctions = editedJunctions(base.junctions, scheme);
  for (const edit of scheme.toSorted(byTreatment))
    streets[edit.street] = applyEdit(streets[edit.street], edit, junctions);
  if (scheme.some(({ treatment }) => treatment === 'one-way' || treatment === 'contraflow')) {
    streets.forEach((part, s) => {
      const { cycling } = streets[part.partOf ?? s];
      if (cycling !== part.cycling) streets[s] = { ...part, cycling };
    });
  }
  return { junctions, streets, bannedTurns: base.bannedTurns, drivingSide: base.drivingSide };
}

function editedJunctions(base: Junction[], scheme: Scheme): Junction[] {
  const [newStreets, crossings] = [editsOf(scheme, 'new-street'), editsOf(scheme, 'crossing')];
  if (newStreets.length + crossings.length === 0) return base;
  const junctions = [...base];
  for (const { added, ends } of newStreets) {
    junctions[added.from] ??= ends[0];
    junctions[added.to] ??= ends[1];
  }
  for (const node of crossings.flatMap((crossing) => crossing.junctions))
    junctions[node] = { ...junctions[node], isProtected: true };
  return junctions;
}

/** What an edit makes of its street. */
export function applyEdit(street: Street, edit: Edit, junctions: Junction[]): Street {
  switch (edit.treatment) {
    case 'new-street':
      return street ?? edit.added;
    case 'path':
    case 'contraflow':
      return openToCycling(street);
    case 'one-way':
      return madeOneWay(street, edit.direction);
    case 'bus-lane':
      return withBusLanes(street);
    case 'lane':
    case 'track':
      return withRoom(withCycleLanes(street, edit.treatment), edit);
    case 'filter':
      return { ...street, isFiltered: true };
    case 'speed-limit':
      return { ...street, speedKph: edit.speedKph };
    case 'crossing':
      if (edit.junctions.some((node) => junctions[node].control === 'signal')) return street;
      return { ...street, newCrossings: (street.newCrossings ?? 0) + 1 };
  }
}

export function tracksOn(streets: Iterable<number>): Scheme {
  return Array.from(streets, (street) => ({ treatment: 'track', street }));
}

export function editsOf<T extends Edit['treatment']>(scheme: Scheme, treatment: T): (Edit & { treatment: T })[] {
  return scheme.filter((edit): edit is Edit & { treatment: T } => edit.treatment === treatment);
}

/** It is a track, a lane, a bus lane or a path. */
export function isBuiltEdit({ treatment }: Edit): boolean {
  return BUILT.includes(treatment);
}

/** Its tracks, lanes, bus lanes and paths. A street with several of them comes once, with the best for cyclists. */
export function builtEdits(scheme: Scheme): Scheme {
  const built = scheme.filter(isBuiltEdit);
  const best = new Map(built.toSorted(byTreatment).map((edit) => [edit.street, edit]));
  return built.filter((edit) => best.get(edit.street) === edit);
}

/** It tells the edits of one scheme apart, even once they have been stored and read again. */
export function keyOfEdit(edit: Edit): string {
  return `${edit.treatment} ${edit.street} ${edit.treatment === 'crossing' ? edit.junctions[0] : ''}`;
}

/** The positions of the streets that it edits, in its order. */
export function editedStreets(scheme: Scheme): number[] {
  return scheme.map(({ street }) => street);
}

/**
 * In order of their streets, and a new street before what is done to it, so that a scheme is the same however it was put
 * together. They must share no edit.
 */
export function mergeSchemes(schemes: readonly Scheme[]): Scheme {
  return schemes
    .flat()
    .sort((a, b) => a.street - b.street || byTreatment(a, b) || keyOfEdit(a).localeCompare(keyOfEdit(b)));
}

/** Of what it builds. The streets may lack its new ones. */
export function schemeLengthM(streets: readonly Street[], scheme: Scheme): number {
  const added = editsOf(scheme, 'new-street');
  const all = added.length > 0 ? applyScheme({ junctions: [], streets: [...streets] }, added).streets : streets;
  return lengthOf(all, editedStreets(builtEdits(scheme)));
}
