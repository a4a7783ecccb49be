// The rules follow the OpenStreetMap wiki's pages on cycleway, cycleway:right:oneway, oneway:bicycle and surface.
import {
  betterFacility,
  withFacilities,
  type Direction,
  type DrivingSide,
  type Facility,
  type Way,
} from '@modeshare/city';
import type { Tags } from './extract.js';
import { taggedSide } from './lanes.js';
import { DIRECTIONS, LANES, TRACKS, trafficDirection, valueOf, words, type Use } from './tags.js';

/** The tags that this file looks at, besides those of `useOf`. */
export const RIDE_KEYS = ['cycleway:oneway', 'bicycle_road', 'cyclestreet', 'bridge', 'tunnel'];

const SIDES = ['left', 'right'] as const;
const YES = words('yes true 1');
/** Geofabrik writes F. The rest lie on the ground. */
const NO_STRUCTURE = words('no false 0 f n none building_passage culvert covered');
const ROUGH = words('sett cobblestone cobbles cobbled unhewn_cobblestone stone grass_paver compacted fine_gravel');
const LOOSE = words(
  'unpaved gravel pebblestone shells rock ground dirt earth soil clay grass mud sand woodchips dirt/sand',
);

function facilityNamed(value: string): Facility {
  if (value.endsWith('share_busway')) return 'bus-lane';
  if (LANES.has(value)) return 'lane';
  // A separate track is a way of its own.
  return TRACKS.has(value) && value !== 'separate' ? 'track' : 'none';
}

function valueOn(tags: Tags, side: DrivingSide): string {
  const value = valueOf(tags, `cycleway:${side}`) || valueOf(tags, 'cycleway:both') || valueOf(tags, 'cycleway');
  return SIDES.some((other) => other !== side && other === value) ? '' : value;
}

/** Which way cyclists ride along one side of a way, where traffic keeps to `keeps`. */
function directionOn(tags: Tags, side: DrivingSide, keeps: DrivingSide, driving: Direction): Direction {
  const own = DIRECTIONS.get(valueOf(tags, `cycleway:${side}:oneway`));
  if (own) return own;
  // Said of both sides, "yes" means that each runs its own way.
  const shared = DIRECTIONS.get(valueOf(tags, 'cycleway:both:oneway') || valueOf(tags, 'cycleway:oneway'));
  if (shared && shared !== 'forward') return shared;
  const traffic = trafficDirection(tags);
  if (valueOn(tags, side).startsWith('opposite'))
    return traffic === 'backward' || driving === 'backward' ? 'forward' : 'backward';
  // On a one-way street the plain key is of a lane with the traffic, even where bicycles may go against it.
  const isOfSide = Boolean(valueOf(tags, `cycleway:${side}`) || valueOf(tags, 'cycleway:both'));
  const ridesBothWays = traffic === 'both' || (isOfSide && valueOf(tags, 'oneway:bicycle') === 'no');
  if (!ridesBothWays) return traffic;
  return side === keeps ? 'forward' : 'backward';
}

/** What a cyclist has in each direction, where that is not the way's `cycleway` in both. `keeps` is the country's side. */
export function facilitiesOf(tags: Tags, use: Use, keeps: DrivingSide): Pick<Way, 'cycleway' | 'facilities'> {
  const facilities: [Facility, Facility] = ['none', 'none'];
  for (const side of use.roadClass === 'path' ? [] : SIDES) {
    const facility = facilityNamed(valueOn(tags, side));
    if (facility === 'none') continue;
    const direction = directionOn(tags, side, taggedSide(tags) ?? keeps, use.driving);
    if (direction !== 'backward') facilities[0] = betterFacility(facilities[0], facility);
    if (direction !== 'forward') facilities[1] = betterFacility(facilities[1], facility);
  }
  return withFacilities({ cycleway: use.cycleway }, facilities);
}

/** What else a way is like to ride along. */
export function rideOf(tags: Tags): Pick<Way, 'isCycleStreet' | 'surface' | 'structure'> {
  const isCycleStreet = YES.has(valueOf(tags, 'bicycle_road')) || YES.has(valueOf(tags, 'cyclestreet'));
  const [material] = valueOf(tags, 'surface').split(':');
  const surface = ROUGH.has(material) ? 'rough' : LOOSE.has(material) ? 'loose' : undefined;
  const structure = (['bridge', 'tunnel'] as const).find((key) => !NO_STRUCTURE.has(valueOf(tags, key) || 'no'));
  return { ...(isCycleStreet && { isCycleStreet }), ...(surface && { surface }), ...(structure && { structure }) };
}
