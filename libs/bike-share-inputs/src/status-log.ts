import { MANY, MOST_DOCKS, NO_STATUS, NOT_RENTING } from '@modeshare/bike-share';
import { count, plural } from '@modeshare/diagnostics';
import { LIMITS, Tally, type Findings } from '@modeshare/files';
import type { PendingTimes } from '@modeshare/tables';
import { SilentStations } from './silent-stations.js';

/** Above any real count. The largest that a cell can hold stands for a station whose bikes are not known. */
const MOST_BIKES = MANY - 1;

/** Until a history is assembled, the cell of a station with no dock free is its count below all other marks. It is its own inverse. */
export const whenFull = (cell: number): number => NOT_RENTING - 1 - cell;

/** Snapshots in the order of their file. Each has a cell for every station that the log knew of by then. */
export interface Snapshots {
  times: PendingTimes;
  bikes: Int16Array[];
}

/** The rows of a long table. */
export interface Readings {
  times: PendingTimes;
  station: Int32Array;
  bikes: Int16Array;
}

export function checkSize(stations: number, snapshots: number, findings: Findings): void {
  const { stations: mostStations, snapshots: mostSnapshots, statusCells } = LIMITS;
  if (stations > mostStations) {
    throw findings.overLimit(
      `there are over ${count(mostStations)} stations.\nCheck which column names them, with --column station=HEADER.`,
    );
  }
  if (snapshots <= mostSnapshots && stations * snapshots <= statusCells) return;
  throw findings.overLimit(
    `${count(stations)} stations in ${count(snapshots)} snapshots are past the limit of ${count(mostSnapshots)} ` +
      `snapshots, or ${count(statusCells)} counts.\nGive a shorter period, and check that no date is mistyped.`,
  );
}

/** What status files say, under their own names for stations and by their own clocks. */
export class StatusLog {
  /** As the files know them: the id may be a name. */
  readonly stations: { id: string; name: string }[] = [];
  readonly snapshots: Snapshots[] = [];
  readonly readings: Readings[] = [];
  /** Counts that could not be used, by reason. */
  readonly leftOut = new Tally();
  readonly silent = new SilentStations();
  /** By position: the most bikes and free docks that a station had together, if it ever had a dock free; and a capacity among its rows. */
  readonly docksSeen = new Map<number, number>();
  readonly capacities = new Map<number, number>();
  private rounded = 0;
  private readonly positions = new Map<string, number>();
  private snapshotCount = 0;
  private readingCount = 0;

  constructor(private readonly findings: Findings) {}

  /** Snapshots, and rows of long tables. */
  get size(): number {
    return this.snapshotCount + this.readingCount;
  }

  get isEmpty(): boolean {
    return this.size === 0;
  }

  positionOf(id: string, name = ''): number {
    let position = this.positions.get(id);
    if (position === undefined) {
      // Copied, since a slice of a file's text keeps all that text in memory.
      const station = structuredClone({ id, name });
      position = this.stations.push(station) - 1;
      this.positions.set(station.id, position);
      checkSize(this.stations.length, this.snapshotCount, this.findings);
    }
    return position;
  }

  /** A cell of a history, from a count as it was written. */
  cell(bikes: number, isRenting = true, isSilent = false): number {
    if (!isRenting) return NOT_RENTING;
    if (isSilent) {
      this.leftOut.add('from a station that had not reported for over a day');
      return NO_STATUS;
    }
    if (bikes >= 0 && bikes <= MOST_BIKES) {
      if (!Number.isInteger(bikes)) this.rounded++;
      return Math.round(bikes);
    }
    if (!Number.isNaN(bikes)) this.leftOut.add(`below 0 or above ${count(MOST_BIKES)}`);
    return NO_STATUS;
  }

  /** The same cell, marked if the station had no dock free, or took no returns. */
  withDocks(cell: number, position: number, free: number, isReturning: boolean): number {
    if (cell >= 0 && free > 0 && cell + free > (this.docksSeen.get(position) ?? 0))
      this.docksSeen.set(position, cell + Math.round(free));
    return cell >= 0 && cell <= MOST_DOCKS && (free === 0 || !isReturning) ? whenFull(cell) : cell;
  }

  /** Empty snapshots of the stations so far. */
  blanks(length: number): Int16Array[] {
    checkSize(this.stations.length, (this.snapshotCount += length), this.findings);
    return Array.from({ length }, () => new Int16Array(this.stations.length).fill(NO_STATUS));
  }

  addReadings(readings: Readings): void {
    this.readingCount += readings.bikes.length;
    if (this.readingCount > LIMITS.rows) {
      throw this.findings.overLimit(`there are over ${count(LIMITS.rows)} rows.\nGive a shorter period.`);
    }
    this.readings.push(readings);
  }

  report(findings: Findings): void {
    const { leftOut, rounded } = this;
    if (leftOut.total > 0) {
      findings.warn('status-unusable', `left out ${plural(leftOut.total, 'count')}: ${leftOut.list()}.`);
    }
    if (rounded > 0) findings.warn('status-rounded', `rounded ${plural(rounded, 'count')} of bikes to a whole number.`);
  }
}
