import { dateReadings, DAY_MS, serialSpelt } from '@modeshare/tables';

/** In the feeds of Paris, Nantes and Mexico City, working stations were quiet for hours, and dead ones for weeks. */
const LONGEST_SILENCE_MS = DAY_MS;
/** How far a clock with no zone may be from UTC. */
const FURTHEST_ZONE_MS = (14 / 24) * DAY_MS;

interface Report {
  reported: string;
  bikes: number;
  time: ReturnType<typeof dateReadings>;
}

export const timeOf = (text: string): Report['time'] => dateReadings(serialSpelt(text) ?? text);

/** Feeds write 0 or 86400 for a station that has never reported. */
export const isNever = (reported: string): boolean => /^(\d|86400|1970-01-0[12].*)$/.test(reported);

/** Tells the stations whose count is only the last that they sent, long ago. */
export class SilentStations {
  private readonly last: Report[] = [];
  /** Their counts change while their time of report stands still, so that time means nothing. */
  private readonly untimed = new Set<number>();

  isSilent(station: number, reported: string, bikes: number, now: Report['time']): boolean {
    let report = this.last[station];
    if (report?.reported !== reported) {
      const time: Report['time'] = isNever(reported) ? { readings: [0, 0], zoned: true } : timeOf(reported);
      report = this.last[station] = { reported, bikes, time };
    }
    const { readings, zoned } = report.time;
    const limit = LONGEST_SILENCE_MS + (zoned === now.zoned ? 0 : FURTHEST_ZONE_MS);
    // The day or the month may be first.
    const [one, other] = [now.readings[0] - readings[0], now.readings[1] - readings[1]];
    if (one <= limit || other <= limit || !(one > limit || other > limit)) {
      report.bikes = bikes;
      return false;
    }
    if (Math.abs(bikes - report.bikes) > 0) this.untimed.add(station);
    return !this.untimed.has(station);
  }
}
