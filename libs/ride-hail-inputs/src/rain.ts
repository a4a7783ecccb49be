import type { Weather } from '@modeshare/bike-share';
import { readWeather } from '@modeshare/bike-share-inputs';
import type { InputFile, Reading, ReadOptions } from '@modeshare/files';
import { findingsFor } from '@modeshare/formats';
import { MINUTE_MS, TimeZone } from '@modeshare/tables';

/** The rain on these days since 1970, on the city's clock. */
export async function readRain(files: InputFile[], options: ReadOptions, days: number[]): Promise<Reading<Weather>> {
  const zone = new TimeZone(options.timeZone || 'UTC');
  const localMinute = Float64Array.from(
    days.flatMap((day) => Array.from({ length: 24 }, (_, hour) => 1440 * day + 60 * hour)),
  );
  const minute = localMinute.map((local) => local - zone.at(local * MINUTE_MS).offsetMs / MINUTE_MS);
  const { value, notices } = await readWeather(files, options, { minute, localMinute }, ['rain']);
  if (!value.rainMm && !value.conditions)
    throw findingsFor(files).refusal('no column was found for rain.\nName it with --column rain-mm=HEADER.');
  // Only whether it rained matters, which no unit changes.
  return { value, notices: notices.filter(({ kind }) => kind !== 'weather-unit') };
}
