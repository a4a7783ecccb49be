/** Spot heights. */
export type Elevations = {
  lon: Float64Array;
  lat: Float64Array;
  metres: Float64Array;
};
