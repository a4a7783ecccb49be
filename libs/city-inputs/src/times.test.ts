import { describe, expect, it } from 'vitest';
import { feature, file, geoJson, kinds, points, real, refusal, sum } from '#inputs/files';
import { hasRealData } from '#testing';
import type { InputFile, ReadOptions } from '@modeshare/files';
import { readTimes } from './times.js';

const PEAK = { fromHour: 7, toHour: 10 };
const read = (text: string, options: ReadOptions = {}, routes?: InputFile[]) =>
  readTimes(file(text), options, PEAK, routes);
const minutes = async (...given: Parameters<typeof read>) =>
  (await read(...given)).value.map((drive) => Number(drive.minutes.toFixed(2)));

/** Degrees of a great circle in 6 km. */
const SIX_KM = 0.05395922;
const LINE = `"LINESTRING (0 1, 0 ${1 + SIX_KM})"`;
const ENDS = 'start_lon,start_lat,end_lon,end_lat';
const routes = geoJson(
  [1, 2, 3].map((n) =>
    feature('LineString', points(`${n} 1, ${n} ${1 + SIX_KM}`), { fid: n, link_id: 4 - n, lanes: 2 }),
  ),
);

describe('units', () => {
  it.each([
    ['Travel time (s)', 600],
    ['minutes', 10],
    ['travel_time', 600],
    ['time', 10],
    ['Speed (km/h)', 36],
    ['avg_speed_mph', 22.37],
  ])('%s of %d is 10 minutes for 6 km', async (header, value) => {
    expect(await minutes(`wkt,${header}\n${LINE},${value}`)).toEqual([10]);
  });

  it('a speed with none is asked about, even beside lengths in metres', async () => {
    const text = `wkt,length_m,speed\n${LINE},6000,36`;
    expect(await refusal(read(text))).toContain('--column speed-mph="speed" or --column speed-kph="speed"');
    expect(await minutes(text, { columns: { speed_kph: 'speed' } })).toEqual([10]);
  });

  it('a speed takes the one that the times show, and fills in for them', async () => {
    const text = 'link_id,seconds,speed\n1,600,22.4\n2,,11.185';
    expect(await minutes(text, {}, routes)).toEqual([10, 20]);
    expect((await read(text, {}, routes)).notices[0].message).toContain('the times show it to be mph');
  });

  it('a speed is in mph beside lengths that turn out to be miles, with a warning', async () => {
    const { value, notices } = await read(`${ENDS},length,speed\n0,1,0,${1 + SIX_KM},4,20`);
    expect(value).toMatchObject([{ traced: false, minutes: expect.closeTo(12), lengthM: expect.closeTo(6437.376) }]);
    expect(kinds(notices)).toContain('warning speed-unit');
  });
});

describe('times keyed to routes', () => {
  it('are joined on the id and not the row number, and averaged by their drives', async () => {
    const { value, notices } = await read('segment,minutes,samples\n1,10,3\n1.0,20,1\n3,8,1\n9,5,1', {}, routes);
    expect(value.map(({ id, points, minutes, drives }) => [id, points[0][0], minutes, drives])).toEqual([
      ['1', 3, 12.5, 4],
      ['3', 1, 8, 1],
    ]);
    const messages = notices.map(({ message }) => message).join('\n');
    expect(messages).toContain('1 of 4 rows: with no line in f.geojson (1)');
    expect(messages).toContain('1 route with no row of times: "2"');
  });

  it('can be joined by hand', async () => {
    const { value } = await read('k,minutes\n1,10', { columns: { route: 'k', 'route-key': 'fid' } }, routes);
    expect(value[0].points[0]).toEqual([1, 1]);
  });

  it('are refused with ids from both files where none is shared', async () => {
    expect(await refusal(read('route,minutes\nx7,10', {}, routes))).toMatch(/"x7" in "route".*"3" in "link_id"/);
  });

  it('need the routes, and routes need times', async () => {
    expect(await refusal(read('link_id,minutes\n1,10'))).toMatch(/no routes[^]*--routes/);
    expect(await refusal(readTimes(routes, {}, PEAK))).toMatch(/no times or speeds[^]*--times/);
    expect(await refusal(readTimes([], {}, PEAK, routes))).toMatch(/with no times[^]*--times/);
  });
});

describe('the peak', () => {
  /** Each route takes 5 minutes at night and on a Saturday morning, and some take 20 on a Monday morning. */
  function timed(all: number, inPeak: number): string {
    const rows = Array.from({ length: all }, (_, n) =>
      ['03 23:00,5', '08 08:00,5', ...(n < inPeak ? ['03 08:00,20'] : [])].map(
        (time) => `"LINESTRING (${n} 1, ${n} 1.05)",2024-06-${time}`,
      ),
    );
    return ['wkt,timestamp,minutes', ...rows.flat()].join('\n');
  }

  it.each([
    [40, 30, 30, 20, 'note times-left-out'],
    [3, 3, 3, 20, 'note times-left-out'],
    [40, 29, 40, 10, 'warning not-peak-times'],
  ])('of %i routes with %i in it, %i are kept', async (all, inPeak, kept, first, notice) => {
    const { value, notices } = await read(timed(all, inPeak));
    expect([value.length, value[0].minutes, kinds(notices)]).toEqual([kept, first, [notice]]);
  });

  it('is not guessed from UTC', async () => {
    const text = `wkt,timestamp,minutes\n${LINE},2024-06-03T08:00Z,5\n${LINE},2024-06-03T13:00Z,21`;
    expect(await minutes(text)).toEqual([13]);
    expect(await minutes(text, { timeZone: 'America/Chicago' })).toEqual([21]);
  });
});

