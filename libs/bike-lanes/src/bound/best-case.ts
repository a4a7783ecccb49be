import { applyScheme, type Scheme } from '@modeshare/city';
import {
  costAlong,
  leastOfRoutes,
  MOST_OPENED,
  perceive,
  routeChoice,
  routeCosts,
  type Perceived,
} from '@modeshare/cycling';
import { logistic, logSumExp, sum } from '@modeshare/numerics';
import { openingOf } from '../design/treatments.js';
import { worthOfPerceived } from '../model/cyclists.js';
import type { Model } from '../model/model.js';
import { simulatorOf } from '../model/simulator.js';
import type { Candidates } from '../problem/candidates.js';

/**
 * A bound that holds though cyclists change route, whatever the budget. No scheme makes a journey's route cheaper than the best one in a city
 * with no junctions, no motor traffic but the least, no discomfort where a track could go, and every one-way street open.
 */
export function bestCaseBound(model: Model, candidates: Candidates, longest: Float64Array): number {
  const { cyclists } = simulatorOf(model);
  const { assumed, utilities, cycleRoutes: routes, journeys } = model;
  const { tastes, costsObserved } = cyclists;
  const best = cyclists.costsOn(
    applyScheme(model, bestScheme(model, candidates)),
    model.today.linkFlow.map(() => 0),
  );
  const ideal = { ofArc: perceive(best, tastes).ofArc };
  const cheapest = (costs: Perceived): Float64Array => {
    const least = journeys.trips.map(() => 0);
    cyclists.finderFor([]).find(costs, (j, arcs) => (least[j] = costAlong(costs, arcs)));
    return least;
  };
  const [leastCost, leastMinutes] = [cheapest(ideal), cheapest({ ofArc: best.minutes })];
  const quickest = leastOfRoutes(routes, routeCosts(routes, { ofArc: costsObserved.minutes }));
  const [was, atBest] = [routeCosts(routes, perceive(costsObserved, tastes)), routeCosts(routes, ideal)];
  const mostSaved = leastOfRoutes(
    routes,
    atBest.map((cost, r) => cost - was[r]),
  ).map((change) => -change);
  const logSum = routeChoice(routes, costsObserved, tastes).cost;

  return sum(
    journeys.trips.map((trips, j) => {
      const [worth, scale] = [
        worthOfPerceived(assumed) / routes.minutes[j],
        tastes['cycling.spread'] * routes.minutes[j],
      ];
      const ofTime =
        Math.max(0, quickest[j] - leastMinutes[j]) * Math.max(0, -assumed['choice.cyclingTime'] / worth - 1);
      // Today's routes grow in weight by no more than the one that saves most. Each that is opened has a path size of at most 1, and
      // with k of them, today's keep at least 1 ÷ (1 + k) of theirs.
      const opened = Math.log(MOST_OPENED * (1 + MOST_OPENED)) + (logSum[j] - leastCost[j] + ofTime) / scale;
      const gain = worth * scale * logSumExp(mostSaved[j] / scale, opened) - cyclists.withNoScheme.gain[j];
      const byCar = utilities.driving[j] + assumed['choice.drivingTime'] * longest[j];
      return trips * logistic(utilities.cycling[j] + gain - logSumExp(byCar, utilities.other[j]));
    }),
  );
}

function bestScheme(model: Model, { hasProjects, units, required }: Candidates): Scheme {
  if (hasProjects) return [required, ...units].flatMap(({ scheme }) => scheme);
  return [...model.streets.keys()]
    .filter((s) => model.streets[s].driving !== 'none' && model.streets[s].cycling !== 'none')
    .flatMap((street): Scheme => [...openingOf(model, street), { treatment: 'track', street }]);
}
