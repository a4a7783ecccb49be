import type { StationTrips } from '@modeshare/bike-share';
import { plural } from '@modeshare/diagnostics';
import { Tally, type Findings } from '@modeshare/files';
import { joined } from '@modeshare/numerics';
import { repeatedRows } from '@modeshare/tables';

export const NO_ID = 0;

export interface TripIds {
  name: string;
  /** The header of the trips' or the bikes' ids, if there are any. */
  idKind?: string;
  /** Their hashes, by trip. */
  ids: Int32Array;
}

/**
 * Marks and reports the trips that came before. Friends may ride together, so within a file only an id shows a repeat.
 * Across files the stations and times do, and ids tell trips apart where all the files have one kind.
 */
export function repeatedTrips(files: TripIds[], trips: StationTrips, findings: Findings): Uint8Array {
  const file = joined(files.map(({ ids }, k) => new Int32Array(ids.length).fill(k)));
  const ids = joined(files.map((one) => one.ids));
  // A spreadsheet drops the seconds of the copy that it saves.
  const hasSeconds = new Set(file.filter((_, trip) => trips.startMinute[trip] % 1 > 0));
  const stepsAMinute = hasSeconds.size < new Set(file).size ? 1 : 60;
  const times = [trips.startMinute, trips.endMinute].map((minutes) =>
    minutes.map((minute) => Math.floor(minute * stepsAMinute + 1e-5)),
  );

  const ownKeys = [trips.startMinute.map((start, trip) => (ids[trip] === NO_ID ? NaN : start)), ids, file];
  const inFile = repeatedRows([...ownKeys, trips.endMinute, trips.from, trips.to], Int32Array.from(file.keys()));
  const hasIds = files.every(({ idKind }) => idKind !== undefined && idKind === files[0].idKind);
  const starts = times[0].map((start, trip) => (inFile[trip] ? NaN : start));
  const across = repeatedRows([starts, times[1], trips.from, trips.to, ...(hasIds ? [ids] : [])], file);

  const isRepeat = across.map((is, trip) => is | inFile[trip]);
  const repeats = new Tally();
  isRepeat.forEach((is, trip) => is && repeats.add(files[file[trip]].name));
  if (repeats.total > 0) {
    const alike = `the same ${hasIds ? 'id, ' : ''}stations and times as an earlier one`;
    findings.note('trips-repeated', `left out ${plural(repeats.total, 'trip')} with ${alike}: ${repeats.list()}.`);
  }
  return isRepeat;
}
