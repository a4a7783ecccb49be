// The rules follow the OpenStreetMap wiki's pages on highway, access, oneway and cycleway.
import type { Direction, RoadClass, Way } from '@modeshare/city';
import type { Tags } from './extract.js';

/** What a way is and who may use it, without its name, shape or measures. */
export type Use = Pick<Way, 'roadClass' | 'driving' | 'cycling' | 'cycleway' | 'roundabout' | 'slipRoad'>;

const HIGHWAYS: [RoadClass, string][] = [
  ['motorway', 'motorway freeway expressway'],
  ['trunk', 'trunk'],
  ['primary', 'primary arterial major_arterial principal_arterial a_road'],
  ['secondary', 'secondary minor_arterial b_road'],
  ['tertiary', 'tertiary collector'],
  ['unclassified', 'unclassified road minor minor_road'],
  ['residential', 'residential living_street local local_road local_street'],
  ['service', 'service busway alley'],
  ['path', 'cycleway path track byway footway pedestrian bridleway steps corridor platform'],
];
const CLASS_OF = new Map(HIGHWAYS.flatMap(([to, values]) => values.split(' ').map((value) => [value, to] as const)));

export const words = (list: string): Set<string> => new Set(list.split(' '));
const NOT_ROADS = words(
  'construction proposed planned abandoned disused razed no raceway bus_guideway bus_stop escape elevator ' +
    'rest_area services via_ferrata emergency_bay',
);
const OPEN = words('yes true 1 designated permissive official destination discouraged optional_sidepath');
const CLOSED = words(
  'no false 0 private agricultural forestry delivery customers permit emergency military psv bus dismount use_sidepath',
);
const PAVED = words('paved asphalt concrete paving_stones');
export const LANES = words('lane opposite_lane buffered_lane yes true 1 both left right');
export const TRACKS = words('track opposite_track separate sidepath segregated');
const CYCLEWAY_KEYS = ['cycleway', 'cycleway:both', 'cycleway:left', 'cycleway:right'];
export const DIRECTIONS = new Map<string, Direction>([
  ...['yes', 'true', '1', 'y', 'ft', 'forward'].map((value) => [value, 'forward'] as const),
  ...['-1', 'reverse', 'tf', 'backward'].map((value) => [value, 'backward'] as const),
  ...['no', 'false', '0', 'n', 'both', 'alternating'].map((value) => [value, 'both'] as const),
]);

/** The tags that `useOf` looks at, besides highway, oneway and cycleway. */
export const USE_KEYS = [
  ...CYCLEWAY_KEYS.slice(1).flatMap((key) => [key, `${key}:oneway`]),
  ...'access vehicle motor_vehicle motorcar bicycle bicycle:backward bus psv motorroad oneway:bicycle'.split(' '),
  ...'bicycle:forward vehicle:forward vehicle:backward motor_vehicle:forward motor_vehicle:backward'.split(' '),
  ...'motorcar:forward motorcar:backward access:forward access:backward'.split(' '),
  ...'oneway:motor_vehicle oneway:motorcar junction area surface'.split(' '),
];

/** The first of a list of values, in lower case. */
export function valueOf(tags: Tags, key: string): string {
  return tags.get(key)?.split(';', 1)[0].trim().toLowerCase() ?? '';
}

const highwayOf = (tags: Tags): string => valueOf(tags, 'highway').replace(/[ -]+/g, '_');

export function hasKnownHighway(tags: Tags): boolean {
  const highway = highwayOf(tags);
  return CLASS_OF.has(highway.replace(/_link$/, '')) || NOT_ROADS.has(highway);
}

export function hasKnownOneway(tags: Tags): boolean {
  const oneway = valueOf(tags, 'oneway');
  return oneway === '' || oneway === 'reversible' || DIRECTIONS.has(oneway);
}

/** What the most specific of these keys says, if any says anything. */
export function permits(tags: Tags, ...keys: string[]): boolean | undefined {
  for (const key of keys) {
    const value = valueOf(tags, key);
    if (OPEN.has(value) || CLOSED.has(value)) return OPEN.has(value);
  }
  return undefined;
}

function mayDrive(tags: Tags, highway: string, roadClass: RoadClass): boolean {
  if (roadClass !== 'path' && highway !== 'busway') {
    return permits(tags, 'motorcar', 'motor_vehicle', 'vehicle', 'access') ?? true;
  }
  return highway === 'track' && permits(tags, 'motorcar', 'motor_vehicle') === true;
}

