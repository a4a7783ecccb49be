import type { Scheme } from '@modeshare/city';
import { sum } from '@modeshare/numerics';
import type { Model } from '../model/model.js';
import type { CoverageKnapsack } from './fixed-times.js';
import { JourneyTerms } from './journey-terms.js';
import { LinkTerms } from './link-terms.js';
import type { Objective } from './supermodular.js';

/** The prices of (B) that are tried, highest first, in units of a driver's trips × utility a minute. */
const BALANCE_PRICES = Array.from({ length: 10 }, (_, k) => 4 / 1.6 ** k);
const STEPS_A_PRICE = 5;

/** Lagrange multipliers, or prices. Any such give a valid bound, if `balance` is above 0 and no `detour` is under −`balance` × its journey's drivers. */
interface Multipliers {
  balance: number;
  detour: Float64Array;
}

/**
 * A Lagrangian bound. With Δ for a change from today in a link's time t or flow x, or a journey's time π or drivers d,
 * every equilibrium has
 *
 *   (A)  slack_j = Σ Δt along j's routes of today − Δπ_j ≥ 0, as drivers may keep their routes;
 *   (B)  Σ Δπ·Δd − Σ Δt·Δx ≥ Σ d·slack, from Wardrop's condition then and today.
 *
 * Adding both to the cyclists, at a price, parts the problem into one term for each journey and one for each link. The prices
 * are fitted to `bought`, a guess at the best plan. There are none if some lane would widen a road, or routes are by a logit.
 */
export function lagrangianRelaxation(
  model: Model,
  knapsack: CoverageKnapsack,
  longest: Float64Array,
  bought: Float64Array,
): (Objective & { constant: number }) | undefined {
  const links = new LinkTerms(model, [...knapsack.required, ...knapsack.units.flatMap((unit) => unit.scheme)]);
  const widens = links.narrowable.some((arcs) => arcs.some(({ slope }) => slope < 0));
  if (widens || model.routeLogit) return undefined;

  const journeys = new JourneyTerms(model, longest);
  const { balance, detour } = fitMultipliers(model, journeys, links, knapsack, bought);
  const { constant, byStreet } = links.linearBound(alongRoutes(model, detour), balance);
  const total = (scheme: Scheme): number => sum(scheme.map(({ street }) => byStreet[street]));

  const reachable = coverageWith(knapsack, new Float64Array(bought.length).fill(1));
  return {
    constant: constant + total(knapsack.required),
    ofJourney: journeys.convexBound(knapsack.covered, reachable, detour, balance),
    ofUnit: Float64Array.from(knapsack.units, (unit) => total(unit.scheme)),
  };
}

/** For each price of (B), while the bound falls, scaled gradient steps on the prices of (A). */
function fitMultipliers(
  model: Model,
  journeys: JourneyTerms,
  links: LinkTerms,
  knapsack: CoverageKnapsack,
  bought: Float64Array,
): Multipliers {
  const { assumed } = model;
  const perMinute = -assumed['choice.drivingTime'];
  const { pairDrivers, linkFlow } = model.today;
  const coverage = coverageWith(knapsack, bought);
  const built = new Float64Array(model.streets.length);
  for (const { street } of knapsack.required) built[street] = 1;
  knapsack.units.forEach(({ scheme }, p) => scheme.forEach(({ street }) => (built[street] = bought[p])));
  const narrowing = links.narrowingBy(built);
  const onLink = linkFlow.map((flow, link) => flow * (links.slope[link] + narrowing[link]));
  const congestion = overRoutes(model, onLink);
  // How much a journey's slack moves with its price, times 2 × balance × drivers.
  const minutes = pairDrivers.map(
    (drivers, j) => congestion[j] + 1 / (perMinute * (1 - drivers / (model.journeys.trips[j] * assumed.peakHourShare))),
  );

  let detour = new Float64Array(pairDrivers.length);
  let best = { value: Infinity, balance: 1, detour };
  for (const balance of BALANCE_PRICES.map((price) => (price * perMinute) / assumed.peakHourShare)) {
    const before = best.value;
    for (let step = 0; step < STEPS_A_PRICE; step++) {
      detour = detour.map((price, j) => Math.max(price, -balance * pairDrivers[j]));
      const onLinks = links.best(alongRoutes(model, detour), balance, narrowing);
      const onJourneys = Array.from(detour, (price, j) => journeys.best(j, coverage[j], price, balance));
      const value = onLinks.value + sum(onJourneys.map((one) => one.value));
      if (value < best.value) best = { value, balance, detour };
      const onOldRoutes = overRoutes(model, onLinks.addedMinutes);
      detour = detour.map(
        (price, j) =>
          price - ((2 * balance * pairDrivers[j] * (onOldRoutes[j] - onJourneys[j].addedMinutes)) / minutes[j] || 0),
      );
    }
    if (best.value === before) break;
  }
  return best;
}

function coverageWith({ reaches, covered }: CoverageKnapsack, bought: Float64Array): Float64Array {
  const total = covered.slice();
  reaches.forEach(({ journeys, coverage }, p) => journeys.forEach((j, i) => (total[j] += bought[p] * coverage[i])));
  return total;
}

/** A value of each journey, spread over the links of its routes as its drivers are today. */
function alongRoutes(model: Model, ofJourney: Float64Array): Float64Array {
  const ofLink = new Float64Array(model.today.linkFlow.length);
  eachRoute(model, (j, share, links) => {
    for (const link of links) ofLink[link] += share * ofJourney[j];
  });
  return ofLink;
}

/** A value of each link, summed along each journey's routes, as a mean over its drivers of today. */
function overRoutes(model: Model, ofLink: Float64Array): Float64Array {
  const ofJourney = new Float64Array(model.today.pairDrivers.length);
  eachRoute(model, (j, share, links) => {
    for (const link of links) ofJourney[j] += share * ofLink[link];
  });
  return ofJourney;
}

function eachRoute({ today }: Model, visit: (journey: number, share: number, links: Int32Array) => void): void {
  const { firstRoute, firstLink, links, flow } = today.routes;
  today.pairDrivers.forEach((drivers, j) => {
    for (let r = firstRoute[j]; drivers > 0 && r < firstRoute[j + 1]; r++)
      visit(j, flow[r] / drivers, links.subarray(firstLink[r], firstLink[r + 1]));
  });
}
