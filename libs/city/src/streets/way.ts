import type { LonLat } from '@modeshare/network';

/**
 * OpenStreetMap's highway classes, from the largest down. A slip road has the class of its road, a living street is
 * `residential`, and `path` is any way without motor traffic.
 */
export const ROAD_CLASSES = [
  'motorway',
  'trunk',
  'primary',
  'secondary',
  'tertiary',
  'unclassified',
  'residential',
  'service',
  'path',
] as const;
export type RoadClass = (typeof ROAD_CLASSES)[number];

/** Which way along a line a mode may travel. */
export type Direction = 'both' | 'forward' | 'backward' | 'none';

/** The side of the road that traffic keeps to. */
export type DrivingSide = 'left' | 'right';

/** A number along a line and against it, as arcs are ordered. */
export type EachWay = [forward: number, backward: number];

/** What a cyclist has in one direction of a street for motor traffic, from the least to the best. A `lane` is paint. */
export const FACILITIES = ['none', 'bus-lane', 'lane', 'track'] as const;
export type Facility = (typeof FACILITIES)[number];

/** A line of a city's network as its file gives it, not yet split at junctions. Unknown values are left out. */
export interface Way {
  id: string;
  /** Its name, else its road number, else empty. */
  name: string;
  /** Its road numbers, such as `A38;A4`, where it has a name too. */
  ref?: string;
  roadClass: RoadClass;
  /** Two or more points, rounded to 7 decimals. */
  line: LonLat[];
  /** The id of the node at each point, or '' where it has none. Points without an id meet where they coincide. */
  nodeIds?: string[];
  driving: Direction;
  cycling: Direction;
  /** A `lane` takes part of the carriageway; a `track` lies beside it. A `path` needs neither. */
  cycleway: 'none' | 'lane' | 'track';
  /** Along the line and against it. Without it, `cycleway` holds for both. The paper's model reads `cycleway` alone. */
  facilities?: [forward: Facility, backward: Facility];
  /** Cars are guests on it: a bicycle road, a cycle street or a bicycle boulevard. */
  isCycleStreet?: boolean;
  /** `rough` is setts, cobbles or compacted gravel, and `loose` is any other that is not paved. */
  surface?: 'rough' | 'loose';
  /** It does not follow the ground. */
  structure?: 'bridge' | 'tunnel';
  /** It is a ferry that takes bicycles: the minutes of the crossing, and of the wait before it. */
  ferry?: { crossingMinutes: number; waitMinutes: number };
  roundabout: boolean;
  slipRoad: boolean;
  /** Of the carriageway. */
  widthM?: number;
  /** For motor traffic, in both directions together, as the file counts them: bus lanes and a shared turning lane too. */
  lanes?: number;
  /**
   * The lanes that run each way, bus lanes included. Cars have `lanesEachWay` − `busLanes`, which is at least 1 wherever
   * they may drive. So a one-way street of 3 lanes with a contraflow bus lane has [2, 1] here, and `busLanes` of [0, 1].
   * The two add up to less than `lanes` if one is shared, and to more if `lanes` cannot have counted the bus lanes.
   * It is always there where both `lanes` and `busLanes` are.
   */
  lanesEachWay?: EachWay;
  /** Lanes that cars may not use in the peak. With no `lanesEachWay`, they are extra to the usual lanes of the class. */
  busLanes?: EachWay;
  /** On how many sides cars park on the carriageway. */
  parkedSides?: number;
  /** Vehicles an hour in each direction, where it is known and need not be derived from the lanes. */
  capacity?: number;
  speedKph?: number;
}

export function betterFacility(one: Facility, other: Facility): Facility {
  return FACILITIES.indexOf(one) >= FACILITIES.indexOf(other) ? one : other;
}

/** A copy that has these along it and against it. It lists them only if its `cycleway` does not say the same. */
export function withFacilities<W extends Pick<Way, 'cycleway' | 'facilities'>>(
  way: W,
  facilities: [Facility, Facility],
): W {
  const copy: W = { ...way, facilities };
  if (facilities.every((facility) => facility === way.cycleway)) delete copy.facilities;
  return copy;
}
