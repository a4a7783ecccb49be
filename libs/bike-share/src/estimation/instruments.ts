import { addScaled } from '@modeshare/econometrics';
import { dot, gramMatrix } from '@modeshare/numerics';
import type { Inversion } from './inversion.js';
import type { Observation } from './observations.js';
import { EigenvalueDecomposition } from 'ml-matrix';

/** A column of which less than this is new is a combination of those before it. */
const COLLINEAR = 1e-4;

/**
 * Instruments that the model itself suggests: how each parameter would move a station's use if all stations were
 * alike. `reference` must give availability no share, so that they depend only on where things are and, in the
 * contrasts, on which neighbours are in stock as against the same station at other times. Without
 * `withUplift`, the size of that contrast is left to the nesting parameter, and only its pattern is used.
 */
export function modelInstruments(
  inversion: Inversion,
  reference: Float64Array,
  level: number,
  withUplift = true,
): Float64Array[] {
  const { observations, terms, density, geography } = inversion;
  const windows = density.nearby.length;
  const panelOf = ({ station, window }: Observation): number => station * windows + window;
  const describe = (some: Observation[]): Float64Array[] => {
    const expDelta = inversion.meansOf(new Float64Array(observations.length)).fill(inversion.oddsOf(level));
    const slopes = inversion.slopesAt(reference, new Float64Array(some.length).fill(level), some, expDelta);
    return slopes.map((one) =>
      Float64Array.of(Math.log(one.use), ...inversion.byParameter(one).map((slope) => slope / one.use)),
    );
  };
  const panels = new Map(observations.map((one) => [panelOf(one), one]));
  const allInStock = describe(
    [...panels.values()].map((one) => ({ ...one, rivals: new Int32Array(one.rivals.length), presence: undefined })),
  );
  const ofPanel = new Map([...panels.keys()].map((panel, k) => [panel, allInStock[k]]));
  const isExogenous = [true, ...terms.map(() => true), ...density.origins.map(({ from }) => from !== 'availability')];
  const geometry = isExogenous.flatMap((is, k) =>
    is ? [Float64Array.from(observations, (one) => ofPanel.get(panelOf(one))?.[k] ?? 0)] : [],
  );

  const asObserved = describe(observations);
  const contrasts = Array.from({ length: 1 + terms.length }, (_, k) => {
    const [totals, weights] = [0, 1].map(() => new Float64Array(geography.stations.length * windows));
    observations.forEach((one, o) => {
      totals[panelOf(one)] += one.weight * asObserved[o][k];
      weights[panelOf(one)] += one.weight;
    });
    return Float64Array.from(observations, (one, o) => asObserved[o][k] - totals[panelOf(one)] / weights[panelOf(one)]);
  });
  if (withUplift) return [...contrasts, ...geometry];
  const [uplift, ...patterns] = contrasts;
  const weighted = uplift.map((value, o) => (observations[o].counts ? value * observations[o].weight ** 2 : 0));
  for (const pattern of patterns) addScaled(pattern, -dot(weighted, pattern) / dot(weighted, uplift) || 0, uplift);
  return [...patterns, ...geometry];
}

/**
 * An orthonormal basis of σZ, which makes the paper's first weighting matrix the identity. All of `first` are kept. If
 * the rest would bring them to over `most`, their principal components are.
 */
export function instrumentBasis(
  first: Float64Array[],
  rest: Float64Array[],
  most: number,
  prepare: (column: Float64Array) => Float64Array,
): Float64Array[] {
  const basis: Float64Array[] = [];
  const whatIsNew = (column: Float64Array, size: number): Float64Array | undefined => {
    for (const held of basis) addScaled(column, -dot(held, column), held);
    const left = Math.sqrt(dot(column, column));
    return left > COLLINEAR * size ? column.map((value) => value / left) : undefined;
  };
  const prepared = (raw: Float64Array): Float64Array | undefined => {
    const column = prepare(raw);
    // What the effects leave of a constant column is only rounding.
    const scale = Math.sqrt(dot(raw, raw) / raw.length);
    return whatIsNew(column, Math.max(Math.sqrt(dot(column, column)), 1e-4 * scale, 1e-6));
  };
  const add = (column: Float64Array | undefined): void => void (column && basis.push(column));
  for (const raw of first) add(prepared(raw));

  const room = Math.max(Math.floor(most) - basis.length, 2);
  const others = rest.flatMap((raw) => prepared(raw) ?? []);
  for (const column of others.length > room ? principalComponents(others, room) : others) add(whatIsNew(column, 1));
  return basis;
}

function principalComponents(columns: Float64Array[], count: number): Float64Array[] {
  const products = gramMatrix(columns);
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(products, { assumeSymmetric: true });
  const largest = [...columns.keys()].sort((a, b) => realEigenvalues[b] - realEigenvalues[a]).slice(0, count);
  return largest.map((k) => {
    const component = new Float64Array(columns[0].length);
    columns.forEach((column, j) => addScaled(component, eigenvectorMatrix.get(j, k), column));
    return component;
  });
}
