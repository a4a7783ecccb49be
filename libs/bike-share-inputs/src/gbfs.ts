// The General Bikeshare Feed Specification, 1.0 to 3.1: github.com/MobilityData/gbfs.
import { MOST_DOCKS } from '@modeshare/bike-share';
import { isRecord } from '@modeshare/files';

type Fields = Record<string, unknown>;

export type GbfsDocument = { version: string; updated: string } & (
  | { kind: 'station_status' | 'station_information'; stations: Fields[] }
  | { kind: 'system_information'; timeZone: string }
  /** Any other of its files. `notBicycles` are the other forms of vehicle that `vehicle_types` lists. */
  | { kind: 'other'; notBicycles: string[] }
);

const NO = /^(0(\.0)?|false|f|no?|non|nein|nee|closed?|inactive|cls|offline|planned|maintenance|(notin|outof)service)$/;
const YES = /^(1(\.0)?|true|t|y(es)?|oui|ja|si|open|opn|active|online|inservice)$/;

/** A flag as feeds and tables write it. Nothing for any other value. */
export function flagOf(value: unknown): boolean | undefined {
  if (typeof value === 'boolean') return value;
  if (typeof value === 'number') return value !== 0;
  const word = typeof value === 'string' ? value.toLowerCase().replace(/[\s_-]/g, '') : '';
  return YES.test(word) ? true : NO.test(word) ? false : undefined;
}

/** From 3.0, a name is a list of translations, and the first is taken. */
export function textOf(value: unknown): string {
  const text: unknown = Array.isArray(value) && isRecord(value[0]) ? value[0].text : value;
  return typeof text === 'string' ? text.trim() : typeof text === 'number' ? String(text) : '';
}

export function numberOf(value: unknown): number {
  return typeof value === 'number' ? value : typeof value === 'string' && value.trim() ? Number(value) : NaN;
}

/** NaN for more than any station has. */
export function dockCountOf(value: unknown): number {
  const docks = numberOf(value);
  return docks <= MOST_DOCKS ? docks : NaN;
}

/** 3.0 renamed the field, and some earlier feeds have both, with scooters among the vehicles. */
export const bikesOf = (station: Fields): unknown => station.num_bikes_available ?? station.num_vehicles_available;

export const isRenting = (station: Fields): boolean =>
  flagOf(station.is_renting) !== false && flagOf(station.is_installed) !== false;

/** A document does not say which of the specification's files it is, so its fields tell. */
export function gbfsDocument(document: unknown): GbfsDocument | undefined {
  if (!isRecord(document) || !isRecord(document.data)) return undefined;
  const { stations, timezone, vehicle_types: types } = document.data;
  const about = { version: textOf(document.version) || '1.0', updated: textOf(document.last_updated) };
  if (typeof timezone === 'string') return { ...about, kind: 'system_information', timeZone: timezone };
  if (stations === undefined && 'ttl' in document && 'last_updated' in document) {
    const forms = Array.isArray(types) ? types.filter(isRecord).map((type) => textOf(type.form_factor)) : [];
    const notBicycles = [...new Set(forms)].filter((form) => form !== '' && !form.endsWith('bicycle'));
    return Object.keys(document.data).length > 0 ? { ...about, kind: 'other', notBicycles } : undefined;
  }
  if (!Array.isArray(stations)) return undefined;
  const records = stations.filter(isRecord);
  const isList = records.some((one) => 'lat' in one) && records.every((one) => bikesOf(one) === undefined);
  return { ...about, kind: isList ? 'station_information' : 'station_status', stations: records };
}
