import type { AssumptionRow, CoefficientFigures } from './estimates.js';
import type { CountCheck, RideDemand, RideWelfare, ScenarioPart, SplitRow } from './ride-hail-demand.js';

/** An output that the files do not allow, and what would. */
export interface Need {
  output: string;
  needs: string;
}

export interface RecordFileRow {
  name: string;
  kind: 'trips' | 'quotes' | 'survey';
  /** Those kept and those left out add up to these. */
  rows: number;
  kept: number;
  leftOut: Record<string, number>;
  /** Kept, but with no pick-up zone, and so in no market. */
  unplaced: number;
  from: string;
  to: string;
  sampleRate?: number;
}

/** Means are NaN where the records have no such column. Money is in the files' own currency. */
export interface ServiceRow {
  service: string;
  /** Only where the files cannot be pooled. */
  file?: string;
  records: number;
  days: number;
  fare: number;
  km: number;
  minutes: number;
  waitMinutes: number;
  surge: number;
  /** The share of multipliers above 1. */
  surgingShare: number;
  /** The share of records in each hour of the day. */
  shareByHour: number[];
}

export interface RideZoneRow {
  id: string;
  name: string;
  borough: string;
  area: string;
  district: string;
  /** Records that start there, in the order of `services`. */
  records: number[];
  /** Of trips by taxi or app. */
  appShare?: number;
  /** Of app riders who start there, by each measure of welfare. */
  surplus?: Record<string, { perFare: number; aDay: number }>;
  scenario?: ScenarioPart<number>;
}

/** What the files hold. */
export interface RideOverview {
  files: RecordFileRow[];
  /** False if some look like samples, at rates that were not declared. */
  pooled: boolean;
  services: ServiceRow[];
  quotes: ServiceRow[];
  assumptions: AssumptionRow[];
}

type Slope = Pick<CoefficientFigures, 'estimate' | 'stdError'>;

/** Tables 1 to 4 of Lam and Liu (2017). A list is empty where the files cannot fill it. */
export interface RideEvidence {
  /** On which every company with 2% of the trips has records. Shares and coverage are of those days. */
  commonDays: number;
  shares: { company: string; tripsADay: number; share: number }[];
  /** The apps' share in each hour of the day. Empty without taxis. */
  appShareByHour: number[];
  /** The share of cells with a pick-up. */
  coverage: { company: string; zones: number; days: number; hours: number; quarters: number }[];
  /** R² of the multiplier, and of its being above 1, on ever finer effects. */
  predictability: {
    service: string;
    levels: {
      effects: string;
      multiplier: number;
      surging: number;
      adjustedMultiplier: number;
      adjustedSurging: number;
    }[];
  }[];
  /** The change in seconds of waiting over each of the next five steps, for one more in the multiplier. */
  waitAfterSurge: { service: string; stepMinutes: number; steps: Slope[] }[];
  /** Pick-ups in the next 5, 10 and 15 minutes, for one more in the multiplier. */
  tripsAfterSurge: { service: string; company: string; horizons: Slope[] }[];
}

export interface RideHailFigures extends RideOverview {
  evidence: RideEvidence;
  /** By `demand.estimator`, for each area and block. Empty if demand could not be estimated. */
  coefficients: Record<string, CoefficientFigures>;
  demand?: RideDemand;
  countCheck?: CountCheck;
  robustness: SplitRow[];
  welfare?: RideWelfare;
  missing: Need[];
}

export interface RideHailReport {
  kind: 'ridehail';
  figures: RideHailFigures;
  /** Each ring is longitude, latitude, longitude, … A zone with no place has no centre. */
  zones: (RideZoneRow & { rings: number[][]; centre?: [lon: number, lat: number] })[];
}
