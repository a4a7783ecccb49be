import { someOf } from '@modeshare/diagnostics';
import { asText, isRecord, quote, type Findings, type InputFile, type ReadOptions } from '@modeshare/files';
import { jsonSource, parseSource, rowsOf, type Given } from '@modeshare/formats';
import { dateReadings, timeInName, TimeReader } from '@modeshare/tables';
import { eachFile, Skipped } from './files.js';
import { bikesOf, dockCountOf, flagOf, gbfsDocument, isRenting, numberOf, textOf, type GbfsDocument } from './gbfs.js';
import { jsonDocuments, recordsIn, type JsonDocument } from './json-documents.js';
import { STATION_LIST_ROLES, STATUS_ROLES } from './roles.js';
import type { Rows } from '@modeshare/geo';
import { isNever } from './silent-stations.js';
import { StationList } from './station-list.js';
import { StatusLog } from './status-log.js';
import { addLongTable } from './long-status.js';
import { addWideTable, layoutOf, unknownLayout, type StatusFile } from './status-tables.js';

/** Records that come one to a line are read so many at a time. */
const RECORD_BATCH = 100_000;

/** Reads the files of a history, whatever each turns out to be, and keeps only their counts, stations and zone. */
export class StatusFiles {
  readonly log: StatusLog;
  /** From the files that were given as stations, from lists among the status files, and from the status itself. */
  readonly lists = { given: new StationList(), found: new StationList(), own: new StationList() };
  readonly broken = new Skipped();
  readonly foreign = new Skipped();
  timeZone: string | undefined;
  firstGbfs: GbfsDocument | undefined;
  /** Of stations, in all the GBFS documents. */
  records = 0;
  private readonly times: TimeReader;

  constructor(
    private readonly options: ReadOptions,
    findings: Findings,
  ) {
    this.log = new StatusLog(findings);
    this.times = new TimeReader(options);
  }

  async readStations(files: InputFile[], whole: Findings): Promise<void> {
    const { options, lists } = this;
    await eachFile(files, options, whole, async (unpacked, findings) => {
      const addRows = (source: Rows): Promise<void> => lists.given.addRows(source, options, findings);
      if (unpacked.format !== 'JSON') {
        return addRows(
          rowsOf(await parseSource(unpacked, STATION_LIST_ROLES, options, findings), 'stations', findings),
        );
      }
      const records: unknown[] = [];
      for (const { document, line } of jsonDocuments(asText(unpacked.file.bytes, options, findings), findings)) {
        const gbfs = gbfsDocument(document);
        if (document === undefined)
          throw findings.refusal(`line ${line} is not valid JSON.\nCorrect it, or remove it.`);
        if (gbfs?.kind === 'system_information') this.timeZone = gbfs.timeZone;
        else if (gbfs?.kind === 'other') passOver(gbfs.notBicycles, findings);
        else if (gbfs) lists.given.addGbfs(gbfs.stations);
        else if (line === undefined) await addRows(jsonRows(document, findings));
        else records.push(document);
      }
      if (records.length > 0) await addRows(jsonRows(records, findings));
    });
    if (lists.given.gazetteer.stations.length > 0 || this.timeZone) return;
    throw whole.refusal(
      'it gives no station a place.\nGive station_information.json, or a table of id, name, longitude and latitude.',
    );
  }

  readStatus(files: InputFile[], whole: Findings): Promise<void> {
    const { options, log, times, broken } = this;
    const visit = async (unpacked: Given, findings: Findings): Promise<void> => {
      const file = { name: unpacked.file.name, options, findings, log, times, places: this.lists.own };
      if (unpacked.format === 'JSON') return this.addJson(unpacked.file.bytes, file);
      const source = await broken.attempt(findings.file, async () =>
        rowsOf(await parseSource(unpacked, STATUS_ROLES, options, findings), 'status', findings),
      );
      if (source) await this.addRows(source, file);
    };
    return eachFile(files, options, whole, visit, broken);
  }

  private skip(findings: Findings, line: number | undefined, problem: string): void {
    const place = line === undefined ? findings.file : `${findings.file}, line ${line}`;
    this.broken.add(place, `${place}: ${problem}.\nCheck that it is the right file, or download it again.`);
  }

  private async addRows(source: Rows, file: StatusFile): Promise<void> {
    const { options, findings } = file;
    if (!source.table.hasRows()) return this.skip(findings, undefined, `it has no ${source.table.unit}s`);
    const layout = layoutOf(source, options, findings);
    if (layout === 'wide') await addWideTable(source.table, file);
    else if (layout === 'list') await this.lists.found.addRows(source, options, findings);
    else if (!layout) this.foreign.add(findings.file, unknownLayout(source.table, findings.unheeded()).message);
    else if (!(await addLongTable(source, file))) this.skip(findings, undefined, 'it names no station');
  }

