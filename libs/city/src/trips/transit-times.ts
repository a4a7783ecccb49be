import type { TransitSkim } from '@modeshare/network';
import type { TripTable } from './trip-table.js';

/** A time that the table itself gives comes first. */
export function withTransitTimes(table: TripTable, times: TransitSkim | undefined): TripTable {
  if (!times) return table;
  const position = new Map(times.zones.map((id, z) => [id, z]));
  const transitMinutes = Float64Array.from(table.origin, (origin, row) => {
    const [from, to] = [position.get(origin), position.get(table.destination[row])];
    return (
      table.transitMinutes?.[row] || (from === undefined || to === undefined ? NaN : times.minutes[from][to] || NaN)
    );
  });
  return { ...table, transitMinutes };
}
