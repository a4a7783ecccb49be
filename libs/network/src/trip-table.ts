/** Trips between zones, one row a pair, in the file's own unit. A mode that the file does not give is left out. */
export type TripTable = {
  origin: string[];
  destination: string[];
  /** By all modes together. */
  trips: Float64Array;
  cyclists?: Float64Array;
  drivers?: Float64Array;
  /** Door to door by public transport. NaN where it is not known. */
  transitMinutes?: Float64Array;
  /** Only in a table of origins, which has a row for each zone and '' for every destination. */
  jobs?: Float64Array;
  /** Only in a table of origins whose trips are not known. `trips` is then one for each resident. */
  residents?: Float64Array;
};