function mayCycle(tags: Tags, highway: string, roadClass: RoadClass): boolean {
  if (highway === 'steps') return false;
  const tagged = permits(tags, 'bicycle');
  if (tagged !== undefined) return tagged;
  if (permits(tags, 'vehicle', 'access') === false) return false;
  if (roadClass === 'motorway' || highway === 'busway' || valueOf(tags, 'motorroad') === 'yes') return false;
  // A bicycle is a vehicle, so a pedestrian street that admits vehicles admits it.
  if (roadClass !== 'path' || highway === 'cycleway' || (highway === 'pedestrian' && permits(tags, 'vehicle')))
    return true;
  // A path counts as provision for cycling, which a muddy one across a field is not.
  return (highway === 'path' || highway === 'track') && PAVED.has(valueOf(tags, 'surface'));
}

const isRoundabout = (tags: Tags): boolean => ['roundabout', 'circular'].includes(valueOf(tags, 'junction'));

/** The way that traffic runs, before any exception for cars or bicycles. */
export function trafficDirection(tags: Tags): Direction {
  const tagged = DIRECTIONS.get(valueOf(tags, 'oneway'));
  if (tagged) return tagged;
  return isRoundabout(tags) || CLASS_OF.get(highwayOf(tags).replace(/_link$/, '')) === 'motorway' ? 'forward' : 'both';
}

function cyclingDirection(tags: Tags, traffic: Direction): Direction {
  const own = DIRECTIONS.get(valueOf(tags, 'oneway:bicycle'));
  if (own || traffic === 'both') return own ?? traffic;
  const against = traffic === 'forward' ? '-1' : 'yes';
  const contraflow = CYCLEWAY_KEYS.some(
    (key) =>
      valueOf(tags, key).startsWith('opposite') ||
      // A track that is drawn as a way of its own has its directions there.
      (['no', against].includes(valueOf(tags, `${key}:oneway`)) && !['no', 'separate'].includes(valueOf(tags, key))),
  );
  return contraflow || permits(tags, 'bicycle:backward') ? 'both' : traffic;
}

/** What is left of a direction once tags such as `motor_vehicle:backward=no` have closed a side. */
function lessClosedSides(tags: Tags, direction: Direction, ...keys: string[]): Direction {
  const [forward, backward] = (['forward', 'backward'] as const).map(
    (side) =>
      (direction === side || direction === 'both') && permits(tags, ...keys.map((key) => `${key}:${side}`)) !== false,
  );
  if (forward) return backward ? 'both' : 'forward';
  return backward ? 'backward' : 'none';
}

function cyclewayOf(tags: Tags): Way['cycleway'] {
  const values = CYCLEWAY_KEYS.map((key) => valueOf(tags, key));
  if (values.some((value) => LANES.has(value))) return 'lane';
  return values.some((value) => TRACKS.has(value)) ? 'track' : 'none';
}

/** How a way may be used, or else the reason why it is of no use to drivers or cyclists. */
export function useOf(tags: Tags): Use | string {
  const highway = highwayOf(tags);
  const tagged = CLASS_OF.get(highway.replace(/_link$/, ''));
  if (!tagged) return `highway=${highway.slice(0, 30)}`;
  if (valueOf(tags, 'area') === 'yes') return 'area';

  // Its direction changes through the day, so it cannot be counted on in either.
  if (valueOf(tags, 'oneway') === 'reversible') return 'reversible';
  const drives = mayDrive(tags, highway, tagged);
  const cycles = mayCycle(tags, highway, tagged);
  if (!drives && !cycles) return tagged === 'path' ? `${highway} not for cycling` : 'private or closed';

  const traffic = trafficDirection(tags);
  const forCars = DIRECTIONS.get(valueOf(tags, 'oneway:motorcar') || valueOf(tags, 'oneway:motor_vehicle'));
  const hasBuses = highway === 'busway' || permits(tags, 'bus', 'psv') === true;
  const motorised = drives || (hasBuses && tagged !== 'path');
  const roadClass = tagged === 'path' ? 'service' : tagged;
  return {
    roadClass: motorised ? roadClass : 'path',
    driving: drives
      ? lessClosedSides(tags, forCars ?? traffic, 'motorcar', 'motor_vehicle', 'vehicle', 'access')
      : 'none',
    cycling: cycles ? lessClosedSides(tags, cyclingDirection(tags, traffic), 'bicycle', 'vehicle', 'access') : 'none',
    cycleway: motorised ? cyclewayOf(tags) : 'none',
    roundabout: isRoundabout(tags),
    slipRoad: highway.endsWith('_link'),
  };
}
