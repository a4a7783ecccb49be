import { DAY_MS, serialSpelt } from './dates.js';
import { isMissing } from './numbers.js';

const CLOCK_ONLY = /^(?:(?:18\d\d|190\d|1970)-\d\d-\d\dT)?(\d{1,2}:\d\d.*)$/;
/** A spreadsheet's midnight is its first day. */
const FIRST_DAY = /^(?:18\d\d|190\d|1970)-\d\d-\d\d$/;
/** A spreadsheet's time of day that has lost its format. */
const SHARE_OF_DAY = /^0[.,]\d+$/;

/** The time of day, where that is all that the text gives. */
export function clockOnly(text: string): string | undefined {
  return FIRST_DAY.test(text) ? '00:00' : CLOCK_ONLY.exec(text)?.[1];
}

function clockOfShare(text: string): string | undefined {
  if (text !== '0' && !SHARE_OF_DAY.test(text)) return undefined;
  const seconds = Math.round((Number(text.replace(',', '.')) * DAY_MS) / 1000);
  return new Date(Math.min(1000 * seconds, DAY_MS - 1000)).toISOString().slice(11, 19);
}

/** A time from a day and a time of day. One that is whole already stays as it is. */
export function onDay(day: string, time: string): string {
  const clock = clockOnly(time) ?? (serialSpelt(day) ? clockOfShare(time) : undefined);
  return clock === undefined ? time : isMissing(day) ? '' : `${day.replace(/[T ]00:00(:00(\.0+)?)?Z?$/, '')} ${clock}`;
}
