import { describe, expect, it } from 'vitest';
import { gbfs, history, realFolder, stamp, status } from '#inputs/bike-share';
import { kinds, refusal } from '#inputs/files';
import { hasRealData } from '#testing';
import { readHistory } from './history.js';

const DAY = { a: status('2024-01-31T00:00Z', 1, 1), b: status('2024-01-31T23:00Z', 1, 1) };
const HEADER = 'started_at,ended_at,start_station_id,end_station_id';

it('maps trips to stations by id, name or place, as columns drift', async () => {
  const { trips, said } = await history(DAY, {
    trips: {
      a: `${HEADER}\n2024-01-31 08:00,2024-01-31 08:10,1,2.0\n2024-01-31 09:00,,2,`,
      b: 'To Station Name,Stop Time,From Station Name,Start Time\nTORGGATA,1/31/2024 10:20,Elsewhere,1/31/2024 10:00',
      c: 'start date,start time,start station id,start station latitude,start station longitude\n2024-01-31,11:00,X,59.9161,10.751',
    },
  });
  expect([[...trips.from], [...trips.to]]).toEqual([
    [0, 1, -1, 0],
    [1, -1, 0, -1],
  ]);
  expect([...trips.startMinute].map((minute) => stamp(minute).slice(11, 16))).toEqual([
    '07:00',
    '08:00',
    '09:00',
    '10:00',
  ]);
  expect([...trips.endMinute].map((end, i) => end - trips.startMinute[i])).toEqual([10, NaN, 20, NaN]);
  expect(said('trips-unmatched')).toMatch(/3 of the starts and ends of 4 trips/);
});

it("knows stations by GBFS's short names where more trips fit those", async () => {
  const stations = gbfs(1, [
    { station_id: '1', short_name: '2', lat: 59.9, lon: 10.7 },
    { station_id: '2', short_name: '407', lat: 59.8, lon: 10.7 },
  ]);
  const { trips } = await history(DAY, { stations, trips: { a: `${HEADER}\n2024-01-31 08:00,,2,407` } });
  expect([trips.from[0], trips.to[0]]).toEqual([0, 1]);
});

it('gives a trip through the change of the clocks its true length', async () => {
  const a = `${HEADER}\n2021-11-07 01:50,2021-11-07 01:05,1,2\n2021-11-07 09:00,2021-11-07 08:00,1,2`;
  const { trips } = await history({}, { trips: { a }, timeZone: 'America/New_York' });
  expect([...trips.endMinute].map((end, i) => end - trips.startMinute[i])).toEqual([15, NaN]);
});

describe('files that overlap', () => {
  const at = (hour) => `2024-01-31 ${hour}:00,2024-01-31 ${hour}:10`;
  const hours = ({ startMinute }) => [...startMinute].map((minute) => stamp(minute).slice(11, 13)).join(' ');

  it('give each trip once, however they spell it, and keep friends who ride together', async () => {
    const a = [HEADER, `${at(11)},1,2`, `${at(11)},1,2`, `${at(12)},1,2`, '2024-01-31 13:00,,1,'];
    const b = [
      'started_at,ended_at,start_station_name,end_station_name',
      ...[12, 11, 12, 14].map((hour) => `${at(hour)},Torggata,Aker Brygge (west)`),
      `${at(11)},Torggata,Torggata`,
      '31 Jan 2024 13:00,,Torggata,',
    ];
    const { trips, said } = await history(DAY, { trips: { a: a.join('\n'), b: b.join('\n') }, timeZone: 'UTC' });
    expect(hours(trips)).toBe('11 11 12 13 12 14 11');
    expect(said('trips-repeated')).toMatch(/left out 3 trips .*: b \(3\)/);
    expect(said('trips-unmatched')).toMatch(/1 of the starts and ends of 7 trips/);
  });

  it('keep trips that only their ids tell apart', async () => {
    const withIds = (...ids) => [`${HEADER},ride_id`, ...ids.map((id) => `${at(11)},1,2,${id}`)].join('\n');
    const { trips } = await history(DAY, { trips: { a: withIds('P', 'Q'), b: withIds('Q', 'R') } });
    expect(trips.from).toHaveLength(3);
  });
});

it("reads a spreadsheet's day numbers, and says so", async () => {
  const { trips, said } = await history(DAY, { trips: { a: `${HEADER}\n45322.33333,45322.34028,1,2` } });
  expect([trips.startMinute[0], trips.endMinute[0]].map(stamp)).toEqual(['2024-01-31T07:00:00', '2024-01-31T07:10:00']);
  expect(said('serial-dates')).toContain('"45322.33333" is 2024-01-31T08:00:00');
});

it('refuses trips of another period', async () => {
  expect(await refusal(history(DAY, { trips: { a: `${HEADER}\n2023-01-31 08:00,,1,2` } }))).toContain(
    'no trip starts within',
  );
});

it('makes a history from trips alone, which a bike that comes back weeks late does not prolong', async () => {
  const a = `${HEADER}\n2024-01-01 08:00,2024-01-01 08:10,1,1\n2024-01-02 23:50,2024-01-03 00:10,1,2\n2024-01-02 09:00,2024-03-01 09:00,1,1`;
  const { lines, notices } = await history({}, { trips: { a } });
  expect(lines).toHaveLength(3 * 24 + 1);
  expect([0, 47, 48, 71].map((hour) => lines[hour])).toEqual([
    '23:00Z 00:00 32767 -1',
    '22:00Z 23:00 32767 -1',
    '23:00Z 00:00 -1 32767',
    '22:00Z 23:00 -1 32767',
  ]);
  expect(kinds(notices)).toContain('warning no-status');
});

describe.skipIf(!hasRealData)('real files', () => {
  it("reads Jersey City's trips with no option", async () => {
    const { value } = await readHistory({ status: [], stations: [], trips: realFolder('trips') }, {});
    const { from, to, startMinute } = value.trips;
    expect([from.length, from.filter((s) => s < 0).length, to.filter((s) => s < 0).length]).toEqual([4881, 0, 68]);
    expect([value.history.stations[from[0]].name, stamp(startMinute[0])]).toEqual([
      'Hoboken Ave at Monmouth St',
      '2021-02-04T04:11:00',
    ]);
  });
});
