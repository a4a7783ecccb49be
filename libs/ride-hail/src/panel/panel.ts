import { LEAD_MINUTES, WEEK_MINUTES, type RideRecords } from '../records.js';
import type { PanelLayout } from '../market/market-definition.js';

export const PERIOD_MINUTES = 15;
/** The periods that lead into a week. They serve the instruments, and are in no market. */
export const LEAD = LEAD_MINUTES / PERIOD_MINUTES;
export const PERIODS = LEAD + WEEK_MINUTES / PERIOD_MINUTES;
const PERIODS_A_DAY = 1440 / PERIOD_MINUTES;
/** A route's length and time are held for four hours at a time (Lam and Liu 2017, §A.1). */
export const WINDOW_PERIODS = 16;
export const WINDOWS = PERIODS / WINDOW_PERIODS;

export const periodOf = (minute: number): number => LEAD + Math.floor(minute / PERIOD_MINUTES);
/** From Monday's first. */
export const hourOf = (period: number): number => Math.floor(((period - LEAD) * PERIOD_MINUTES) / 60);
export const dayOf = (period: number): number => Math.floor((period - LEAD) / PERIODS_A_DAY);

/** Equation 17. */
export interface FareModel {
  base: number;
  perKm: number;
  perMinute: number;
  r2: number;
  records: number;
}

/** A week of every market. A spot is a zone in a period: zone × PERIODS + period. What is not known is NaN. */
export interface Panel {
  week: number;
  /** By day and company: whether it has any trip. */
  isRunning: Uint8Array;
  /** By spot and company. */
  pickUps: Float32Array;
  /** By spot and service. */
  surge: Float32Array;
  wait: Float32Array;
  /** By service: whether those are from quotes. If not, they are filled in for a spot in which it had no trip. */
  isQuoted: boolean[];
  /** The instrument for price: the mean surge where the last period's arrivals set out. */
  arrivalSurge: Float32Array;
  /** By spot and company, and last for all together: the last period's drop-offs in neighbouring zones. */
  dropOffs: Float32Array;
  /** By spot: how long the last period's arrivals took, and the wait for a taxi hailed by app. */
  arrivalMinutes: Float32Array;
  hailedWait: Float32Array;
  /** By origin, district and window. */
  km: Float32Array;
  minutes: Float32Array;
  /** By origin and destination zone: the week's trips of every service that records both. */
  flows: Float32Array;
  /** By service. */
  fares: FareModel[];
  /** Trips with a destination. A spot's are from `first[spot]` up to the next spot's, in order of district. */
  cells: { first: Int32Array; district: Int16Array; service: Uint8Array; trips: Float32Array };
}

/** A week of one file. Each record stands for `weight` trips. */
export interface WeightedRecords {
  records: RideRecords;
  weight: number;
}

/** Records with their zones and services in the layout's numbering. Either is −1 where it is not known. */
export type CodedRecords = RideRecords & { weight: number };

export function codedRecords({ records, weight }: WeightedRecords, { zoneIds, services }: PanelLayout): CodedRecords {
  const positions = new Map(zoneIds.map((id, zone) => [id, zone]));
  const zoneOf = records.zones.map((id) => positions.get(id) ?? -1);
  const serviceOf = records.services.map(({ name }) => services.indexOf(name));
  const recoded = (codes: Int16Array, to: number[]): Int16Array => {
    const own = new Int16Array(codes.length);
    for (let row = 0; row < codes.length; row++) own[row] = codes[row] < 0 ? -1 : to[codes[row]];
    return own;
  };
  return {
    ...records,
    weight,
    service: recoded(records.service, serviceOf),
    origin: recoded(records.origin, zoneOf),
    destination: recoded(records.destination, zoneOf),
  };
}

/** Visits each record that has a pick-up zone. */
export function forEachRecord(
  pieces: CodedRecords[],
  visit: (piece: CodedRecords, row: number, spot: number) => void,
): void {
  for (const piece of pieces) {
    const { origin, minute } = piece;
    for (let row = 0; row < origin.length; row++)
      if (origin[row] >= 0) visit(piece, row, origin[row] * PERIODS + periodOf(minute[row]));
  }
}

/** The weeks' `flows` together. */
export function flowsIn(panels: Panel[], zones: number): Float64Array {
  const flows = new Float64Array(zones * zones);
  for (const panel of panels) panel.flows.forEach((trips, at) => (flows[at] += trips));
  return flows;
}
