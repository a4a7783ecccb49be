import { bytesOf, file, real, refusal } from '#inputs/files';
import { hasRealData } from '#testing';
import { readTransit } from './transit.js';
import { readZoneTable } from './zone-table.js';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';

const zonesAt = (places) =>
  Object.entries(places).map(([id, centre]) => ({
    id,
    name: id,
    centre,
    rings: [],
    borough: '',
    area: '',
    district: '',
  }));
const minutesIn = ({ origin, destination, hour, value }, from, to, at) =>
  value[origin.findIndex((id, row) => id === from && destination[row] === to && hour[row] === at)];

/** A to C by way of B, every 10 minutes from 8 to 10 and once after midnight; and C to D at 9:10. Stops are 11 km apart. */
const FEED = {
  stops: 'stop_id,stop_lon,stop_lat\nA,0,0\nB,0.1,0\nC,0.2,0\nD,0.3,0\nnode,,',
  trips: 'route_id,service_id,trip_id\nr,week,often\nr,week,owl\nr,week,link\nr,sunday,express',
  stop_times:
    'trip_id,arrival_time,departure_time,stop_id,stop_sequence\noften,00:00:00,00:00:00,A,1\noften,00:20:00,00:20:00,C,10\noften,,,B,5\n' +
    'owl,25:50:00,25:50:00,A,1\nowl,26:00:00,26:00:00,B,2\nlink,9:15:00,9:15:00,C,1\nlink,9:30:00,9:30:00,D,2\nexpress,8:50:00,8:50:00,A,1\nexpress,8:51:00,8:51:00,D,2',
  frequencies: 'trip_id,start_time,end_time,headway_secs\noften,08:00:00,10:00:00,600',
  calendar:
    'service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\nweek,1,1,1,1,1,0,0,20250101,20250131\nsunday,0,0,0,0,0,0,1,20250101,20250131',
};
const zipped = (feed) =>
  file(
    zipSync(Object.fromEntries(Object.entries(feed).map(([name, text]) => [`${name}.txt`, bytesOf(String(text))]))),
    'gtfs.zip',
  );
const ZONES = zonesAt({ a: [0, 0], b: [0.1, 0], c: [0.2, 0], d: [0.3, 0] });

test('a GTFS feed gives the times that its timetable does, waits included', async () => {
  const { value } = await readTransit(zipped(FEED), {}, ZONES);
  // Leaving at 4, 21 and 47 minutes past, the waits for a car every ten minutes are 6, 9 and 3.
  expect(minutesIn(value, 'a', 'c', 8)).toBeCloseTo(6 + 20);
  expect(minutesIn(value, 'a', 'b', 8)).toBeCloseTo(6 + 10);
  expect(minutesIn(value, 'a', 'd', 8)).toBeCloseTo(90 - 24);
  expect(minutesIn(value, 'a', 'b', 1)).toBeCloseTo(60 - 24);
  expect(minutesIn(value, 'b', 'a', 8)).toBeCloseTo(11_119.5 / 64, 1);
});

test('a fault in a feed names its table and row', async () => {
  const stopTimes = FEED.stop_times.replace('9:30:00,9', 'noon,9');
  expect(await refusal(readTransit(zipped({ ...FEED, stop_times: stopTimes }), {}, ZONES))).toContain(
    'stop_times.txt in gtfs.zip, row 8, column "arrival_time": "noon" is not a time',
  );
  expect(await refusal(readTransit(zipped(FEED), {}, []))).toContain('--zones');
});

test('a table by zones refuses repeats, bad hours and negative values', async () => {
  const message = await refusal(
    readZoneTable(file('zone,hour,minutes\n1,7,3\n1,7,4\n1,24,2\n2,,-1'), {}, 'taxi-wait-minutes'),
  );
  for (const fault of [
    'row 3, column "minutes": an earlier row',
    'row 4, column "hour"',
    'row 5, column "minutes": -1 is below 0',
  ])
    expect(message).toContain(fault);
});

test.skipIf(!hasRealData)(
  "Lisbon's metro takes under half an hour from the airport to São Sebastião, and is shut at night",
  async () => {
    const zones = zonesAt({ airport: [-9.1286, 38.7686], centre: [-9.1539, 38.7346] });
    const { value } = await readTransit(real('formats/gtfs-lisbon-metro/gtfs_metro.zip'), {}, zones);
    expect(minutesIn(value, 'airport', 'centre', 8)).toBeGreaterThan(18);
    expect(minutesIn(value, 'airport', 'centre', 8)).toBeLessThan(30);
    expect(minutesIn(value, 'airport', 'centre', 3)).toBeGreaterThan(60);
  },
);
