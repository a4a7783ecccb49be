import type { Zone } from '@modeshare/city';
import type { LonLat } from '@modeshare/network';

/** A bike-share station. */
export interface Station {
  id: string;
  /** Its id where the file gives no name. */
  name: string;
  place: LonLat;
  /** Its capacity; or, if its status `reportsDocksFree`, the most bikes and free docks that it had together. */
  docks?: number;
  reportsDocksFree?: boolean;
}

/** In place of a count of bikes: the snapshot says nothing of the station. */
export const NO_STATUS = -1;
/** In place of a count of bikes: the station is not installed, or is not renting. */
export const NOT_RENTING = -2;

/** In place of a count of bikes or of docks free that is not known, and is taken never to run out. */
export const MANY = 32_767;
/** More docks than this, such as 999, stand for a station with no limit, or for one that is not known. */
export const MOST_DOCKS = 500;

/** Bikes at stations over time. */
export interface StatusHistory {
  stations: Station[];
  /** Of each snapshot, strictly rising: minutes since 1970, in UTC. */
  minute: Float64Array;
  /** The same by the city's own clock, as if that were UTC. It steps back when the clocks do. */
  localMinute: Float64Array;
  /** Station s in snapshot t is at `t * stations.length + s`. */
  bikes: Int16Array;
  /** Likewise: 1 where the status says that no dock is free. */
  isFull?: Uint8Array;
}

/** Trips between the stations of a history, in any order. */
export interface StationTrips {
  /** Positions in the history's stations, or −1. */
  from: Int32Array;
  to: Int32Array;
  /** As the history's `minute`. An end that is not known is NaN. */
  startMinute: Float64Array;
  endMinute: Float64Array;
}

/** Readings in order of time. Any column may be absent, and a value that is not known is NaN or "". */
export interface Weather {
  /** When each begins to hold, as a history's `localMinute`. */
  localMinute: Float64Array;
  /** How long each holds: 1,440 for daily readings. */
  minutes: number;
  temperatureC?: Float64Array;
  /** Per cent. */
  humidity?: Float64Array;
  windKph?: Float64Array;
  /** Over the reading's time. */
  rainMm?: Float64Array;
  conditions?: string[];
}

/** A point of interest. Metro and railway stations have the category "rail". */
export interface Place {
  place: LonLat;
  category: string;
  /** 1 unless the file says how large it is. */
  weight: number;
}

/** An area, or the point that stands for one, and who lives there. */
export interface Residents extends Pick<Zone, 'centre' | 'rings'> {
  people: number;
}

/** A station that would open, or one of the history's that would close. */
export type StationChange = { open: Station } | { close: number };
