import { warning } from '@modeshare/diagnostics';
import { Matrix } from 'ml-matrix';
import { leftInverse, sumOfSquares } from '../algebra/least-squares.js';
import { invertTriangle } from '../algebra/qr.js';
import { range } from '../algebra/vectors.js';
import { estimatesOf, type Fit } from '../inference/estimates.js';
import { sandwich, withoutNegativeVariance, type ScoreCovariance } from '../inference/sandwich.js';
import { isNested } from '../sample/factor.js';
import { INTERCEPT } from './design.js';
import * as tests from './instrument-tests.js';
import { LinearSystem, type LinearModel } from './system.js';

export interface LinearOptions {
  /** False gives plain sandwiches and z statistics. */
  smallSample?: boolean;
  /** It is the working regression of a likelihood, whose weights are the inverse variances. That gives z statistics. */
  isLikelihood?: boolean;
  /** Also return the residuals, and the first stages'. */
  residuals?: boolean;
}

export interface LinearFit extends Fit {
  /** How many levels each effect has. */
  effects: Record<string, number>;
  /** The coefficients, and what the effects count for. */
  parameters: number;
  /** The weighted sum of squared residuals. */
  ssr: number;
  r2: number;
  adjustedR2: number;
  withinR2?: number;
  instruments?: tests.InstrumentTests;
  /** One for each row given, NaN where it was dropped. */
  residuals?: Float64Array;
}

/** One regression on the system's instruments. `influence` turns a column's projection on them into coefficients. */
interface Equation {
  regressors: number[];
  influence: Matrix;
  values: number[];
  residual: Matrix;
}

/** Least squares, or two-stage least squares where there are endogenous regressors. Errors are classical by default. */
export function fitLinear(model: LinearModel, options: LinearOptions = {}): LinearFit {
  return fitSystem(new LinearSystem(model, 'iid'), options);
}

export function fitSystem(system: LinearSystem, options: LinearOptions): LinearFit {
  const { smallSample = true, isLikelihood = false, residuals = false } = options;
  const { sample, clustering, design, endogenous } = system;
  const main = equation(system, system.outcome, system.regressors);
  const equations = [main, ...endogenous.map((j) => equation(system, j, system.afterIntercept(system.excluded)))];
  const multiples = equations.map(({ residual }) => residual);
  const spreads =
    clustering.poolings.length > 0
      ? system.spreads(multiples)
      : multiples.map((r) => classical(system, isLikelihood ? undefined : r));
  const residualValues = residuals ? system.residualValues(multiples) : [];

  const nested = nestedParameters(system);
  const [second, ...firsts] = equations.map(({ regressors, influence, values }, e) => {
    const left = sample.n - regressors.length - system.absorbed;
    const isClustered = clustering.fewest < Infinity;
    const correction = isClustered ? ((sample.n - 1) / (left + nested)) * clustering.correction : sample.n / left;
    const factor = smallSample ? correction : 1;
    const { covariance, notices } = withoutNegativeVariance(sandwich(influence, spreads[e], factor));
    const df = !smallSample || isLikelihood ? Infinity : isClustered ? clustering.fewest - 1 : left;
    return { estimates: estimatesOf(system.names(regressors), values, covariance, df), notices, factor };
  });

  const firstStages = endogenous.map((j, e): [string, tests.FirstStage] => [
    system.columns[j].name,
    {
      ...firsts[e].estimates,
      f: tests.firstStageF(system, j),
      wald: tests.firstStageWald(system, j, sandwich(Matrix.eye(system.moments), spreads[e + 1], firsts[e].factor)),
      ...(residuals && { residuals: residualValues[e + 1] }),
    },
  ]);
  const instruments = endogenous.length > 0 && {
    firstStages: Object.fromEntries(firstStages),
    craggDonald: tests.craggDonald(system),
    sargan: tests.sargan(system, main.residual),
    wuHausman: tests.wuHausman(system),
  };

  const fit = goodnessOfFit(system, main.residual);
  const notices = [...second.notices, ...(instruments ? tests.weakInstruments(instruments) : [])];
  if (fit.ssr <= system.columns[system.outcome].noise ** 2) {
    notices.push(
      warning('perfect-fit', 'The model fits the outcome exactly, so its standard errors are only rounding.'),
    );
  }
  return {
    ...second.estimates,
    ...system.account(notices),
    ...fit,
    effects: Object.fromEntries(design.effects.map((effect) => [effect.name, sample.groups(effect).levels])),
    ...(instruments && { instruments }),
    ...(residuals && { residuals: residualValues[0] }),
  };
}

function equation(system: LinearSystem, outcome: number, regressors: number[]): Equation {
  const projected = system.projected(regressors);
  // Exogenous regressors alone are already a triangle, in their own order.
  const influence = system.endogenous.length > 0 ? leftInverse(projected) : invertTriangle(projected);
  const values = influence.mmul(system.projected([outcome])).to1DArray();
  return { regressors, influence, values, residual: system.residual(outcome, regressors, values) };
}

/** Without a residual the variance is known to be 1, and fixest's factor is then (n − 1) / (n − K). */
function classical({ triangle, sample, moments }: LinearSystem, residual?: Matrix): ScoreCovariance {
  const deviation = Math.sqrt((residual ? sumOfSquares(triangle.mmul(residual)) : sample.n - 1) / sample.n);
  return [{ root: Matrix.diag(range(moments).fill(deviation)), sign: 1 }];
}

/** Intercepts of an effect that lies within clusters cost no degrees of freedom, as in fixest and reghdfe. */
function nestedParameters({ design, sample, clustering }: LinearSystem): number {
  return design.effects
    .map((effect) => sample.groups(effect))
    .filter((groups) => clustering.groups.some((clusters) => isNested(groups, clusters)))
    .reduce((total, { levels }) => total + levels - 1, 0);
}

function goodnessOfFit(
  system: LinearSystem,
  residual: Matrix,
): Pick<LinearFit, 'parameters' | 'ssr' | 'r2' | 'adjustedR2' | 'withinR2'> {
  const { triangle, columns, outcome, absorbed, sample } = system;
  const ssr = sumOfSquares(triangle.mmul(residual));
  const within = sumOfSquares(triangle.getColumnVector(outcome));
  const parameters = system.regressors.length + absorbed;
  // Without a constant, the model is compared with 0 and not with the mean.
  const hasConstant = absorbed > 0 || columns[0].name === INTERCEPT;
  const unexplained = ssr / (hasConstant ? columns[outcome].variation : within);
  return {
    parameters,
    ssr,
    r2: 1 - unexplained,
    adjustedR2: 1 - (unexplained * (sample.n - Number(hasConstant))) / (sample.n - parameters),
    ...(absorbed > 0 && { withinR2: 1 - ssr / within }),
  };
}
