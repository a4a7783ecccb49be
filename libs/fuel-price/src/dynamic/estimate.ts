import { InputError, noEffects, warning, type Notice } from '@modeshare/diagnostics';
import { deltaMethod, type Coefficient, type Interval, type Parameter, type ShareFit } from '@modeshare/econometrics';
import type { FuelModelRow } from '@modeshare/figures';
import type { WithNumbersAs } from '@modeshare/numerics';
import { MODELS, type Settings } from '../settings.js';
import { elasticitiesOf } from './elasticities.js';
import { fitTastes, historyOf, tastesOf } from './fit.js';
import { ShareInverter } from './inversion.js';
import type { Markets } from './markets.js';
import { baselineOf, type Baseline } from './simulate.js';

/** Of the delta method, in standard errors. Each parameter steps up by itself, since it may be on its bound of 0. */
const STEP = 1e-3;

/** Σ is estimated as its square, in which the shares have a slope at 0. */
export type Fit = Pick<ShareFit, 'names' | 'values' | 'covariance' | 'degreesOfFreedom'>;

/** The model that the settings name, with its elasticities. */
export function estimate(
  markets: Markets,
  settings: Settings,
  progress?: (objective: number) => void,
): { row: FuelModelRow; fit?: Fit; notices: Notice[] } {
  const { model, tripsAMonth } = settings;
  const { hasSwitching } = MODELS[model];
  const inverter = new ShareInverter(markets);
  try {
    const { fit, parameters, shocks } = fitTastes(inverter, settings, progress);
    const { spreadSquared, ...others } = fit.coefficients;
    const { names, values, covariance, degreesOfFreedom, converged, hansenJ } = fit;
    const effects = withIntervals(inverter, fit, settings, (baseline) => {
      const [car, transit] = baseline.tastes.switching.map((cost) => (cost * tripsAMonth) / -baseline.tastes.cost);
      return {
        elasticities: elasticitiesOf(baseline),
        switchingCosts: hasSwitching && fit.coefficients['cost'].upper < 0 ? { car, transit } : undefined,
      };
    });
    const row = {
      model,
      coefficients: { ...others, ...(spreadSquared && { costSpread: rootOf(spreadSquared) }) },
      converged,
      persistence: { car: shocks.persistence[0], transit: shocks.persistence[1] },
      overidentification: hansenJ && { label: "Hansen's J", hypothesis: 'all the moments hold', ...hansenJ },
      ...effects,
    };
    const unused = noEffects([
      !effects.switchingCosts,
      ['assume.tripsAMonth'],
      'no switching cost could be put in money',
    ]);
    const notices = [...remarksOn(fit, parameters, model), ...unused];
    return { row, fit: { names, values, covariance, degreesOfFreedom }, notices };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return {
      row: { model, problem: error.message },
      notices: [warning('not-estimated', `The ${model} model could not be estimated. ${error.message}`)],
    };
  }
}

/** Figures of the estimated market, with their intervals. The shares are inverted again for each change in the parameters. */
export function withIntervals<T>(
  inverter: ShareInverter,
  fit: Fit,
  settings: Settings,
  figuresOf: (baseline: Baseline) => T,
): WithNumbersAs<T, Interval> {
  const { names, values, covariance, degreesOfFreedom } = fit;
  const figuresAt = (point: number[]): T => {
    const tastes = tastesOf(names, point, settings);
    return figuresOf(baselineOf(inverter.markets, historyOf(inverter, tastes), tastes));
  };
  const steps = values.map(
    (value, k) => STEP * Math.min(Math.sqrt(covariance[k][k]), Math.max(1, Math.abs(value))) || 1e-9,
  );
  const moved = values.map((value, k) => figuresAt(values.with(k, value + steps[k])));
  const inSteps = covariance.map((row, i) => row.map((value, j) => value / steps[i] / steps[j]));
  return deltaMethod(figuresAt(values), moved, inSteps, degreesOfFreedom);
}

/** The interval is the root of the square's. At 0 there is no standard error. */
function rootOf(square: Coefficient): Coefficient {
  const [estimate, lower, upper] = [square.estimate, square.lower, square.upper].map((value) =>
    Math.sqrt(Math.max(0, value)),
  );
  return {
    ...square,
    estimate,
    lower,
    upper,
    stdError: estimate > 1e-6 * upper ? square.stdError / (2 * estimate) : NaN,
  };
}

function remarksOn({ coefficients, converged, hansenJ }: ShareFit, parameters: Parameter[], model: string): Notice[] {
  const { cost, spreadSquared } = coefficients;
  const bound = parameters.filter(({ name, lower = -Infinity, upper = Infinity }) =>
    [lower, upper].some((end) => Math.abs(coefficients[name].estimate - end) < 1e-9),
  );
  const remarks = [
    !converged &&
      warning(
        'not-converged',
        `The search for the ${model} model did not converge. Its figures are not those of the best fit.`,
      ),
    cost.upper >= 0 &&
      warning(
        'cost-not-negative',
        'The data do not show that a dearer trip is liked less. The elasticities and any scenario cannot be relied on.',
      ),
    spreadSquared?.lower <= 0 &&
      warning('spread-weak', 'The spread of the coefficient on cost is weakly identified: its interval reaches 0.'),
    bound.length > 0 &&
      warning(
        'at-bound',
        `${bound.map(({ name }) => name.replace('spreadSquared', 'costSpread')).join(' and ')} ended at a bound, where intervals are only a guide.`,
      ),
    hansenJ &&
      hansenJ.pValue < 0.01 &&
      warning(
        'overidentified',
        `Hansen's J is ${hansenJ.statistic.toFixed(1)} on ${hansenJ.df1} degrees of freedom, so the model does not fit all its moments.`,
      ),
  ];
  return remarks.filter((remark) => typeof remark === 'object');
}
