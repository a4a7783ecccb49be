import { describe, expect, it } from 'vitest';
import { bytesOf, file, kinds, points, real, refusal, sum } from '#inputs/files';
import { hasRealData } from '#testing';
import { matchBusRoutes, splitIntoStreets, type OnArcs } from '@modeshare/city';
import { lineLengthM } from '@modeshare/network';
import { readBusRoutes } from './bus-routes.js';
import { readWays } from './ways.js';

const PEAK = { fromHour: 7, toHour: 9 };
const STOPS = [...'ABCDEFGHXYZ'];

/** Each trip is its route, its stops, and its headway in minutes from 5:00 to 11:00. It takes an hour. */
function feed(trips: string[], more: Record<string, string | undefined> = {}) {
  const parts = trips.map((trip) => trip.split(' '));
  const calls = parts.flatMap(([, stops], t) =>
    [...stops].map((stop, k) => `${t},${k === 0 ? '0:00:00' : k === stops.length - 1 ? '1:00:00' : ''},${stop},${k}`),
  );
  const tables = {
    stop_times: ['trip_id,departure_time,stop_id,stop_sequence', ...calls].join('\n'),
    stops: ['stop_id,stop_name,stop_lon,stop_lat', ...STOPS.map((id, k) => `${id},Stop ${id},${k},1`)].join('\n'),
    trips: ['route_id,service_id,trip_id,shape_id', ...parts.map(([route], t) => `${route},s,${t},s${t}`)].join('\n'),
    frequencies: [
      'trip_id,start_time,end_time,headway_secs',
      ...parts.map(([, , minutes], t) => `${t},5:00:00,11:00:00,${60 * Number(minutes)}`),
    ].join('\n'),
    calendar_dates: 'service_id,date,exception_type\ns,20250107,1',
    routes: 'route_id,route_short_name,route_long_name,route_type\nr,07,Seven,3',
    ...more,
  };
  return Object.entries(tables).flatMap(([name, text]) =>
    text ? [{ name: `${name}.txt`, bytes: bytesOf(text) }] : [],
  );
}

async function told(...args: Parameters<typeof feed>): Promise<string[]> {
  const { value } = await readBusRoutes(feed(...args), PEAK);
  return value.map(({ route, towards, busesAnHour }) => `${route} to ${towards}: ${Number(busesAnHour.toFixed(2))}`);
}

