import { assertInput, plural, warning, type Notice } from '@modeshare/diagnostics';
import { boxOf, planeAround, PointIndex, widened, ZoneFinder, type LonLat } from '@modeshare/network';
import { clamp, groupByKey, sum } from '@modeshare/numerics';
import type { StreetMap } from '../streets/street-map.js';
import type { TripTable } from '../trips/trip-table.js';
import type { Zone } from '../zones/zone.js';
import type { Activity, ActivityKind, LandUse, Population } from './activity.js';
import { estimateActivity } from './estimate-activity.js';
import { frontageOf } from './frontage.js';

/** A little more than a census's middle areas have. The work of a run grows with the square of the number of zones. */
const RESIDENTS_A_ZONE = 10_000;
/** With fewer, the trips within a zone, which the gravity model leaves out, would be many. */
const ZONES = { lower: 40, upper: 200 };
const FEWEST_JUNCTIONS = 4;
const LARGE_ZONES =
  'The network is so large that its zones are coarse, and short trips are too few. To study a part of it, give --boundary.';
/** A zone's outline lies this far outside its last junctions. */
const OUTLINE_M = 1;
/** A zone takes the name of a suburb or a village that is this near to its centre. */
const LOCALITY_M = 1500;

export type PeopledZone = Zone & Record<ActivityKind, number>;

export interface ZoneSources {
  landUse?: LandUse;
  population?: Population;
  /** These are kept, and get the residents, jobs and schools that lie in them. */
  zones?: Zone[];
}

/** Zones with their residents, jobs and school places, for a city that has no table of trips. */
export function makeZones(
  map: StreetMap,
  { landUse, population, zones: given }: ZoneSources,
): { zones: PeopledZone[]; notices: Notice[] } {
  const frontage = frontageOf(map);
  const { places } = frontage;
  const { activity, sources, notices } = estimateActivity(frontage, landUse, population);
  const people = sum(activity.residents);
  assertInput(people > 0, 'The map shows nobody living along its streets. Give the residents with --population.');
  if (!given && people > 2 * ZONES.upper * RESIDENTS_A_ZONE) notices.push(warning('large-zones', LARGE_ZONES));
  const parts = given ? partsOfZones(places, given) : equalZones(places, activity, landUse?.localities ?? []);
  const zones = parts.map(({ zone, junctions }) => {
    const total = (kind: ActivityKind): number => sum(junctions.map((i) => activity[kind][i]));
    return { ...zone, residents: total('residents'), jobs: total('jobs'), schools: total('schools') };
  });
  const outside = 1 - sum(zones.map(({ residents }) => residents)) / people;
  const made = given
    ? 'The zones share out what lies along the streets'
    : `No zones were given, so ${plural(zones.length, 'zone')} of about equal activity were made`;
  const lost =
    outside > 0.005 ? ` Of those residents, ${Math.round(100 * outside)}% are in no zone, and are left out.` : '';
  return { zones, notices: [warning('made-zones', `${made}: ${sources}.${lost}`), ...notices] };
}

/** The zones as a table of origins, from which a gravity model assumes the trips. */
export function originsOfZones(zones: PeopledZone[]): TripTable {
  const column = (kind: ActivityKind): Float64Array => Float64Array.from(zones, (zone) => zone[kind]);
  return {
    origin: zones.map(({ id }) => id),
    destination: zones.map(() => ''),
    trips: column('residents'),
    residents: column('residents'),
    jobs: column('jobs'),
  };
}

interface Part {
  zone: Zone;
  /** Positions among the places. */
  junctions: number[];
}

function partsOfZones(places: LonLat[], zones: Zone[]): Part[] {
  const finder = new ZoneFinder(zones);
  const junctionsOf = groupByKey(places.keys(), (i) => finder.zoneAt(...places[i]));
  return zones.map((zone, z) => ({ zone, junctions: junctionsOf.get(z) ?? [] }));
}

/** Rectangles at which about as many commutes start or end. */
function equalZones(places: LonLat[], { residents, jobs }: Activity, localities: LandUse['localities']): Part[] {
  const [people, work] = [sum(residents), sum(jobs) || 1];
  const tripEnds = residents.map((own, i) => own / people + jobs[i] / work);
  const wanted = clamp(Math.round(people / RESIDENTS_A_ZONE), ZONES);
  const count = Math.min(wanted, Math.max(2, Math.floor(places.length / FEWEST_JUNCTIONS)));
  const names = localities.length > 0 ? new PointIndex(localities.map(({ place }) => place)) : undefined;
  return bisected(places, tripEnds, [...places.keys()], count).map((junctions, z) => {
    const total = sum(junctions.map((i) => tripEnds[i]));
    const mean = (axis: number): number =>
      sum(junctions.map((i) => places[i][axis] * (total > 0 ? tripEnds[i] / total : 1 / junctions.length)));
    const centre: LonLat = [mean(0), mean(1)];
    const [west, south, east, north] = widened(boxOf(junctions.map((i) => places[i])), OUTLINE_M);
    const outline: LonLat[] = [
      [west, south],
      [east, south],
      [east, north],
      [west, north],
      [west, south],
    ];
    const id = `Z${String(z + 1).padStart(3, '0')}`;
    const name = localities[names?.near(centre, LOCALITY_M, 1)[0] ?? -1]?.name ?? id;
    return { zone: { id, name, centre, rings: [outline], isMade: true }, junctions };
  });
}

/** Cuts some places in two, again and again, across the way that their weight is most spread. */
function bisected(places: LonLat[], weights: Float64Array, some: number[], count: number): number[][] {
  if (count === 1) return [some];
  const flat = planeAround(places[some[0]]);
  const points = some.map((i) => ({ i, at: flat(places[i]), weight: weights[i] }));
  const total = sum(points.map(({ weight }) => weight));
  const spread = (axis: number): number => {
    const mean = sum(points.map(({ at, weight }) => weight * at[axis])) / (total || 1);
    return sum(points.map(({ at, weight }) => weight * (at[axis] - mean) ** 2));
  };
  const axis = spread(0) >= spread(1) ? 0 : 1;
  points.sort((a, b) => a.at[axis] - b.at[axis] || a.at[1 - axis] - b.at[1 - axis]);
  const first = Math.floor(count / 2);
  let passed = 0;
  const even = points.findIndex(({ weight }) => (passed += weight) - weight / 2 > (total * first) / count);
  const cut = clamp(even < 0 ? points.length : even, { lower: first, upper: points.length - (count - first) });
  const order = points.map(({ i }) => i);
  return [
    ...bisected(places, weights, order.slice(0, cut), first),
    ...bisected(places, weights, order.slice(cut), count - first),
  ];
}
