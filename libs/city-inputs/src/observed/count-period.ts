import { count } from '@modeshare/diagnostics';
import { quote, type Findings, type ReadOptions } from '@modeshare/files';
import { chosenHeader, headerKey } from '@modeshare/tables';
import type { CountMode } from './count-columns.js';
import type { Figure, Figures } from './count-rows.js';

/** An `interval` lasts until the site's next time of day, and at most an hour. */
export type Period = 'day' | 'hour' | 'interval';

/** Few streets carry more in an hour, and most main roads do in a day. */
const MOST_IN_AN_HOUR = 6000;

function variesInADay(figures: Figure[]): boolean {
  const firstTimes = new Map<string, number>();
  return figures.some(({ key, day, minute }) => {
    const first = firstTimes.get(`${key}\n${day}`) ?? minute;
    firstTimes.set(`${key}\n${day}`, first);
    return Math.abs(minute - first) > 0;
  });
}

/** As a counter's export by the day has, and one by the week or month has not. */
function hasDaysInARow(figures: Figure[]): boolean {
  const days = new Set(figures.map(({ key, day }) => `${key}\n${day}`));
  return figures.some(({ key, day }) => day >= 0 && days.has(`${key}\n${day + 1}`));
}

/** What flows are for, where their role does not say. */
function inferred(read: Figures, noun: string, findings: Findings, ofMotor?: Period): Period {
  const { figures, flows, header, hasHours } = read;
  if (hasHours || variesInADay(figures)) return 'interval';
  const most = figures.reduce((largest, { vehicles }) => (vehicles > largest ? vehicles : largest), 0);
  const [daily, hourly] = ['day', 'hour'].map((period) => `--column ${noun}-per-${period}=${quote(header)}`);
  const mayHaveUnit = flows.columns[0] !== 'vehicles' && flows.by !== 'site';
  if (/aad[tf]|adt/.test(headerKey(header)) || most === 0) return 'day';
  if (mayHaveUnit && /peak|hour|vph/.test(headerKey(header))) return 'hour';
  if (mayHaveUnit && /daily|day|vpd/.test(headerKey(header))) return 'day';
  if (noun === 'cyclists' && (ofMotor === 'day' || hasDaysInARow(figures))) {
    const reason = ofMotor === 'day' ? 'as its motor traffic is' : 'since it has a row for each day';
    findings.note('count-unit', `${quote(header)} was taken as cyclists a day, ${reason}. If not, give ${hourly}.`);
    return 'day';
  }
  if (most <= MOST_IN_AN_HOUR) {
    throw findings.refusal(
      `${quote(header)} could be ${noun} a day or an hour.\nSay which with ${daily} or ${hourly}.`,
    );
  }
  const reading = `${quote(header)} has no unit, and was taken as ${noun} a day since it reaches ${count(most)}`;
  findings.warn('count-unit', `${reading}. Confirm that with ${daily}, or give ${hourly}.`);
  return 'day';
}

/** `ofMotor` is the period of the motor traffic in the same file. */
export function periodOf(
  read: Figures,
  mode: CountMode,
  options: ReadOptions,
  findings: Findings,
  ofMotor?: Period,
): Period {
  const noun = mode === 'motor' ? 'vehicles' : 'cyclists';
  const { by, columns } = read.flows;
  const isNamed = (role: string): boolean =>
    by !== 'total' && by !== 'hour' && (mode === 'cycle' || by === 'site') && chosenHeader(role, options) !== undefined;
  const stated = (['hour', 'day'] as const).find(
    (period) => columns[0].endsWith(`-per-${period}`) || isNamed(`${noun}-per-${period}`),
  );
  const period = stated ?? inferred(read, noun, findings, ofMotor);
  if (period !== 'day' && read.inUtc !== undefined) {
    throw findings.refusal(
      `the times in ${quote(read.inUtc)} are in UTC, so the local peak is not known.\n` +
        'Give the zone, such as --time-zone Europe/London, or --time-zone UTC if they are local already.',
    );
  }
  return period;
}
