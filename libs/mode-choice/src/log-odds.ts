import { fitLinear } from '@modeshare/econometrics';
import { otherTrips, type ChoicePairs } from './data.js';
import type { FirstStage } from './first-stage.js';
import { combined, product, type ChoiceFit } from './fit.js';
import { endogenousTerms, stacked, unstacked, type Term } from './terms.js';

/**
 * Eq. 18a stacked on 18b (Liu, Siddiq and Zhang 2024), by least squares or, given a first stage, by two-stage least
 * squares. Every pair must have trips by all three modes.
 */
export function fitLogOdds(pairs: ChoicePairs, exogenous: Term[], first?: FirstStage): ChoiceFit {
  const n = pairs.trips.length;
  const others = otherTrips(pairs);
  const outcome = Float64Array.from([...pairs.cyclists, ...pairs.drivers], (trips, row) =>
    Math.log(trips / others[row % n]),
  );
  const endogenous = endogenousTerms({ cycling: pairs.coverage, driving: pairs.drivingMinutes });
  // The instruments' fitted part gives the same estimates as all of them, in two columns.
  const roles = first
    ? {
        regressors: stacked(exogenous, n, 2),
        endogenous: stacked(endogenous, n, 2),
        instruments: stacked(
          endogenousTerms(first.moved).map((term) => ({ ...term, name: `instruments for ${term.name}` })),
          n,
          2,
        ),
      }
    : { regressors: stacked([...exogenous, ...endogenous], n, 2) };
  const fit = fitLinear({ outcome, intercept: false, ...roles }, { residuals: true });

  const projected = Object.entries(stacked(endogenous, n, 2)).map(([name, column]): Term => {
    const left = fit.instruments?.firstStages[name]?.residuals;
    return { name, ...unstacked(left ? column.map((value, row) => value - left[row]) : column, n) };
  });
  const errors = unstacked(fit.residuals ?? outcome, n);
  const errorVariance = fit.ssr / (fit.n - fit.parameters);
  return {
    estimates: new Map(fit.names.map((name) => [name, fit.coefficients[name].estimate])),
    errors,
    influence(name) {
      const weights = fit.covariance[fit.names.indexOf(name)].map((covariance) => covariance / errorVariance);
      return product(combined([...exogenous, ...projected], fit.names, weights, n), errors);
    },
  };
}