describe('trips', () => {
  it('lose the impossible and the extreme, each counted, and are averaged by pair of places', async () => {
    const trip = (seconds: number) => `0,1,0,${1 + SIX_KM},${seconds}`;
    const usual = Array.from({ length: 38 }, (_, i) => trip(i % 2 ? 500 : 700));
    const odd = [trip(200), trip(5000), trip(0), trip(60), trip(20_000), '0,1,0,1,300', '0,1,,,300'];
    const { value, notices } = await read([`${ENDS},trip_seconds`, ...usual, ...odd].join('\n'));
    expect(value).toMatchObject([{ traced: false, minutes: 10, drives: 38 }]);
    expect(notices.slice(1).map(({ message }) => message)).toEqual([
      'f.csv: left out 5 of 45 rows: with an end missing (1), with both ends at one place (1), ' +
        'with no time or speed (1), slower than 2 km/h (1), faster than 160 km/h (1).',
      'f.csv: left out 2 of 45 rows: the slowest 2.5% (1), the fastest 2.5% (1).',
    ]);
  });

  it('are timed by their timestamps, across a change of the clocks', async () => {
    const text = `${ENDS},pickup_datetime,dropoff_datetime\n0,1,0,1.05,2024-03-10 01:55,2024-03-10 03:10`;
    expect(await minutes(text, { timeZone: 'America/New_York' })).toEqual([15]);
  });
});

describe('GPX', () => {
  const point = (lat: number, time = '') =>
    `<trkpt lat="${lat}" lon="1">${time && `<time>2024-06-03T${time}Z</time>`}</trkpt>`;
  const gpx = (...segments: string[]) =>
    `<gpx><metadata><name>x</name></metadata><trk><name>To work</name>${segments.map((one) => `<trkseg>${one}</trkseg>`).join('')}</trk></gpx>`;

  it('gives a drive for each segment, from the points that have times in order', async () => {
    const first =
      point(1, '08:00:00') +
      point(1.001) +
      point(1.01, '08:01:30') +
      point(1.015, '07:00:00') +
      point(1.02, '08:04:00');
    const { value, notices } = await read(gpx(first, point(2, '09:00:00') + point(2.01, '09:01:00')), {
      timeZone: 'UTC',
    });
    expect(value).toMatchObject([
      { id: 'To work', traced: true, points: points('1 1, 1 1.01, 1 1.02'), seconds: [0, 90, 240], minutes: 4 },
      { id: 'To work#2', minutes: 1 },
    ]);
    expect(notices).toMatchObject([{ message: expect.stringContaining('left out 2 points') }]);
  });

  it('is refused with no times, or cut short', async () => {
    expect(await refusal(read(gpx(point(1) + point(2))))).toContain('with no time or speed (1)');
    expect(await refusal(read(gpx(point(1)).slice(0, -9)))).toContain('cannot be read as GPX');
  });
});

describe.skipIf(!hasRealData)('real files', () => {
  const bristol = (name: string, options: ReadOptions = {}) =>
    readTimes(real(`cities/bristol/${name}`), options, PEAK, real('cities/bristol/dim-journey-links.geojson'));

  it("Bristol's hourly times are seconds, its speeds mph, and few are in the peak", async () => {
    const { value, notices } = await bristol('journey_times_hourly_sample.csv');
    expect(value).toHaveLength(227);
    expect(value[0]).toMatchObject({ id: '60', traced: true, minutes: 263 / 60, drives: 3 });
    expect(notices.map(({ message }) => message).join()).toMatch(/to be mph.*not peak times/);
  });

  it("Bristol's monthly speeds need their unit", async () => {
    expect(await refusal(bristol('journey_speeds_monthly.csv'))).toContain('speed-mph');
    const { value, notices } = await bristol('journey_speeds_monthly.csv', { columns: { speed_mph: 'avg_speed' } });
    expect(value).toHaveLength(231);
    expect(notices.map(({ message }) => message).join()).toContain('left out 204 of 7,983 rows');
  });

  it("all of Chicago's 15,000 taxi trips are accounted for", async () => {
    const { value, notices } = await readTimes(real('cities/chicago/taxi_trips_sample.csv'), {}, PEAK);
    const leftOut = notices.map(({ message }) =>
      Number(/left out ([\d,]+) of/.exec(message)?.[1].replace(',', '') ?? 0),
    );
    expect(sum(leftOut) + sum(value.map(({ drives }) => drives))).toBe(15_000);
    expect(notices[0].message).toContain('with an end missing (480)');
  });

  it("Chicago's tracker has 624 segments with a speed", async () => {
    const { value } = await readTimes(real('cities/chicago/traffic_tracker_segments.csv'), {}, PEAK);
    expect(value).toHaveLength(624);
    // 0.51 miles at 38 mph.
    expect(value[0]).toMatchObject({ id: '775', traced: false, minutes: expect.closeTo((0.51 / 38) * 60, 9) });
  });
});