describe('bus routes', () => {
  it('have the frequency of their headway in each direction, however long they take', async () => {
    expect(await told(['r ABC 10', 'r CBA 20'])).toEqual(['07 to Stop A: 3', '07 to Stop C: 6']);
  });

  it('count a run by its share in the peak, even one of the day before', async () => {
    const stop_times = 'trip_id,departure_time,stop_id,stop_sequence\n0,30:30:00,A,1\n0,31:30:00,B,2';
    expect(await told(['r AB 1'], { stop_times, frequencies: undefined })).toEqual(['07 to Stop B: 0.25']);
  });

  it('are buses, coaches and trolleybuses, by their best name', async () => {
    const types = [0, 1, 2, 3, 4, 11, 109, 200, 715, 800, 900];
    const rows = types.map((type) => `r${type},,${type === 3 ? 'Long' : ''},${type}`);
    const routes = ['route_id,route_short_name,route_long_name,route_type', ...rows].join('\n');
    const { value } = await readBusRoutes(
      feed(
        types.map((type) => `r${type} AB 60`),
        { routes },
      ),
      PEAK,
    );
    expect(value.map(({ route }) => route)).toEqual(['Long', 'r11', 'r200', 'r715', 'r800']);
  });

  it.each([
    ['a small variation joins the most frequent pattern', ['r ABCDEFG 30', 'r ABCDEFGH 10'], ['07 to Stop H: 8']],
    ['a branch stands apart', ['r ABCDEF 10', 'r ABCXYZ 20'], ['07 to Stop F: 6', '07 to Stop Z: 3']],
    ['a rare branch does not', ['r ABCDEF 5', 'r ABCXYZ 60'], ['07 to Stop F: 13']],
    ['two ways to one place', ['r ABCDF 10', 'r AXYZF 20'], ['07 to Stop F: 6', '07 to Stop F via Stop Y: 3']],
  ])('have branches: %s', async (_, trips, expected) => {
    expect(await told(trips)).toEqual(expected);
  });

  it('have their stops, their shape in order, and their headsign', async () => {
    const shapes = 'SHAPE_ID;shape_pt_lat;shape_pt_lon;shape_pt_sequence\ns0;1;1;10\ns0;1;0;1\ns0;2;0,5;2';
    const trips = 'route_id,service_id,trip_id,shape_id,trip_headsign\nr,s,0,s0,Docks';
    expect((await readBusRoutes(feed(['r AB 10'], { shapes, trips }), PEAK)).value).toMatchObject([
      { towards: 'Docks', stops: points('0 1, 1 1'), shape: points('0 1, 0.5 2, 1 1') },
    ]);
  });

  it.each([
    ['only trams', { routes: 'route_id,route_type\nr,0' }, 0, 'note no-buses'],
    ['no bus in the peak', { frequencies: undefined }, 0, 'warning no-buses'],
    ['no routes.txt', { routes: undefined }, 0, 'warning gtfs-routes'],
    ['no route_type', { routes: 'route_id,agency_id\nr,a' }, 0, 'warning gtfs-routes'],
    ['a route_type in words', { routes: 'route_id,route_type\nr,Bus' }, 0, 'warning gtfs-routes'],
    ['no route_id', { trips: 'service_id,trip_id\ns,0' }, 0, 'warning gtfs-routes'],
    ['a broken shapes.txt', { shapes: 'shape_id,x\ns0,1' }, 1, 'warning gtfs-shapes'],
  ])('do not fail a feed with %s', async (_, more, routes, kind) => {
    const { value, notices } = await readBusRoutes(feed(['r AB 10'], more), PEAK);
    expect(value).toHaveLength(routes);
    expect(kinds(notices)).toContain(kind);
  });

  it('say when they run, if none does in the peak', async () => {
    const { notices } = await readBusRoutes(feed(['r AB 10']), { fromHour: 16, toHour: 18 });
    expect(notices.map(({ message }) => message).join()).toContain('They set out from 5:00 to 11:00');
  });

  it('need a feed', async () => {
    expect(await refusal(readBusRoutes(file('a,b\n1,2'), PEAK))).toContain('not a GTFS feed');
  });
});

it.skipIf(!hasRealData)(
  "Porto Alegre's buses follow their shapes, and their stops give much the same",
  async () => {
    const { streets } = splitIntoStreets((await readWays(real('cities/porto-alegre/poa_osm.pbf'), {})).value.ways);
    // The feed has only the afternoon's trips.
    const { value } = await readBusRoutes(real('cities/porto-alegre/poa_eptc.zip'), { fromHour: 13, toHour: 15 });
    const metres = ({ arcs, weights }: OnArcs, isWanted: (arc: number) => boolean = () => true) =>
      sum(arcs.map((arc, k) => (isWanted(arc) ? weights[k] * streets[arc >> 1].lengthM : 0)));
    const nameOf = ({ route, towards }: { route: string; towards: string }) => `${route} ${towards}`;
    const byShape = matchBusRoutes(streets, value).routes;
    const byStops = matchBusRoutes(
      streets,
      value.map((route) => ({ ...route, shape: undefined })),
    ).routes;

    const shapes = new Map(value.map((route) => [nameOf(route), lineLengthM(route.shape ?? [])]));
    const shares = byShape.map((route) => metres(route) / shapes.get(nameOf(route))!).sort((a, b) => a - b);
    // One route's shape stops well short of its last stops.
    expect(shares.at(-2)).toBeLessThan(1.05);
    expect(shares.filter((share) => share > 0.9).length).toBeGreaterThan(value.length / 4);
    const arcs = new Map(byShape.map((route) => [nameOf(route), new Set(route.arcs)]));
    const agreed = sum(byStops.map((route) => metres(route, (arc) => arcs.get(nameOf(route))?.has(arc) ?? false)));
    expect(agreed / sum(byStops.map((route) => metres(route)))).toBeGreaterThan(0.85);
  },
  60_000,
);
