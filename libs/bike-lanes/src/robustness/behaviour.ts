import { applyScheme, type Scheme } from '@modeshare/city';
import { coverageBy, coveredLengths, findDirectRoutes } from '@modeshare/cycling';
import { InputError } from '@modeshare/diagnostics';
import { linkCosts, routesAround, solveStochastic } from '@modeshare/traffic';
import { gapsOf, type Model } from '../model/model.js';
import { simulatorOf, type Outcome } from '../model/simulator.js';
import { pivotedOn } from './variation.js';

/** Routes are looked for with a lane making a street seem this much shorter. */
const PREFERENCES = [0.2, 0.5];

/** The same city with routes chosen by a logit (Liu, Siddiq and Zhang 2024, §EC.7), among the same ones with and without the scheme. */
export function withStochasticAssignment(model: Model, scheme: Scheme, dispersion: number): Model {
  const { driving, today } = model;
  const perMinute = -model.assumed['choice.drivingTime'];
  if (dispersion < perMinute)
    throw new InputError(
      `The dispersion must be at least ${perMinute}, what a minute counts for in the choice of mode, since that of route is nested under it.`,
    );
  const { traffic } = simulatorOf(model).exact(scheme);
  const routeLogit = { dispersion, choices: routesAround(driving.roads, driving.pairs, [today, traffic]) };
  const [costs, demand] = [linkCosts(driving, model.costs.driving), { travellers: today.pairDrivers }];
  const solved = solveStochastic(routeLogit, costs, demand, today.linkFlow, { gap: gapsOf(model).exact });
  return pivotedOn(model, { ...model, routeLogit }, solved);
}

/** The paper's model, with each journey's cyclists taking the best of a few routes, both today and with the lanes, by the utility that sets their number. */
export function withRerouting(model: Model, scheme: Scheme): Outcome {
  const { assumed } = model;
  const maps = [model, applyScheme(model, scheme)];
  const routes = [
    model.cycling,
    ...maps.flatMap((map) =>
      PREFERENCES.map((lanePreference) => findDirectRoutes(map, model.journeys, { lanePreference })),
    ),
  ];
  const perMetre = (assumed['choice.cyclingTime'] * 60) / (1000 * assumed.cyclingSpeedKph);
  const [before, after] = maps.map(({ streets }) => {
    const coveredM = coveredLengths(streets);
    const utilities = routes.map((set) =>
      coverageBy(set, coveredM).map((share, j) => assumed['choice.coverage'] * share + perMetre * set.lengthM[j]),
    );
    return utilities[0].map((_, j) => Math.max(...utilities.map((utility) => utility[j])));
  });
  const simulator = simulatorOf(model);
  const riding = { ...simulator.cyclists.today, gain: after.map((utility, j) => utility - before[j]) };
  return simulator.solveWith(scheme, riding, gapsOf(model).exact, model.today);
}
