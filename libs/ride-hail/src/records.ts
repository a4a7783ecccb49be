import type { LonLat } from '@modeshare/network';

export const WEEK_MINUTES = 7 * 1440;
/** A week's records start this much early, for the trips that are under way as it begins. */
export const LEAD_MINUTES = 240;
/** Every taxi is one service, of one company. */
export const TAXI = 'Taxi';

/** Why a row is left out where files overlap. It is no fault of the row's. */
export const COPIED = 'a copy in another file';

/** Weeks start on Mondays, and 1 January 1970 was a Thursday. Minutes are since then, on the city's clock. */
export const weekStart = (week: number): number => week * WEEK_MINUTES - 3 * 1440;
export const weekOf = (minute: number): number => Math.floor((minute + 3 * 1440) / WEEK_MINUTES);

export const MEASURES = ['fare', 'km', 'minutes', 'wait', 'surge'] as const;
export type Measure = (typeof MEASURES)[number];

/** A survey is a sample of trips that shows how a company's pick-ups divide among services and destinations. */
export type RecordKind = 'trips' | 'quotes' | 'survey';

export interface RideService {
  name: string;
  company: string;
}

/** One week of a file of trips or quotes. A measure that the file lacks is absent, and one that a row lacks is NaN. */
export interface RideRecords extends Partial<Record<Measure, Float32Array>> {
  week: number;
  services: RideService[];
  zones: string[];
  /** Since the week began: when the ride was asked for, or else picked up. */
  minute: Float32Array;
  service: Int16Array;
  /** Positions in `zones`, or −1. */
  origin: Int16Array;
  destination: Int16Array;
}

export interface ServiceSummary extends RideService {
  records: number;
  withDestination: number;
  /** Since 1970. */
  days: number[];
  byHour: number[];
  byZone: number[];
  measures: Record<Measure, { known: number; total: number }>;
  surging: number;
}

/** What became of a file's rows, and what those that were kept hold. */
export interface FileSummary {
  name: string;
  kind: RecordKind;
  rows: number;
  leftOut: Record<string, number>;
  from: string;
  to: string;
  zones: string[];
  services: ServiceSummary[];
  looksSampled: boolean;
  /** It has the columns of New York's Taxi and Limousine Commission. */
  isTlc: boolean;
  timeZone?: string;
}

/** A zone, with as much as its file says. What it does not say is empty. */
export interface RideZone {
  id: string;
  name: string;
  centre?: LonLat;
  rings: LonLat[][];
  borough: string;
  area: string;
  district: string;
  isAirport?: boolean;
}

/** Values by zone and hour. An empty id, or an hour of NaN, stands for all. */
export interface ZoneTable {
  origin: string[];
  destination: string[];
  hour: Float64Array;
  value: Float64Array;
}

/** A row of a table of fees. An empty list of `zones` stands for all, and of `services` for the apps. */
export interface FeeRow {
  /** Its file and row, for messages. */
  place: string;
  fee: number;
  zones: string;
  /** The end of a trip that must be in those zones. */
  applies: 'start' | 'end' | 'either';
  /** For each hour of the week, from Monday's first. */
  isCharged: boolean[];
  services: string;
}
