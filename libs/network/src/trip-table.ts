/** Trips between zones, one row a pair, in the file's own unit. A mode that the file does not give is left out. */
export type TripTable = {
  origin: string[];
  destination: string[];
  /** By all modes together. */
  trips: Float64Array;
  cyclists?: Float64Array;
  drivers?: Float64Array;
};