  private async addJson(bytes: Uint8Array, file: StatusFile): Promise<void> {
    const { findings } = file;
    const documents = jsonDocuments(asText(bytes, this.options, findings), findings);
    const snapshots: GbfsSnapshot[] = [];
    let records: unknown[] = [];
    const addDocument = async (document: unknown): Promise<void> => {
      const source = await this.broken.attempt(findings.file, () => jsonRows(document, findings));
      if (source) await this.addRows(source, file);
    };
    for (;;) {
      const next: JsonDocument | undefined = (await this.broken.attempt(findings.file, () => documents.next()))?.value;
      if (!next) break;
      const { document, line } = next;
      const listed = Array.isArray(document) && document.some(gbfsDocument) ? document : [document];
      for (const one of listed) {
        const gbfs = gbfsDocument(one);
        if (gbfs) snapshots.push(...this.addGbfs(gbfs, line, file));
        else if (!isRecord(one) && !Array.isArray(one)) this.skip(findings, line, 'it is not a whole JSON document');
        else if (listed === document || snapshots.length > 0) this.skip(findings, line, 'it is not GBFS');
        else if (line === undefined || recordsIn(one)) await addDocument(one);
        else records.push(one);
      }
      if (records.length < RECORD_BATCH) continue;
      await addDocument(records);
      records = [];
    }
    if (records.length > 0) await addDocument(records);
    if (snapshots.length === 0) return;
    const texts = snapshots.map(({ time }) => time);
    const column = { texts, header: 'last_updated', unit: 'line', positionOf: (i: number) => snapshots[i].line ?? 1 };
    this.log.snapshots.push({ bikes: snapshots.map(({ bikes }) => bikes), times: this.times.read(column, findings) });
  }

  /** Gives the snapshot that the document is, if it is one. */
  private addGbfs(gbfs: GbfsDocument, line: number | undefined, { name, findings }: StatusFile): GbfsSnapshot[] {
    const { log } = this;
    if (gbfs.kind === 'other') {
      passOver(gbfs.notBicycles, findings);
      return [];
    }
    this.firstGbfs ??= gbfs;
    if ('stations' in gbfs) this.records += gbfs.stations.length;
    if (gbfs.kind === 'system_information') this.timeZone ??= gbfs.timeZone;
    if (gbfs.kind === 'station_information') this.lists.found.addGbfs(gbfs.stations);
    if (gbfs.kind !== 'station_status') return [];

    const isTimed = dateReadings(gbfs.updated).readings.some(Number.isFinite);
    const time = isTimed ? gbfs.updated : line === undefined ? timeInName(name).time : undefined;
    const stations = gbfs.stations.filter((one) => textOf(one.station_id) !== '');
    if (time === undefined || !stations.some((one) => bikesOf(one) !== undefined)) {
      this.skip(findings, line, time === undefined ? 'it has no time in "last_updated"' : 'it counts no bikes');
      return [];
    }
    if (stations.length < gbfs.stations.length)
      log.leftOut.add('with no station', gbfs.stations.length - stations.length);
    // Some archives join the two documents.
    if ('lat' in stations[0]) this.lists.own.addGbfs(stations);
    const positions = stations.map((one) => log.positionOf(textOf(one.station_id)));
    const [bikes] = log.blanks(1);
    const [now, reports] = [dateReadings(time), stations.map((one) => textOf(one.last_reported))];
    const hasReports = !reports.every(isNever);
    stations.forEach((one, i) => {
      const count = numberOf(bikesOf(one));
      const isSilent = hasReports && log.silent.isSilent(positions[i], reports[i], count, now);
      bikes[positions[i]] = log.withDocks(
        log.cell(count, isRenting(one), isSilent),
        positions[i],
        dockCountOf(one.num_docks_available),
        flagOf(one.is_returning) !== false,
      );
    });
    return [{ time, line, bikes }];
  }
}

interface GbfsSnapshot {
  time: string;
  line?: number;
  bikes: Int16Array;
}

function passOver(notBicycles: string[], findings: Findings): void {
  if (notBicycles.length === 0)
    return findings.note('gbfs-other', 'it is GBFS, but not of stations, and was passed over.');
  findings.warn(
    'not-bicycles',
    `the system has ${someOf(notBicycles.map(quote))} too. Any at a station are counted with its bikes.`,
  );
}

function jsonRows(document: unknown, findings: Findings): Rows {
  return rowsOf(jsonSource(recordsIn(document) ?? document, findings), 'stations', findings);
}
