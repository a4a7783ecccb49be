import { applyScheme, editsOf, type Scheme, type StreetMap } from '@modeshare/city';
import {
  chooseRoutes,
  costsAsInPaper,
  perceive,
  routeCosts,
  cyclingCosts,
  generateRoutes,
  minutesSaved,
  motorTraffic,
  onlyRoutes,
  routeChoice,
  RouteFinder,
  turnsOf,
  withOpenedRoutes,
  type CyclingCosts,
  type MotorTraffic,
  type RouteSet,
  type Tastes,
  type Turns,
} from '@modeshare/cycling';
import { memoised } from '@modeshare/numerics';
import { byArc } from '@modeshare/traffic';
import { assuming } from './assumptions.js';
import { USUAL_DISCOMFORT } from './cycling-assumptions.js';
import type { Model } from './model.js';

/** How the city is to cycle in, with some streets and some traffic on them. */
export interface Riding {
  costs: CyclingCosts;
  routes: RouteSet;
  /** By route: its share of its journey's cyclists. */
  shares: Float64Array;
  /** By journey: the rise over today in the utility of cycling. */
  gain: Float64Array;
  /** And the fall in the minutes that its ride seems to take. */
  minutesSaved: Float64Array;
}

/** It stands in for a coefficient of 0, by which minutes could not be divided. */
const LEAST_COVERAGE = 1e-12;

/** The utility of a fall in perceived cost by a journey's own minutes. A whole route of typical main road that becomes a track gains the paper's coefficient. */
export function worthOfPerceived(assumed: Model['assumed']): number {
  return Math.max(assumed['choice.coverage'], LEAST_COVERAGE) / USUAL_DISCOMFORT;
}

/** What rests on the streets alone, and so is shared by models that differ only in their parameters. */
const ofStreets = memoised<Model['streets'], { turns?: Turns; finder?: RouteFinder }>(() => ({}));

/** Cyclists' routes in a model, today and with one scheme after another. What they have in common is worked out once. */
export class Cyclists {
  readonly tastes: Tastes;
  private readonly known: { costs?: CyclingCosts; today?: Riding } = {};

  private readonly choiceObserved = memoised((routes: RouteSet) =>
    routeChoice(routes, this.costsObserved, this.tastes),
  );

  private readonly finderWithPaths = memoised(
    (scheme: Scheme) => new RouteFinder(applyScheme(this.model, scheme), this.model.cyclingEnds),
  );

  constructor(private readonly model: Omit<Model, 'utilities'>) {
    this.tastes = model.preset === 'full' ? model.assumed : assuming({}, 'paper');
  }

  get turns(): Turns {
    return (ofStreets(this.model.streets).turns ??= turnsOf(this.model));
  }

  get today(): Riding {
    const none = this.withNoScheme.gain.map(() => 0);
    return { ...this.withNoScheme, gain: none, minutesSaved: none };
  }

  /** For today's `cyclists`, by journey. In the paper each keeps its direct route. */
  findRoutes(cyclists: Float64Array): RouteSet {
    const { streets, journeys, preset, cycling, assumed } = this.model;
    if (preset === 'paper') return onlyRoutes(cycling, assumed.cyclingSpeedKph);
    return generateRoutes(
      { streets, outsideM: journeys.outsideM, finder: this.finderFor([]) },
      cyclists,
      this.costsObserved,
      assumed,
    );
  }

  /** With a scheme and the drivers' `linkFlow`, among the given routes; or else among today's and those that it opens. */
  with(scheme: Scheme, linkFlow: Float64Array, given?: RouteSet): Riding {
    const riding = this.againstObserved(scheme, linkFlow, given);
    const beyondCommitted = (name: 'gain' | 'minutesSaved'): Float64Array =>
      riding[name].map((own, j) => own - this.withNoScheme[name][j]);
    return { ...riding, gain: beyondCommitted('gain'), minutesSaved: beyondCommitted('minutesSaved') };
  }

