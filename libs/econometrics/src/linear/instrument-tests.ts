import { warning, type Notice } from '@modeshare/diagnostics';
import { Matrix, SingularValueDecomposition, solve } from 'ml-matrix';
import { hasFullRank, Span, sumOfSquares } from '../algebra/least-squares.js';
import { columnsOf, invertTriangle, rFactorOf } from '../algebra/qr.js';
import { dot, range } from '../algebra/vectors.js';
import { chiSquareTest, fTest, type Estimates, type Test } from '../inference/estimates.js';
import type { LinearSystem } from './system.js';

/** Staiger and Stock's (1997) rule of thumb. */
export const WEAK_INSTRUMENT_F = 10;

export interface FirstStage extends Estimates {
  /** The classical test that the excluded instruments do nothing. */
  f: Test;
  /** The same hypothesis under the fit's own errors: Wald over the instruments' count. NaN with too few clusters. */
  wald: number;
  residuals?: Float64Array;
}

export interface InstrumentTests {
  firstStages: Record<string, FirstStage>;
  /** The least F of any combination of the endogenous regressors, with controls and effects counted. */
  craggDonald: number;
  /** Absent when the model is exactly identified. */
  sargan?: Test;
  /** Absent when the instruments explain the endogenous regressors entirely. */
  wuHausman?: Test;
}

function firstStageDf({ sample, moments, absorbed }: LinearSystem): number {
  return sample.n - moments - absorbed;
}

export function firstStageF(system: LinearSystem, column: number): Test {
  const { triangle, excluded, endogenous } = system;
  const [explained, left] = [excluded, endogenous].map((rows) => sumOfSquares(triangle.selection(rows, [column])));
  return fTest(explained, excluded.length, left, firstStageDf(system));
}

/** `covariance` is that of the column's projection on the instruments' orthonormal basis. */
export function firstStageWald({ triangle, excluded }: LinearSystem, column: number, covariance: Matrix): number {
  const moved = triangle.selection(excluded, [column]);
  const own = covariance.selection(excluded, excluded);
  return hasFullRank(own) ? moved.dot(solve(own, moved)) / excluded.length : NaN;
}

export function craggDonald(system: LinearSystem): number {
  const { triangle, excluded, endogenous } = system;
  const toUnit = invertTriangle(rFactorOf(triangle.selection([...excluded, ...endogenous], endogenous)));
  const correlations = new SingularValueDecomposition(triangle.selection(excluded, endogenous).mmul(toUnit)).diagonal;
  const least = Math.min(1, ...correlations) ** 2;
  return ((firstStageDf(system) / excluded.length) * least) / (1 - least);
}

/** n times the share of the residual that the instruments explain. */
export function sargan(system: LinearSystem, residual: Matrix): Test | undefined {
  const surplus = system.excluded.length - system.endogenous.length;
  if (surplus === 0) return undefined;
  const rotated = system.triangle.mmul(residual);
  const explained = sumOfSquares(rotated.subMatrixRow(range(system.moments)));
  return chiSquareTest((system.sample.n * explained) / sumOfSquares(rotated), surplus);
}

/** The F test for adding the first stages' residuals to least squares. */
export function wuHausman(system: LinearSystem): Test | undefined {
  const vectors = columnsOf(system.triangle);
  const span = new Span();
  const left = (): number => {
    const rest = span.remainder(vectors[system.outcome]);
    return dot(rest, rest);
  };
  for (const j of system.regressors) span.add(vectors[j], 0);
  const before = left();
  const added = system.endogenous.filter((j) =>
    span.add(vectors[j].slice().fill(0, 0, system.moments), system.columns[j].noise),
  ).length;
  const df2 = system.sample.n - system.absorbed - span.rank;
  return added > 0 && df2 > 0 ? fTest(before - left(), added, left(), df2) : undefined;
}

export function weakInstruments({
  firstStages,
  craggDonald,
}: Pick<InstrumentTests, 'firstStages' | 'craggDonald'>): Notice[] {
  const stages = Object.entries(firstStages);
  const weak = stages
    .filter(([, { wald }]) => wald < WEAK_INSTRUMENT_F)
    .map(([name, { wald }]) => `the first-stage Wald F of ${name} is ${wald.toPrecision(3)}`);
  if (craggDonald < WEAK_INSTRUMENT_F && (weak.length === 0 || stages.length > 1)) {
    weak.push(`the Cragg–Donald F is ${craggDonald.toPrecision(3)}`);
  }
  if (weak.length === 0) return [];
  const message = `The instruments are weak: ${weak.join('; ')}. Below ${WEAK_INSTRUMENT_F}, estimates lean towards least squares and intervals are too narrow.`;
  return [warning('weak-instruments', message)];
}
