import type { Station, StationTrips } from '@modeshare/bike-share';
import { count, plural } from '@modeshare/diagnostics';
import { LIMITS, noColumnFor, quote, Tally, type Findings, type InputFile, type ReadOptions } from '@modeshare/files';
import { parseSource, rowsOf } from '@modeshare/formats';
import { isPlace, projectRows, type Shape } from '@modeshare/geo';
import { PointIndex, type LonLat } from '@modeshare/network';
import { joined, median } from '@modeshare/numerics';
import {
  asWhole,
  hashOf,
  headerKey,
  isMissing,
  MINUTE_MS,
  onDay,
  readColumns,
  rolesPresent,
  TimeReader,
  type Columns,
  type PendingTimes,
  type Table,
  type Times,
  type TimeZone,
} from '@modeshare/tables';
import { eachFile } from './files.js';
import { NO_ID, repeatedTrips, type TripIds } from './repeated-trips.js';
import { STATION_TRIP_ROLES } from './roles.js';

/** A station as trips know it. An electric bike gives its own position, so the place is the median of a sample. */
export interface TripEnd {
  id: string;
  name: string;
  places: LonLat[];
}

interface TripFile extends TripIds {
  from: Int32Array;
  to: Int32Array;
  start: PendingTimes;
  end: PendingTimes;
}

/** Any role of each will do. A trip needs only a start, but a file that lacks one is likely to lack the rest. */
const NEEDED = [
  ['ride-start'],
  ['ride-end'],
  ['ride-from', 'ride-from-name', 'ride-start-lon'],
  ['ride-to', 'ride-to-name', 'ride-end-lon'],
];
const SAMPLED_PLACES = 101;
/** An end with no known id or name is at a station that is this near. */
const SAME_PLACE_M = 30;

export function middleOf({ places }: TripEnd): LonLat | undefined {
  if (places.length === 0) return undefined;
  return [median(places.map(([lon]) => lon)), median(places.map(([, lat]) => lat))];
}

/** What trip files say, under their own names for stations and by their own clocks. */
export class TripLog {
  readonly ends: TripEnd[] = [];
  private readonly positions = new Map<string, number>();
  private readonly files: TripFile[] = [];
  private readonly reader: TimeReader;
  private rows = 0;

  constructor(
    private readonly options: ReadOptions,
    readonly findings: Findings,
  ) {
    this.reader = new TimeReader(options);
  }

  get times(): PendingTimes[] {
    return this.files.flatMap(({ start, end }) => [start, end]);
  }

  async read(files: InputFile[]): Promise<void> {
    await eachFile(files, this.options, this.findings, async (unpacked, findings) => {
      const source = await parseSource(unpacked, STATION_TRIP_ROLES, this.options, findings);
      await this.add(rowsOf(source, 'trips', findings).table, findings);
    });
    if (this.rows === 0) throw this.findings.refusal('it has no trips.\nCheck that it is the right file.');
  }

  async add(table: Table, findings: Findings): Promise<void> {
    const present = rolesPresent(table.headers, STATION_TRIP_ROLES, this.options);
    const missing = NEEDED.filter((roles) => !roles.some((role) => present.includes(role))).map(([role]) => role);
    if (missing.includes('ride-start') || missing.includes('ride-from'))
      throw findings.wrongColumns(table.headers, missing.map(noColumnFor).join('\n'));
    const roles = { ...STATION_TRIP_ROLES, 'ride-start': { ...STATION_TRIP_ROLES['ride-start'], required: true } };
    const data = await readColumns<string>(table, roles, this.options, findings);
    this.rows += data.rows;
    if (this.rows > LIMITS.rows) throw findings.overLimit(`there are over ${count(LIMITS.rows)} trips.\nGive fewer.`);
    const timesOf = (role: string): PendingTimes => {
      const days = data.has(`${role}-date`) ? data.text(`${role}-date`) : undefined;
      const texts = days ? data.text(role).map((text, row) => onDay(days[row], text)) : data.text(role);
      const positionOf = (row: number): number => data.place(row).position;
      return this.reader.read({ texts, header: data.header(role), unit: table.unit, positionOf }, findings);
    };
    this.files.push({
      name: findings.file,
      idKind: data.has('ride-id') ? headerKey(data.header('ride-id')) : undefined,
      ids: Int32Array.from(data.text('ride-id'), (id) => (isMissing(id) ? NO_ID : hashOf(asWhole(id)))),
      from: await this.endsOf(data, 'from', 'start', findings),
      to: await this.endsOf(data, 'to', 'end', findings),
      start: timesOf('ride-start'),
      end: timesOf('ride-end'),
    });
  }