  /** Every gain is found from the city as it was observed, so that a scheme on a committed base ends where both together do. */
  private againstObserved(scheme: Scheme, linkFlow: Float64Array, given?: RouteSet): Riding {
    const { model, tastes } = this;
    const map = applyScheme(model, scheme);
    const costs = { before: this.costsObserved, after: this.costsOn(map, linkFlow) };
    const routes =
      given ??
      withOpenedRoutes(
        model.cycleRoutes,
        { ...map, finder: this.finderFor(scheme) },
        costs,
        this.choiceObserved(model.cycleRoutes),
        tastes,
      );
    // Before and after have one set of routes, or the log-sum would move by itself.
    const before = this.choiceObserved(routes);

    const perMinute = model.assumed['choice.cyclingTime'];
    const perPerceived = routes.minutes.map((minutes) => worthOfPerceived(model.assumed) / minutes);
    const ofRoutes = routeCosts(routes, perceive(costs.after, tastes));
    const perceived = chooseRoutes(routes, ofRoutes, tastes['cycling.spread']).cost;
    // Real minutes have a worth of their own. It goes into the cost of the route that saves them, so only its riders gain it.
    const saved = minutesSaved(routes, costs.before, costs.after);
    perPerceived.forEach((worth, j) => {
      for (let r = routes.firstRoute[j]; r < routes.firstRoute[j + 1]; r++)
        ofRoutes[r] += saved[r] * (1 + perMinute / worth);
    });
    const after = chooseRoutes(routes, ofRoutes, tastes['cycling.spread']);
    const gain = perPerceived.map((worth, j) => worth * (before.cost[j] - after.cost[j]));
    return {
      costs: costs.after,
      routes,
      shares: after.shares,
      gain,
      minutesSaved: before.cost.map((cost, j) => cost - perceived[j]),
    };
  }

  /** In the paper's model, other traffic is a fixed flow. */
  trafficOn({ junctions, streets }: StreetMap, linkFlow: Float64Array): MotorTraffic {
    const { driving, approaches, costs, assumed } = this.model;
    const arcFlow = byArc(driving, linkFlow, streets.length);
    for (let arc = 0; arc < arcFlow.length; arc++) arcFlow[arc] += costs.driving.background[arc];
    const isSignalled = new Uint8Array(junctions.length).map(
      (_, node) => approaches?.isSignalled[node] ?? Number(junctions[node].control === 'signal'),
    );
    return motorTraffic(streets, arcFlow, isSignalled, assumed);
  }

  finderFor(scheme: Scheme): RouteFinder {
    const { model } = this;
    if (editsOf(scheme, 'path').length > 0) return this.finderWithPaths(scheme);
    return (ofStreets(model.streets).finder ??= new RouteFinder(model, model.cyclingEnds));
  }

  /** Its gain is that of any committed scheme. */
  get withNoScheme(): Riding {
    const { observed, today, preset, cycleRoutes: routes } = this.model;
    return (this.known.today ??= observed
      ? this.againstObserved([], today.linkFlow, preset === 'paper' ? routes : undefined)
      : {
          costs: this.costsObserved,
          routes,
          shares: this.choiceObserved(routes).shares,
          gain: routes.minutes.map(() => 0),
          minutesSaved: routes.minutes.map(() => 0),
        });
  }

  get costsObserved(): CyclingCosts {
    const { model } = this;
    const { streets = {}, junctions = {}, linkFlow = model.today.linkFlow } = model.observed ?? {};
    return (this.known.costs ??= this.costsOn(
      {
        ...model,
        streets: Object.assign([...model.streets], streets),
        junctions: Object.assign([...model.junctions], junctions),
      },
      // A scheme may have added links since.
      model.today.linkFlow.map((_, link) => linkFlow[link] ?? 0),
    ));
  }

  costsOn(map: StreetMap, linkFlow: Float64Array): CyclingCosts {
    const { preset, assumed } = this.model;
    if (preset === 'paper') return costsAsInPaper(map.streets, assumed);
    return cyclingCosts(map, this.turns, this.trafficOn(map, linkFlow), assumed);
  }
}
