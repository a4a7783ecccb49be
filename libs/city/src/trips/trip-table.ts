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
  /** School places. Only in a table of origins. */
  schools?: Float64Array;
};

const AMOUNTS = ['trips', 'cyclists', 'drivers', 'jobs', 'residents', 'schools'] as const;

/** Some rows of a table. */
export function selectTrips(table: TripTable, rows: number[]): TripTable {
  const selected: TripTable = {
    origin: rows.map((row) => table.origin[row]),
    destination: rows.map((row) => table.destination[row]),
    trips: table.trips,
  };
  for (const column of [...AMOUNTS, 'transitMinutes'] as const) {
    const values = table[column];
    if (values) selected[column] = Float64Array.from(rows, (row) => values[row]);
  }
  return selected;
}

/** Adds up the rows of each pair. `repeats` are the rows that were added to an earlier one. */
export function sumPairs(table: TripTable): { pairs: TripTable; repeats: number[] } {
  const known = new Map<string, Map<string, number>>();
  const [firsts, repeats]: number[][] = [[], []];
  const pairOfRow = table.origin.map((from, row) => {
    const fromHere = known.get(from) ?? new Map<string, number>();
    known.set(from, fromHere);
    const pair = fromHere.get(table.destination[row]) ?? firsts.length;
    fromHere.set(table.destination[row], pair);
    (pair < firsts.length ? repeats : firsts).push(row);
    return pair;
  });
  if (repeats.length === 0) return { pairs: table, repeats };

  const summed = (values: Float64Array): Float64Array => {
    const totals = new Float64Array(firsts.length);
    values.forEach((value, row) => (totals[pairOfRow[row]] += value));
    return totals;
  };
  const pairs = selectTrips(table, firsts);
  for (const column of AMOUNTS) if (table[column]) pairs[column] = summed(table[column]);
  const minutes = table.transitMinutes;
  if (minutes) {
    // A row with no trips still says how long the journey takes.
    const weights = minutes.map((value, row) => (Number.isNaN(value) ? 0 : table.trips[row] || Number.EPSILON));
    const totals = summed(weights);
    const weighted = summed(minutes.map((value, row) => (value || 0) * weights[row]));
    pairs.transitMinutes = weighted.map((total, pair) => total / totals[pair]);
  }
  return { pairs, repeats };
}
