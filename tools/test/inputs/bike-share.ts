import { readdirSync } from 'node:fs';
import { realData } from '#testing';
import { readHistory } from '@modeshare/bike-share-inputs';
import type { InputFile, ReadOptions } from '@modeshare/files';
import { file, real } from './files.js';

/** Two stations in Oslo. */
export const STATIONS = 'id,name,lat,lon\n1,Torggata,59.916,10.751\n2,Aker Brygge (west),59.911,10.729';

export const named = (files: Record<string, string | Uint8Array>): InputFile[] =>
  Object.entries(files).flatMap(([name, content]) => file(content, name));

export const realFolder = (folder: string, pattern = /./): InputFile[] =>
  readdirSync(realData(`bikeshare/${folder}`))
    .filter((name) => pattern.test(name))
    .flatMap((name) => real(`bikeshare/${folder}/${name}`));

export const gbfs = (updated: string | number, stations: object[], version?: string) =>
  JSON.stringify({ last_updated: updated, ttl: 0, version, data: { stations } });

/** A station_status of stations 1, 2 and so on. */
export const status = (time: string, ...bikes: number[]) =>
  gbfs(
    Date.parse(time) / 1000,
    bikes.map((count, i) => ({ station_id: `${i + 1}`, num_bikes_available: count })),
  );

export const stamp = (minute: number) => new Date(Math.round(minute * 60_000)).toJSON().slice(0, 19);

/** The history, with each snapshot also as a line of its UTC time, its local time and its counts. */
export async function history(
  statusFiles: Record<string, string | Uint8Array>,
  {
    stations = STATIONS,
    trips = {},
    ...options
  }: { stations?: string; trips?: Record<string, string> } & ReadOptions = {},
) {
  const files = {
    status: named(statusFiles),
    stations: stations ? file(stations, 'stations') : [],
    trips: named(trips),
  };
  const { value, notices } = await readHistory(files, options);
  const { minute, localMinute, bikes, stations: list } = value.history;
  const lines = Array.from(minute, (time, t) => {
    const counts = bikes.subarray(t * list.length, (t + 1) * list.length).join(' ');
    return `${stamp(time).slice(11, 16)}Z ${stamp(localMinute[t]).slice(11, 16)} ${counts}`;
  });
  const said = (kind: string) => notices.find((notice) => notice.kind === kind)?.message;
  return { ...value.history, trips: value.trips, notices, lines, said };
}
