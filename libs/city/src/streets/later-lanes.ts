// The streets of an earlier year, from a map that may already show what was built since.
import { note, type Notice } from '@modeshare/diagnostics';
import { km, LANE_KINDS, type ExistingLane, type LaneKind } from './existing-lanes.js';
import { overlayOn } from './match-drawn-lines.js';
import { lengthOf, type Street, type StreetMap } from './street-map.js';
import { withTrails } from './trails.js';

/** A lane that the city does not have yet. */
export interface LaterLane extends ExistingLane {
  kind: LaneKind;
  year: number;
  /** It is a trail or a path, and takes no width from a road that it runs beside. */
  isOffRoad: boolean;
}

/** Finds the streets that some lanes of one kind lie along. A track that the network has as a path is not the road's as well. */
export function laneMatcher(streets: Street[]): (lanes: ExistingLane[], kind: LaneKind) => number[] {
  const [onRoads, onAny] = [overlayOn(streets), overlayOn(streets.map((street) => ({ ...street, driving: 'both' })))];
  return (lanes, kind) => (kind === 'track' ? onAny : onRoads)(lanes).under;
}

function withoutKind(street: Street, kind: LaneKind): Street {
  if (kind === 'cycle street') return street.isCycleStreet ? { ...street, isCycleStreet: false } : street;
  const { facilities, busLanes, cycleway, driving } = street;
  const cycling = kind.startsWith('contraflow') && street.cycling === 'both' ? driving : street.cycling;
  const losesBusLanes = kind === 'bus lane' && busLanes !== undefined;
  if (cycleway === 'none' && !facilities && cycling === street.cycling && !losesBusLanes) return street;
  return { ...street, cycling, cycleway: 'none', facilities: undefined, ...(losesBusLanes && { busLanes: undefined }) };
}

/** Takes the later lanes off the roads that have them, and notes the year of each path that is one, but for those of `existing`. */
export function withoutLaterLanes(
  map: StreetMap,
  later: LaterLane[] = [],
  existing: ExistingLane[] = [],
): { map: StreetMap; notices: Notice[] } {
  if (later.length === 0) return { map, notices: [] };
  const streets = [...map.streets];
  const streetsUnder = laneMatcher(map.streets);
  const isPath = (s: number): boolean => streets[s].roadClass === 'path';
  for (const kind of LANE_KINDS) {
    const lanes = later.filter((lane) => lane.kind === kind);
    for (const s of streetsUnder(lanes, kind)) if (!isPath(s)) streets[s] = withoutKind(streets[s], kind);
  }

  const wasThere = new Set(streetsUnder(existing, 'track'));
  const tracks = later.filter(({ kind }) => kind === 'track');
  // A path that was built in stages opens once half of it is there.
  for (const year of [...new Set(tracks.map(({ year }) => year))].sort((a, b) => a - b)) {
    const built = tracks.filter((track) => track.year <= year);
    for (const s of streetsUnder(built, 'track'))
      if (isPath(s) && !wasThere.has(s) && !streets[s].opens) streets[s] = { ...streets[s], opens: year };
  }

  const changed = [...streets.keys()].filter((s) => streets[s] !== map.streets[s]);
  const [pathsM, allM] = [changed.filter(isPath), changed].map((some) => lengthOf(streets, some));
  const message =
    `The network shows lanes that opened later. For the earlier year they are taken off ${km(allM - pathsM)} of ` +
    `streets, and ${km(pathsM)} of paths are closed.`;
  return { map: { ...map, streets }, notices: changed.length > 0 ? [note('later-lanes', message)] : [] };
}

/** Adds the later tracks that lie away from the streets, each with its year. */
export function withLaterTrails(map: StreetMap, later: LaterLane[] = []): StreetMap {
  const tracks = later.filter(({ kind }) => kind === 'track').sort((a, b) => a.year - b.year);
  const lines = tracks.map(({ line }) => line);
  return lines.length > 0 ? withTrails(map, lines, (t) => ({ id: `later-${t + 1}`, opens: tracks[t].year })).map : map;
}

/** A scheme's `path` edit opens them. */
export function withLaterPathsClosed(map: StreetMap): StreetMap {
  return { ...map, streets: map.streets.map((street) => (street.opens ? { ...street, cycling: 'none' } : street)) };
}
