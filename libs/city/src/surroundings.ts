import type { LonLat } from '@modeshare/network';

/** One value for each zone. Any column may be absent, and a value that is not known is NaN. */
export type Traits = {
  /** Of a household in a year, in the file's currency. */
  income?: Float64Array;
  /** The share of households with a car, or cars for each household. */
  carOwnership?: Float64Array;
  /** People for each unit of area. */
  density?: Float64Array;
  /** Stops and stations of public transport. */
  stations?: Float64Array;
  pointsOfInterest?: { kind: string; counts: Float64Array }[];
};

/** What zones are like, by their ids. */
export type ZoneTraits = Traits & {
  id: string[];
  population?: Float64Array;
};

/** Spot heights. */
export type Elevations = {
  lon: Float64Array;
  lat: Float64Array;
  metres: Float64Array;
};

/** Bike-share trips, one entry for each pair of places. */
export type Rides = {
  from: LonLat[];
  to: LonLat[];
  count: Float64Array;
};

/** Any columns of a table of zones. A value that is not known is NaN, or empty. */
export interface ZoneAttributes {
  id: string[];
  columns: { name: string; values: Float64Array | string[] }[];
}

/** A line that a user has drawn. */
export interface DrawnLine {
  line: LonLat[];
  /** The id of the street that it stands for, or ''. */
  id: string;
  /** For a project: its name, and on the first of a feature's lines the feature's cost. */
  name?: string;
  cost?: number;
}

/** A line along which a city already has provision for cycling. */
export interface ExistingLane {
  line: LonLat[];
  cycleway: 'lane' | 'track';
}