  private async endsOf(data: Columns<string>, side: string, end: string, findings: Findings): Promise<Int32Array> {
    const [ids, names] = [data.text(`ride-${side}`), data.text(`ride-${side}-name`)];
    const [lons, lats] = [data.numbers(`ride-${end}-lon`), data.numbers(`ride-${end}-lat`)];
    const hasStations = data.has(`ride-${side}`) || data.has(`ride-${side}-name`);
    const sampled: { row: number; shape: Shape }[] = [];
    const positions = new Int32Array(data.rows).map((_, row) => {
      const place: LonLat = [lons[row], lats[row]];
      const name = isMissing(names[row]) ? '' : names[row];
      const spot = !hasStations && isPlace(place) ? place.map((degrees) => degrees.toFixed(4)).join(' ') : '';
      const id = isMissing(ids[row]) ? name || spot : asWhole(ids[row]);
      if (id === '') return -1;
      const position = this.positions.get(id) ?? this.ends.push(structuredClone({ id, name, places: [] })) - 1;
      const known = this.ends[position];
      this.positions.set(known.id, position);
      if (known.places.length < SAMPLED_PLACES && isPlace(place)) {
        known.places.push(place);
        sampled.push({ row, shape: { kind: 'point', parts: [[place]], holes: [] } });
      }
      return position;
    });
    if (sampled.length > 0) {
      const parts = [{ ...data.parts[0], start: 0, end: sampled.length }];
      const shapes = sampled.map(({ shape }) => shape);
      await projectRows(shapes, { parts, place: (i) => data.place(sampled[i].row) }, this.options, findings);
    }
    return positions;
  }

  /** For each end, its position among the stations: as it was `found`, else by its place. */
  match(stations: Station[], found: (Station | undefined)[]): number[] {
    const positions = new Map<Station | undefined, number>(stations.map((station, position) => [station, position]));
    const index = new PointIndex(stations.map(({ place }) => place));
    return this.ends.map((end, i) => {
      const place = middleOf(end);
      return positions.get(found[i]) ?? (place && index.near(place, SAME_PLACE_M, 1).at(0)) ?? -1;
    });
  }

  /** Every trip, once, between the stations that `match` gave. */
  trips(stationOf: number[], zone: TimeZone): StationTrips {
    const { files, findings } = this;
    const { startMinute, endMinute } = this.minutes(zone);
    const [froms, tos] = [joined(files.map(({ from }) => from)), joined(files.map(({ to }) => to))];
    // One file may know a station by its id, and another by its name.
    const [from, to] = [froms, tos].map((ends) => new Int32Array(ends).map((end) => stationOf[end] ?? -1));
    const isRepeat = repeatedTrips(files, { from, to, startMinute, endMinute }, findings);
    const isKept = (_: number, trip: number): boolean => !isRepeat[trip];
    const trips = {
      from: from.map((station, trip) => (Number.isNaN(startMinute[trip]) ? -1 : station)).filter(isKept),
      to: to.filter(isKept),
      startMinute: startMinute.filter(isKept),
      endMinute: endMinute.filter(isKept),
    };

    const unknown = new Tally();
    const tally = (end: number): void => {
      if ((stationOf[end] ?? -1) < 0) unknown.add(end < 0 ? 'none given' : quote(this.ends[end].id));
    };
    isRepeat.forEach((repeats, trip) => {
      if (repeats) return;
      tally(Number.isNaN(startMinute[trip]) ? -1 : froms[trip]);
      tally(tos[trip]);
    });
    if (unknown.total > 0) {
      const ends = `${count(unknown.total)} of the starts and ends of ${plural(trips.from.length, 'trip')}`;
      findings.warn('trips-unmatched', `no station is known for ${ends}: ${unknown.list()}.`);
    }
    return trips;
  }

  private minutes(zone: TimeZone): Pick<StationTrips, 'startMinute' | 'endMinute'> {
    const [startMinute, endMinute] = [new Float64Array(this.rows), new Float64Array(this.rows)];
    const doubts = new Tally();
    const instant = ({ ms, zoned }: Times, row: number): number =>
      zoned[row] || Number.isNaN(ms[row]) ? ms[row] : ms[row] - zone.at(ms[row]).offsetMs;
    const isRepeated = ({ ms, zoned }: Times, row: number): boolean => !zoned[row] && zone.at(ms[row]).occurs === 2;
    let trip = 0;
    for (const file of this.files) {
      const [starts, ends] = [file.start(), file.end()];
      for (let row = 0; row < file.from.length; row++, trip++) {
        const start = instant(starts, row);
        let end = instant(ends, row);
        if (end < start && isRepeated(ends, row)) end = zone.secondTime(ends.ms[row]);
        else if (!Number.isNaN(start) && isRepeated(starts, row))
          doubts.add('in the hour that the clocks repeated, read as its first pass');
        if (end < start) doubts.add('ending before they start, whose ends were dropped');
        startMinute[trip] = start / MINUTE_MS;
        endMinute[trip] = end < start ? NaN : end / MINUTE_MS;
      }
    }
    this.findings.throwFaults();
    if (doubts.total > 0) this.findings.warn('trip-times', `there are trips ${doubts.list()}.`);
    return { startMinute, endMinute };
  }
}
