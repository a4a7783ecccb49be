import { describe, expect, it } from 'vitest';
import { bytesOf, feature, file, geoJson, kinds, points, refusal } from '#inputs/files';
import { readExistingLanes } from './existing-lanes.js';
import { readOrigins, readZoneOrigins } from './origins.js';
import { readTransitTimes } from './transit-times.js';
import { readTrips } from './trips.js';

describe('existing lanes', () => {
  const layer = (...all: object[]) =>
    geoJson(all.map((properties) => feature('LineString', points('0 0, 1 0'), properties)));

  it('are told from signed routes and plans by the column that names kinds, whatever its header', async () => {
    const types = [
      'Buffered Bike Lane',
      'Protected Bike Lane',
      'Shared-Lane',
      'Recommended Bike Route',
      'Class II',
      'Zebra',
    ];
    const { value, notices } = await readExistingLanes(
      layer(...types.map((x) => ({ name: 'Park Lane', x, status: 'Existing' })), {
        x: 'Bike Lane',
        status: 'Proposed',
      }),
      {},
    );
    expect(value.map(({ cycleway }) => cycleway)).toEqual(['lane', 'track', 'lane']);
    expect(notices.map(({ message }) => message).join()).toMatch(/left out 3 features.*left out 1 feature.*"Zebra"/);
  });

  const read = async (...all: object[]) =>
    (await readExistingLanes(layer(...all), {})).value.map(({ cycleway }) => cycleway);

  it('are never taken from a column of plans', async () => {
    const rows = ['Bike Lane', '', ''].map((EXISTING) => ({ PROPOSED: 'Cycle Track', EXISTING }));
    expect(await read(...rows)).toEqual(['lane']);
    expect(await refusal(read({ PROPOSED: 'Cycle Track' }))).toContain('they are not built');
    expect(
      await read(...['Existing', 'Proposed'].map((EXISTING_OR_PROPOSED) => ({ x: 'Bike Lane', EXISTING_OR_PROPOSED }))),
    ).toEqual(['lane']);
  });

  it('have their statuses found by value, with a warning of those not known', async () => {
    const statuses = [
      'Existing',
      'Proposed',
      'Funded',
      'Programmed',
      'Potential',
      'Concept',
      'Unbuilt',
      'Not built',
      'Tier 2',
    ];
    const rows = statuses.map((FAC_STAT) => ({ by: 'Planning Department', x: 'Bike Lane', FAC_STAT }));
    const { value, notices } = await readExistingLanes(layer(...rows), {});
    expect(value).toHaveLength(2);
    expect(notices.find(({ level }) => level === 'warning')?.message).toMatch(/1 feature whose status.*"Tier 2"/);
  });

  it('are not read into denials, or into lanes for others', async () => {
    const types = ['No bike lane', 'Wide curb lane', 'Bus lane', 'Not protected', 'Shared path'];
    expect(await read(...types.map((x) => ({ x })))).toEqual(['none', 'lane', 'track']);
  });

  it('are all lanes, with a warning, where no column says', async () => {
    const { value, notices } = await readExistingLanes(layer({ id: 1 }), {});
    expect([value[0].cycleway, kinds(notices)]).toEqual(['lane', ['warning lane-kinds']]);
  });
});

describe('residents', () => {
  const zones = file('zone,lon,lat,value,population,jobs\na,0,0,9,100,5\nb,1,0,9,300,');

  it('stand for trips in a file of zones, ahead of a column that could be anything', async () => {
    const { value } = await readZoneOrigins(zones, {});
    expect([value.origin, [...value.residents], [...value.jobs]]).toEqual([
      ['a', 'b'],
      [100, 300],
      [5, 0],
    ]);
  });

  it('give way to the trips of a table of origins', async () => {
    const { value } = await readOrigins(file('zone,population,commuters\na,100,40'), {});
    expect([value.trips[0], value.residents]).toEqual([40, undefined]);
  });

  it('are asked for', async () => {
    expect(await refusal(readZoneOrigins(file('zone,lon,lat\na,0,0'), {}))).toContain('--column population=HEADER');
  });
});

it("a matrix's totals are known by their sums, in any language", async () => {
  const { value, notices } = await readTrips(
    file(',a,b,c,Yhteensä\na,0,1,2,3\nb,4,0,5,9\nc,6,7,0,13\nYhteensä,10,8,7,25'),
    {},
  );
  expect([...value.trips]).toEqual([0, 1, 2, 4, 0, 5, 6, 7, 0]);
  expect(kinds(notices)).toContain('warning matrix-totals');
});

describe('transit times', () => {
  /** A train from A to B each minute from 7 to 10, taking 12. An entrance lies nearer to zone b than any platform. */
  const feed = Object.entries({
    stop_times:
      'trip_id,arrival_time,departure_time,stop_id,stop_sequence\nt,0:00:00,0:00:00,A,1\nt,0:12:00,0:12:00,B,2',
    stops: 'stop_id,stop_lon,stop_lat,location_type\nA,0,0,0\nB,0.1,0,0\ndoor,0.119,0,2',
    trips: 'service_id,trip_id\ns,t',
    frequencies: 'trip_id,start_time,end_time,headway_secs\nt,7:00:00,10:00:00,60',
    calendar_dates: 'service_id,date,exception_type\ns,20250107,1',
  }).map(([name, text]) => ({ name: `${name}.txt`, bytes: bytesOf(text) }));
  const zone = (id: string, lon: number) => ({ id, name: id, centre: [lon, 0], rings: [] });
  const PEAK = { fromHour: 7, toHour: 9 };

  it('are the wait, the ride and the walk from the platform; and are not known outside the feed’s area', async () => {
    const { value, notices } = await readTransitTimes(feed, [zone('a', 0), zone('b', 0.12), zone('far', 1)], PEAK);
    expect(value.zones).toEqual(['a', 'b']);
    const wait = value.minutes[0][1] - 12 - 2224 / 64;
    expect(wait).toBeGreaterThan(0);
    expect(wait).toBeLessThan(1);
    expect(kinds(notices)).toContain('warning transit-area');
  });

  it('are said to be of a weekend where the feed has no other day', async () => {
    const saturday = { name: 'calendar_dates.txt', bytes: bytesOf('service_id,date,exception_type\ns,20250104,1') };
    const { notices } = await readTransitTimes([...feed.slice(0, -1), saturday], [zone('a', 0), zone('b', 0.1)], PEAK);
    expect(notices.find(({ kind }) => kind === 'gtfs-day')).toMatchObject({
      level: 'warning',
      message: expect.stringContaining('no service on weekdays'),
    });
  });

  it('are refused for another city', async () => {
    expect(await refusal(readTransitTimes(feed, [zone('a', 5), zone('b', 6)], PEAK))).toContain('same city');
  });
});
