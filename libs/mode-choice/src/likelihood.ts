import { InputError, someOf } from '@modeshare/diagnostics';
import { fitConditionalLogit } from '@modeshare/econometrics';
import { fittedOn } from './orthonormal-basis.js';
import { otherTrips, type ChoicePairs } from './data.js';
import type { FirstStage } from './first-stage.js';
import { combined, product, type ChoiceFit } from './fit.js';
import { endogenousTerms, EQUATIONS, stacked, unstacked, type ByEquation, type Term } from './terms.js';

const CONTROL = 'control';

/** Both residuals go in both utilities, since what draws lanes to a route may also put people off driving it. */
function controlTerms(residual: Float64Array, of: string): Term[] {
  return EQUATIONS.map((e) => ({ name: `${CONTROL} for ${of} in ${e}`, [e]: residual }));
}

/** A column of one utility alone would act as a further instrument in the other, unless it is there too. */
function crossedTerms(exogenous: Term[]): Term[] {
  return exogenous
    .filter(({ cycling, driving }) => !cycling !== !driving)
    .filter((term) => !exogenous.some((other) => other.cycling === term.driving && other.driving === term.cycling))
    .map(({ name, cycling, driving }) => ({ name: `${CONTROL} for ${name}`, cycling: driving, driving: cycling }));
}

/**
 * The multinomial likelihood, which keeps the pairs with a count of 0. Given a first stage, its residuals stand in
 * the utilities for the part of ξ that goes with coverage and driving time (Petrin and Train 2010).
 */
export function fitLikelihood(pairs: ChoicePairs, exogenous: Term[], first?: FirstStage): ChoiceFit {
  const { trips, cyclists, drivers } = pairs;
  const n = trips.length;
  const others = otherTrips(pairs);
  const controls = first ? EQUATIONS.map((e) => controlTerms(first.residuals[e], `the first stage of ${e}`)) : [];
  const terms = [
    ...exogenous,
    ...endogenousTerms({ cycling: pairs.coverage, driving: pairs.drivingMinutes }),
    ...controls.flat(),
    ...(first ? crossedTerms(exogenous) : []),
  ];
  const fit = fitConditionalLogit({
    chosen: Float64Array.from([...cyclists, ...drivers, ...others]),
    regressors: stacked(terms, n, 3),
    sets: { name: 'pair', ids: new Int32Array(3 * n).map((_, row) => row % n) },
  });
  if (!fit.converged) {
    throw new InputError(
      fit.separated.length > 0
        ? `Some choices are predicted perfectly by ${someOf(fit.separated)}, so no finite estimate exists.`
        : 'The likelihood did not reach its maximum.',
    );
  }

  const { names, probabilities } = fit;
  const values = names.map((name) => fit.coefficients[name].estimate);
  const shares = unstacked(probabilities, n);
  const surprises = {
    cycling: cyclists.map((count, p) => count - trips[p] * shares.cycling[p]),
    driving: drivers.map((count, p) => count - trips[p] * shares.driving[p]),
  };
  const asLogOdds = (counts: Float64Array, share: Float64Array): Float64Array =>
    counts.map((count, p) => (count / share[p] - others[p] / probabilities[2 * n + p]) / trips[p]);
  const ofControl = (row: number[], e: number): number[] =>
    controls[e].map(({ name }) => row[names.indexOf(name)] ?? 0);

  return {
    estimates: new Map(names.flatMap((name, j) => (name.startsWith(CONTROL) ? [] : [[name, values[j]]]))),
    errors: { cycling: asLogOdds(cyclists, shares.cycling), driving: asLogOdds(drivers, shares.driving) },
    influence(name) {
      const weights = fit.covariance[names.indexOf(name)];
      const direction = combined(terms, names, weights, n);
      const influence = product(direction, surprises);
      if (!first) return influence;
      // A pair also moves the first stage, and so every other pair's residuals (Murphy and Topel 1985).
      EQUATIONS.forEach((equation, e) => {
        const [inCycling, inDriving] = ofControl(weights, e);
        const shift = product(direction, responseTo(ofControl(values, e), trips, shares)).map(
          (value, p) => value - inCycling * surprises.cycling[p] - inDriving * surprises.driving[p],
        );
        fittedOn([...first.controls, ...first.excluded], shift).forEach(
          (value, p) => (influence[p] += value * first.residuals[equation][p]),
        );
      });
      return influence;
    },
  };
}

/** The derivative of the expected cyclists and drivers along a change in the two utilities. */
function responseTo(
  [cycling, driving]: number[],
  trips: Float64Array,
  shares: ByEquation<Float64Array>,
): ByEquation<Float64Array> {
  const mean = trips.map((_, p) => cycling * shares.cycling[p] + driving * shares.driving[p]);
  return {
    cycling: trips.map((all, p) => all * shares.cycling[p] * (cycling - mean[p])),
    driving: trips.map((all, p) => all * shares.driving[p] * (driving - mean[p])),
  };
}
