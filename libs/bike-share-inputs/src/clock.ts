import { grouped, type Findings, type ReadOptions } from '@modeshare/files';
import type { LonLat } from '@modeshare/network';
import { median } from '@modeshare/numerics';
import { DAY_MS, TimeZone, type Times } from '@modeshare/tables';

/** The zone that the user gives, else the one that the data state, else that of the middle of any places. */
export async function cityZoneName(
  options: ReadOptions,
  stated: string | undefined,
  places: LonLat[],
): Promise<string | undefined> {
  options.used?.add('timeZone');
  if (options.timeZone || stated || places.length === 0) return options.timeZone || stated;
  const { default: lookUp } = await import('@photostructure/tz-lookup');
  return lookUp(median(places.map(([, lat]) => lat)), median(places.map(([lon]) => lon)));
}

export async function cityZone(
  options: ReadOptions,
  stated: string | undefined,
  stations: LonLat[],
  findings?: Findings,
): Promise<TimeZone> {
  const name = (await cityZoneName(options, stated, stations)) ?? 'UTC';
  if (!options.timeZone && !stated) {
    findings?.note(
      'time-zone',
      `the city's clock was taken as ${name}, from where the stations are. If that is wrong, give --time-zone.`,
    );
  }
  return new TimeZone(name);
}

/**
 * Instants for times that were written in order, earliest or latest first. The hour that the clocks repeat is placed
 * by the one step back in its series. Without such a step its times are NaN, as are those of an hour that was skipped:
 * two hours shuffled together would pass for bikes coming and going.
 */
export function instantsInOrder({ ms, zoned }: Times, zone: TimeZone, seriesOf: (row: number) => number): Float64Array {
  const repeated: number[] = [];
  const instants = ms.map((wall, row) => {
    if (zoned[row] || Number.isNaN(wall)) return wall;
    const { offsetMs, occurs } = zone.at(wall);
    if (occurs === 2) repeated.push(row);
    return occurs === 0 ? NaN : wall - offsetMs;
  });
  if (ms[0] > ms[ms.length - 1]) repeated.reverse();
  for (const rows of grouped(repeated, (row) => `${seriesOf(row)} ${Math.floor(ms[row] / DAY_MS)}`)) {
    const backs = [...rows.keys()].filter((i) => i > 0 && ms[rows[i]] <= ms[rows[i - 1]]);
    if (backs.length !== 1) for (const row of rows) instants[row] = NaN;
    else for (const row of rows.slice(backs[0])) instants[row] = zone.secondTime(ms[row]);
  }
  return instants;
}
