import { InputError, note, warning, type Notice } from '@modeshare/diagnostics';
import { lineLengthM, type LonLat } from '@modeshare/network';
import { sum } from '@modeshare/numerics';
import { lengthOf, type StreetMap } from './street-map.js';
import { overlayOn, SNAP_DISTANCE_M } from './match-drawn-lines.js';

export const LANE_KINDS = ['track', 'contraflow track', 'lane', 'contraflow lane', 'bus lane', 'cycle street'] as const;
export type LaneKind = (typeof LANE_KINDS)[number];

/** A line along which a city already has provision for cycling. */
export interface ExistingLane {
  line: LonLat[];
  /** What it is to the paper's model. */
  cycleway: 'none' | 'lane' | 'track';
  /** What it is to the full model. Without it, `cycleway` holds. */
  kind?: LaneKind | 'none';
}

/** Trails through parks lie along no street, but more than this share of a layer is worth a warning. */
export const STRAY_SHARE = 0.2;

export const km = (metres: number): string => `${(metres / 1000).toFixed(1)} km`;

export const elsewhere = (): InputError =>
  new InputError(
    `None of the existing lanes runs along a street of the network, within ${SNAP_DISTANCE_M} m. ` +
      'Are they of the same place, and in the projection that the file declares?',
  );

/** For the paper's model: gives a lane or a track to each street that the lines run along, and that has neither. */
export function withExistingLanes(
  map: StreetMap,
  given: ExistingLane[] | undefined,
): { map: StreetMap; notices: Notice[] } {
  if (!given || map.streets.every(({ driving }) => driving === 'none')) return { map, notices: [] };
  const lanes = given.filter(({ cycleway }) => cycleway !== 'none');
  if (lanes.length === 0) throw new InputError("None of the existing lanes is a lane or a track to the paper's model.");
  const streetsUnder = overlayOn(map.streets);
  const { under, strayM } = streetsUnder(lanes);
  if (under.length === 0) throw elsewhere();
  const tracks = new Set(streetsUnder(lanes.filter(({ cycleway }) => cycleway === 'track')).under);
  const open = under.filter((s) => map.streets[s].cycling !== 'none');
  const added = open.filter((s) => map.streets[s].cycleway === 'none');
  const streets = [...map.streets];
  for (const s of added) streets[s] = { ...streets[s], cycleway: tracks.has(s) ? 'track' : 'lane' };

  const drawnM = sum(lanes.map(({ line }) => lineLengthM(line)));
  const [underM, openM, addedM] = [under, open, added].map((some) => lengthOf(streets, some));
  const message =
    `The ${km(drawnM)} of existing lanes give a lane or track to ${km(addedM)} of streets; ${km(openM - addedM)} had ` +
    `one already. Left out are ${km(strayM)} that lie along no street for cars, or along less than half of one, and ` +
    `${km(underM - openM)} along streets that are closed to bicycles.`;
  const misreadM = sum(lanes.map(({ kind, line }) => (kind === 'none' ? lineLengthM(line) : 0)));
  const misread =
    "The paper's model reads only English kinds of existing lane, and so takes every line for a lane, even " +
    `${km(misreadM)} that are shared with traffic or not built. Leave those out with --where.`;
  return {
    map: { ...map, streets },
    notices: [
      (strayM > STRAY_SHARE * drawnM ? warning : note)('existing-lanes', message),
      ...(misreadM > 0 ? [warning('lane-kinds-unused', misread)] : []),
    ],
  };
}
