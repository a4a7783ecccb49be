import { plural, someOf } from '@modeshare/diagnostics';
import { noColumnFor, quote, type Findings, type ReadOptions } from '@modeshare/files';
import { demandLocation, isPlace, placeOf, roundDegrees, rowShapes, withLocation } from '@modeshare/geo';
import { distanceM, type LonLat } from '@modeshare/network';
import { asWhole, readColumns } from '@modeshare/tables';
import { dockCounts } from './dock-counts.js';
import { Gazetteer, MOVED_M } from './gazetteer.js';
import { dockCountOf, numberOf, textOf } from './gbfs.js';
import { STATION_LIST_ROLES } from './roles.js';
import type { Rows } from '@modeshare/geo';

/** Stations and their places, from any number of files. Of a station's several places, the last holds. */
export class StationList {
  readonly gazetteer = new Gazetteer();
  /** Entries with no id or name, or no place. */
  unplaced = 0;
  private readonly moved = new Set<string>();

  add(id: string, name: string, place: LonLat | undefined, alias = '', docks = NaN): void {
    if (!place || !(id || name)) return void this.unplaced++;
    const station = { id: asWhole(id) || name, name: name || asWhole(id), place, ...(docks >= 1 && { docks }) };
    const known = this.gazetteer.withId(station.id);
    if (!alias && known?.name === station.name && known.docks === station.docks && distanceM(known.place, place) === 0)
      return;
    // Copied, since a slice of a file's text keeps all that text in memory.
    const before = this.gazetteer.add(structuredClone(station), asWhole(alias));
    if (before && distanceM(before.place, place) > MOVED_M) this.moved.add(station.id);
  }

  addGbfs(records: Record<string, unknown>[]): void {
    for (const { station_id, name, short_name, lon, lat, capacity } of records) {
      const place: LonLat = [roundDegrees(numberOf(lon)), roundDegrees(numberOf(lat))];
      const isKnown = isPlace(place) && Math.abs(place[0]) <= 180 && Math.abs(place[1]) <= 90;
      this.add(
        textOf(station_id),
        textOf(name).normalize(),
        isKnown ? place : undefined,
        textOf(short_name),
        dockCountOf(capacity),
      );
    }
  }

  async addRows(source: Rows, options: ReadOptions, findings: Findings): Promise<void> {
    demandLocation(source, 'station', options, findings);
    const roles = withLocation(STATION_LIST_ROLES, source, 'station', options);
    const data = await readColumns(source.table, roles, options, findings);
    if (!data.has('station') && !data.has('station-name')) {
      throw findings.wrongColumns(source.table.headers, noColumnFor('station'));
    }
    const [ids, names, aliases] = ['station', 'station-name', 'station-alias'].map(data.text);
    const shapes = await rowShapes(source, data, 'station', options, findings);
    const docks = dockCounts(data, 'station-capacity', findings);
    shapes.forEach((shape, row) => this.add(ids[row], names[row], placeOf(shape), aliases[row], docks[row]));
  }

  report(findings: Findings): void {
    if (this.moved.size === 0) return;
    findings.warn(
      'stations-moved',
      `the last place given was used for ${plural(this.moved.size, 'station')} with places over ${MOVED_M} m apart: ` +
        `${someOf([...this.moved].map(quote))}.`,
    );
  }
}
