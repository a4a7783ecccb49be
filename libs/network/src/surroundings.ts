import type { LonLat } from './geometry.js';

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
