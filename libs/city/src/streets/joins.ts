import type { Foot } from '../matching/street-index.js';
import type { Position } from './arms.js';
import type { MapEditor, StreetFilter } from './corrections/map-editor.js';
import { SNAP_DISTANCE_M } from './match-drawn-lines.js';

export const isCycled: StreetFilter = ({ cycling, ferry }) => cycling !== 'none' && !ferry;

/** A cyclist can turn into it from the ground beside it. */
export const isAtGrade: StreetFilter = (street) =>
  isCycled(street) && !street.structure && street.roadClass !== 'motorway';

export function positionOf({ streets }: MapEditor, { street, share }: Foot): Position {
  return { street, alongM: share * streets[street].lengthM };
}

/** A junction for each position. A split changes a street's id and its delays, so an end within 20 m is taken instead. */
export function nodesAt(editor: MapEditor, positions: Position[]): number[] {
  const nodes = positions.map(() => 0);
  // The further cut comes first, since a street keeps its start.
  for (const k of [...positions.keys()].sort((a, b) => positions[b].alongM - positions[a].alongM)) {
    const { street, alongM } = positions[k];
    const { from, to, lengthM } = editor.streets[street];
    if (Math.min(alongM, lengthM - alongM) <= SNAP_DISTANCE_M) nodes[k] = alongM < lengthM / 2 ? from : to;
    else nodes[k] = editor.streets[editor.split(street, alongM)].from;
  }
  return nodes;
}
