import { directionsOf, type Correction, type StreetMap } from '@modeshare/city';
import { someOf, warning, type Notice } from '@modeshare/diagnostics';

/**
 * `paper` is the model of Liu, Siddiq and Zhang 2024: linear costs, with no capacities or junctions; other traffic as a
 * fixed flow on each street; and only the trips between different zones of the network.
 */
export type Preset = 'full' | 'paper';

/** The paper's streets are alike in both directions, and every turn is open. */
export function asInPaper({ junctions, streets }: StreetMap): StreetMap {
  return {
    junctions,
    streets: streets.map(({ lanesEachWay, busLanes, parkedSides, ...street }) =>
      directionsOf(street) === 1 && street.cycling === 'both' ? { ...street, sharesOneLane: true } : street,
    ),
  };
}

export function unusedInPaper(corrections: Correction[]): Notice[] {
  const unused = corrections.filter(
    (one) => 'control' in one || (one.values.capacity ?? one.values.parkedSides) !== undefined,
  );
  const message = `The paper's model has no use for capacities, parking or junctions' controls, which are set by ${someOf(unused.map(({ row }) => row))}.`;
  return unused.length > 0 ? [warning('corrections-unused', message)] : [];
}
