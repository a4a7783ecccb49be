import type { InputFile, Reading, ReadOptions } from '@modeshare/files';
import { readSource, rowsOf } from '@modeshare/formats';
import type { ZoneTable } from '@modeshare/ride-hail';
import { asWhole, matchWhereFound, readMatched, statedUnit, type Roles } from '@modeshare/tables';
import { ZONE_TABLE_KEYS, ZONE_TABLE_VALUES } from './roles.js';

const MINUTES_IN: Partial<Record<string, number>> = { seconds: 1 / 60, hours: 60 };

export type ZoneValue = keyof typeof ZONE_TABLE_VALUES;

/** Transit times, taxi waits or market sizes, by any of origin, destination and hour. */
export function readZoneTable(files: InputFile[], options: ReadOptions, role: ZoneValue): Promise<Reading<ZoneTable>> {
  const isByRoute = role !== 'taxi-wait-minutes';
  const roles: Roles = {
    origin: { ...ZONE_TABLE_KEYS['origin'], required: isByRoute },
    ...(isByRoute && { destination: { ...ZONE_TABLE_KEYS['destination'], required: true } }),
    hour: ZONE_TABLE_KEYS['hour'],
    [role]: { ...ZONE_TABLE_VALUES[role], required: true, least: 0 },
  };
  return readSource(files, roles, options, async (source, _, findings) => {
    const { table } = rowsOf(source, 'table', findings);
    const matched = matchWhereFound(table.headers, roles, options, findings);
    // A router leaves empty the pairs that it cannot join.
    const data = await readMatched<string>(
      table,
      { ...roles, [role]: { ...roles[role], required: false } },
      matched,
      options,
      findings,
    );
    const [origin, destination] = ['origin', 'destination'].map((end) => data.text(end).map(asWhole));
    const scale = (role !== 'market-size' && MINUTES_IN[statedUnit(data.header(role)) ?? '']) || 1;
    const [hour, value] = [data.numbers('hour'), data.numbers(role).map((one) => one * scale)];
    const seen = new Set<string>();
    hour.forEach((one, row) => {
      if (!Number.isNaN(one) && !(Number.isInteger(one) && one >= 0 && one < 24))
        data.fault(
          'hour',
          'hour',
          row,
          `${one} is not an hour`,
          'Give a whole hour from 0 to 23, or leave it empty for all.',
        );
      const key = `${origin[row]}\n${destination[row]}\n${one}`;
      if (seen.has(key))
        data.fault(
          'repeated',
          role,
          row,
          'an earlier row has the same zones and hour',
          'Keep one row for each, or choose them with --where HEADER=VALUE.',
        );
      seen.add(key);
    });
    if (!value.some(Number.isFinite))
      throw findings.refusal(`it has no values for ${role}.\nCheck that it is the right file.`);
    return { origin, destination, hour, value };
  });
}
