import { normal, seededStream } from '@modeshare/numerics';
import { drivingCosts, linkCosts, THETA_NAMES, type Solution } from '@modeshare/traffic';
import { assuming, BORROWED_ERRORS, type Name, type Overrides } from '../model/assumptions.js';
import { gapsOf, solverOf, type Model } from '../model/model.js';

/** Once the model is pivoted on today's trips, no other coefficient of mode choice moves a result. */
const BETA_NAMES = ['choice.coverage', 'choice.drivingTime'] as const;

/** Other values of θ or β. */
export interface Variation {
  assumptions?: Overrides;
  congestionScale?: number;
  /** The draw of this number, from 1, in the stream of this seed. */
  draw?: { number: number; seed: number };
}

export function withVariation(model: Model, { assumptions, congestionScale, draw }: Variation): Model {
  const scaled = congestionScale ? THETA_NAMES.map((name) => [name, congestionScale * model.assumed[name]]) : [];
  return withParameters(model, {
    ...(draw && drawnParameters(model, draw.seed, draw.number)),
    ...Object.fromEntries(scaled),
    ...assumptions,
  });
}

/** Today's trips by mode are data, so the constants are set anew to give them. */
function withParameters(model: Model, changes: Overrides): Model {
  const overrides = { ...model.overrides, ...changes };
  const changed = { ...model, overrides, assumed: assuming(overrides, model.preset) };
  if (THETA_NAMES.every((name) => changed.assumed[name] === model.assumed[name]))
    return pivotedOn(model, changed, model.today);

  const { driving } = model;
  const costs = { ...model.costs, driving: drivingCosts(model, changed.assumed) };
  const today = solverOf(driving).solve(
    linkCosts(driving, costs.driving),
    { travellers: model.today.pairDrivers },
    { gap: gapsOf(model).exact, start: model.today.routes },
  );
  return pivotedOn(model, { ...changed, costs }, today);
}

/** Gives driving the utility that it had in the `old` model, at the times of a new `today`. */
export function pivotedOn(old: Model, changed: Model, today: Solution): Model {
  const [before, after] = [old, changed].map(({ assumed }) => assumed['choice.drivingTime']);
  const [was, is] = [old.today, today].map(({ pairLogSum, pairCost }) => pairLogSum ?? pairCost);
  const driving = old.utilities.driving.map((utility, j) => utility + before * was[j] - after * is[j]);
  return { ...changed, today, utilities: { ...old.utilities, driving } };
}

type Uncertain = { name: Name; stdError: number; loadings?: number[] };

/** The parameters that have errors to draw from. θ's entries move together, as their `loadings` say. */
function uncertainParameters({ overrides, estimated, preset }: Model): Uncertain[] {
  return [...THETA_NAMES, ...BETA_NAMES].flatMap((name): Uncertain[] => {
    const own = estimated[name];
    if (own && 'value' in own) return [{ name, stdError: own.stdError, loadings: own.loadings }];
    const stdError = overrides[name] === undefined ? BORROWED_ERRORS[preset][name] : undefined;
    return stdError ? [{ name, stdError }] : [];
  });
}

/** One draw of those. A coefficient is drawn again until it has its own sign, without which there is no equilibrium to solve. */
export function drawnParameters(model: Model, seed: number, draw: number): Overrides {
  const [random, assumed] = [seededStream(seed, draw), model.assumed];
  const shared: number[] = [];
  const shift = (value: number, loading: number, k: number): number => value + loading * (shared[k] ??= normal(random));
  return Object.fromEntries(
    uncertainParameters(model).map(({ name, stdError, loadings }) => {
      if (loadings) return [name, loadings.reduce(shift, assumed[name])];
      let value: number;
      do value = assumed[name] + stdError * normal(random);
      while (value * assumed[name] < 0);
      return [name, value];
    }),
  );
}
