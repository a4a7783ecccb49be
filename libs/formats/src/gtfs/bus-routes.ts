import type { BusRoute } from '@modeshare/city';
import { InputError, plural } from '@modeshare/diagnostics';
import { grouped, type Findings, type InputFile } from '@modeshare/files';
import type { LonLat } from '@modeshare/network';
import { sum } from '@modeshare/numerics';
import { peakLabel, type Columns, type Peak } from '@modeshare/tables';
import { branchesOf, destinationsOf } from './branches.js';
import { degreesOf, openGtfs, type OpenFeed } from './feed.js';
import { DAY_MINUTES, serviceDayOf, type Trip } from './service-day.js';

/** Buses and trolleybuses; then the extended types of coach, bus and trolleybus services. */
const BUS_TYPE = /^(3|11|2\d\d|7\d\d|800)$/;

/**
 * A run counts by the share of its time that is in the peak. Counted whole, those under way at the peak's start would
 * make a long route seem more frequent than its headway.
 */
function busesAnHour({ calls, shifts }: Trip, { fromHour, toHour }: Peak): number {
  const timed = calls.filter(({ arrives }) => !Number.isNaN(arrives));
  if (calls.length < 2 || timed.length === 0) return 0;
  const minutes = timed[timed.length - 1].arrives - timed[0].leaves;
  const [from, to] = [60 * fromHour, 60 * toHour];
  const shareInPeak = (start: number): number =>
    minutes > 0
      ? Math.max(0, Math.min(to, start + minutes) - Math.max(from, start)) / minutes
      : Number(start >= from && start < to);
  const starts = shifts.flatMap((shift) => [0, -DAY_MINUTES].map((day) => timed[0].leaves + shift + day));
  return sum(starts.map(shareInPeak)) / (toHour - fromHour);
}

/** Transit times need neither routes nor shapes, so a fault in those is only warned of. */
async function extraTable(
  { extras, findings }: OpenFeed,
  name: string,
  [required, optional]: string[][],
  outcome: string,
): Promise<Columns<string> | 'absent' | 'faulty'> {
  try {
    return (await extras(name, required, optional)) ?? 'absent';
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    findings.warn(`gtfs-${name}`, `${outcome}, as ${name}.txt cannot be read. ${error.message.split('\n')[0]}`);
    return 'faulty';
  }
}

/** The name of each bus route, by its id. Nothing where the feed does not say which routes are buses. */
async function busNames(open: OpenFeed): Promise<Map<string, string> | undefined> {
  const fields = [
    ['route_id', 'route_type'],
    ['route_short_name', 'route_long_name'],
  ];
  const outcome = 'its buses are left out';
  const routes = await extraTable(open, 'routes', fields, outcome);
  if (routes === 'absent')
    open.findings.warn('gtfs-routes', `${outcome}, as it has no routes.txt. Give the whole feed.`);
  if (typeof routes === 'string') return undefined;
  const [ids, types, short, long] = fields.flat().map(routes.text);
  const untyped = types.filter((type) => type === '' || !Number.isInteger(Number(type))).length;
  if (untyped > 0)
    open.findings.warn('gtfs-routes', `left ${plural(untyped, 'route')} with no valid route_type out of its buses.`);
  const buses = [...ids.keys()].filter((row) => BUS_TYPE.test(String(Number(types[row]))));
  return new Map(buses.map((row) => [ids[row], short[row] || long[row] || ids[row]]));
}

async function shapesOf(open: OpenFeed, wanted: Set<string>): Promise<Map<string, LonLat[]>> {
  if (![...wanted].some(Boolean)) return new Map();
  const fields = ['shape_id', 'shape_pt_lon', 'shape_pt_lat', 'shape_pt_sequence'];
  const shapes = await extraTable(open, 'shapes', [fields], 'its buses are placed by their stops alone');
  if (typeof shapes === 'string') return new Map();
  const [ids, lons, lats, sequence] = fields.map(shapes.text);
  const rows = [...ids.keys()].filter((row) => ids[row] !== '' && wanted.has(ids[row]));
  const lineOf = (own: number[]): LonLat[] =>
    own
      .sort((a, b) => Number(sequence[a]) - Number(sequence[b]))
      .map((row): LonLat => [degreesOf(lons[row]), degreesOf(lats[row])])
      .filter(([lon, lat]) => Math.abs(lon) <= 180 && Math.abs(lat) <= 90 && (lon !== 0 || lat !== 0));
  return new Map(grouped(rows, (row) => ids[row]).map((own) => [ids[own[0]], lineOf(own)]));
}

async function busRoutesOf(open: OpenFeed, peak: Peak): Promise<BusRoute[]> {
  const { feed, findings } = open;
  const names = await busNames(open);
  if (names?.size === 0) findings.note('no-buses', 'it has no bus or trolleybus routes.');
  if (!names?.size) return [];

  const { stops, stopNames, trips } = await serviceDayOf(feed, 'bus routes', findings);
  const runs = trips
    .filter(({ route }) => names.has(route))
    .map((trip) => ({ trip, buses: busesAnHour(trip, peak) }))
    .filter(({ buses }) => buses > 0);
  const unrouted = trips.filter(({ route }) => route === '').length;
  if (unrouted > 0) findings.warn('gtfs-routes', `left ${plural(unrouted, 'trip')} with no route_id out of its buses.`);
  const starts = trips
    .filter(({ route }) => names.has(route))
    .flatMap(({ calls, shifts }) => shifts.map((shift) => calls[0]?.leaves + shift))
    .filter(Number.isFinite)
    .sort((a, b) => a - b);
  if (runs.length === 0 && starts.length > 0) {
    const hours = `${Math.floor(starts[0] / 60)}:00 to ${Math.ceil(starts[starts.length - 1] / 60)}:00`;
    const remedy = `They set out from ${hours}: give other hours with --peak.`;
    findings.warn('no-buses', `none of its buses runs from ${peakLabel(peak)}, so none is delayed. ${remedy}`);
  }

  // Some feeds give each direction or variant of a route an id of its own.
  const nameOf = ({ trip }: { trip: Trip }): string => names.get(trip.route) ?? '';
  const branches = grouped(runs, nameOf).flatMap((ofRoute) => {
    const own = branchesOf(ofRoute);
    const destinations = destinationsOf(own, stopNames);
    return own.map((branch, k) => ({ ...branch, route: nameOf(ofRoute[0]), towards: destinations[k] }));
  });
  const shapes = await shapesOf(open, new Set(branches.map(({ shape }) => shape)));
  return branches.map(({ route, towards, buses, ...branch }) => {
    const shape = shapes.get(branch.shape) ?? [];
    const places = branch.stops.map((stop) => stops[stop]);
    return { route, towards, busesAnHour: buses, stops: places, ...(shape.length > 1 && { shape }) };
  });
}

/** The buses of all the feeds in these files, in the peak of each one's busiest weekday. Nothing where they hold no feed. */
export async function busRoutesIn(files: InputFile[], peak: Peak, findings: Findings): Promise<BusRoute[] | undefined> {
  const feeds: BusRoute[][] = [];
  for (const open of await openGtfs(files, findings)) feeds.push(await busRoutesOf(open, peak));
  return feeds.length > 0 ? feeds.flat() : undefined;
}
