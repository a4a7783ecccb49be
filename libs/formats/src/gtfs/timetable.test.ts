import { zipSync } from 'fflate';
import { expect, it } from 'vitest';
import { bytesOf, file } from '#inputs/files';
import { GTFS } from '#inputs/gtfs';
import { Findings } from '@modeshare/files';
import { timetableIn } from './merge.js';

const entries = (tables: Record<string, string>, folder = '') =>
  Object.fromEntries(Object.entries(tables).map(([name, text]) => [folder + name, bytesOf(text)]));

/** Of those that leave the first stop that morning. */
async function departures(zip: Uint8Array, name = 'feed.zip') {
  const timetable = await timetableIn(file(zip, name), new Findings(name));
  return timetable?.hops.filter(({ from, leaves }) => from === 0 && leaves < 720).length;
}

/** Two trips by the timetable on a holiday, in place of the twelve by a headway. */
const HOLIDAY = {
  ...GTFS,
  'trips.txt': `${GTFS['trips.txt']}\nholiday,u\nholiday,v`,
  'stop_times.txt': `${GTFS['stop_times.txt']}\nu,09:00:00,,A,1\nu,09:20:00,,C,2\nv,10:00:00,,A,1\nv,10:20:00,,C,2`,
  'calendar_dates.txt': `${GTFS['calendar_dates.txt']}\nholiday,20250102,1`,
};

it('counts runs by a headway in choosing the busiest day', async () => {
  expect(await departures(zipSync(entries(HOLIDAY)))).toBe(12);
});

it("reads only the feed whose folder follows the zip's name", async () => {
  const hourly = { ...GTFS, 'frequencies.txt': GTFS['frequencies.txt'].replace(',600', ',3600') };
  const zip = zipSync({ ...entries(GTFS, 'metro/'), ...entries(hourly, 'bus/') });
  expect(await departures(zip, 'feeds.zip:bus')).toBe(2);
});
