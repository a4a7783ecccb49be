import { mergeSchemes } from '@modeshare/city';
import { streetOf } from '@modeshare/network';
import { groupByKey, seededStream, sum } from '@modeshare/numerics';
import { costsOfEach, type Prices } from '../design/costs.js';
import { Sections, type Site } from '../design/sections.js';
import type { Model } from '../model/model.js';
import type { Candidate, CandidateRoute, Candidates } from '../problem/candidates.js';
import { bestRoutes } from './best-routes.js';
import { existingParts, NO_PART, nodesAlong, placesAlong } from './existing-network.js';
import { routeParts, type RoutePart } from './route-parts.js';
import { sampleJourneys } from './sampled-journeys.js';
import { linksBetweenCentres } from './triangulation.js';

/** The desire lines are the same whatever the run's seed. */
const DESIRE_LINES = { count: 8000, seed: 0, stream: -1 };
/** Candidates lie on the streets that gain most for their cost, up to this many budgets' worth. */
const BUDGETS = 5;
/** Of the parts on those streets, this many of the most ridden are kept; and never fewer than this many of any. */
const [MOST_ROUTES, LEAST_ROUTES] = [5000, 200];
/** So many of the most ridden of all are kept too, for the simpler methods. */
const BUSIEST = 200;

/** The routes that a plan may be made of, and the works that they need. */
export function candidateRoutes(
  model: Model,
  site: Site,
  prices: Prices,
  budget: number,
): Pick<Candidates, 'units' | 'routes'> {
  const { streets } = model;
  const sections = new Sections(model, site);
  const ofSections = costsOfEach(model, prices, sections.works);
  // A section of several streets is shared out among them.
  const streetCosts = new Float64Array(streets.length);
  const users = new Int32Array(ofSections.length);
  streets.forEach((_, s) => sections.on(s)?.forEach((section) => users[section]++));
  streets.forEach((_, s) =>
    sections.on(s)?.forEach((section) => (streetCosts[s] += ofSections[section] / users[section] || 0)),
  );

  const journeys = sampleJourneys(model, DESIRE_LINES.count, seededStream(DESIRE_LINES.seed, DESIRE_LINES.stream));
  const links = linksBetweenCentres(model);
  const best = bestRoutes(model, sections, {
    origin: Int32Array.from([...journeys.origin, ...links.map(([from]) => from)]),
    destination: Int32Array.from([...journeys.destination, ...links.map(([, to]) => to)]),
  });
  const betweenCentres = best.arcs.splice(journeys.origin.length);
  const existing = existingParts(model, site.required);
  const parts = shortlist(routeParts({ model, sections, streetCosts, existing }, journeys, best), streetCosts, budget);

  const all = [
    ...parts,
    ...withinBudgets(betweenCentres, streetCosts, 2 * budget).map((arcs) => ({ arcs, riders: 0, isLink: false })),
  ].flatMap(({ arcs, riders, isLink }, k) => {
    const own = sections.along(arcs);
    return own?.length ? { arcs: arcs.slice(), riders, isLink, own, joinsCentres: k >= parts.length } : [];
  });
  const { groups, lists } = groupsOf(all.map(({ own }) => own));
  const schemes = groups.map((group) => mergeSchemes(group.map((section) => sections.works[section])));
  const units = costsOfEach(model, prices, schemes).map((cost, u): Candidate => {
    const detourMinutes = sum(groups[u].map((section) => sections.detourMinutes.get(section) ?? 0));
    return { scheme: schemes[u], cost, ...(detourMinutes > 0 && { detourMinutes }) };
  });
  const routes = all.map(({ own, ...route }, r): CandidateRoute => ({
    ...route,
    units: lists[r],
    meetsExisting: nodesAlong(streets, route.arcs).some((node) => existing[node] !== NO_PART),
    places: placesAlong(streets, existing, route.arcs),
  }));
  return { units, routes };
}

function shortlist(parts: RoutePart[], streetCosts: Float64Array, budget: number): RoutePart[] {
  const affordable = parts.filter(({ cost }) => cost <= budget).sort((a, b) => b.gain / b.cost - a.gain / a.cost);
  const { length } = withinBudgets(
    affordable.map(({ arcs }) => arcs),
    streetCosts,
    BUDGETS * budget,
  );
  const mostRidden = (some: RoutePart[], count: number): RoutePart[] =>
    some.toSorted((a, b) => b.riders * b.cost - a.riders * a.cost).slice(0, count);
  const kept = new Set([
    ...mostRidden(affordable.slice(0, Math.max(length, LEAST_ROUTES)), MOST_ROUTES),
    ...mostRidden(affordable, BUSIEST),
  ]);
  return affordable.filter((part) => kept.has(part));
}

/** The first routes, until their streets have cost so much. */
function withinBudgets(routes: Int32Array[], streetCosts: Float64Array, budget: number): Int32Array[] {
  const left = streetCosts.slice();
  let count = 0;
  for (; count < routes.length && budget > 0; count++) {
    for (const arc of routes[count]) {
      budget -= left[streetOf(arc)];
      left[streetOf(arc)] = 0;
    }
  }
  return routes.slice(0, count);
}

/** Gathers the numbers that are in just the same lists, and gives each list again as its groups. */
export function groupsOf(given: number[][]): { groups: number[][]; lists: Int32Array[] } {
  const labelOf = new Map<number, number>();
  let labels = 1;
  for (const list of given) {
    const split = new Map<number, number>();
    for (const member of list) {
      const old = labelOf.get(member) ?? 0;
      if (!split.has(old)) split.set(old, labels++);
      labelOf.set(member, split.get(old) ?? 0);
    }
  }
  const groups = [...groupByKey(labelOf.keys(), (member) => labelOf.get(member)).values()];
  const groupOf = new Map(groups.flatMap((group, g) => group.map((member): [number, number] => [member, g])));
  return {
    groups,
    lists: given.map((list) => Int32Array.from(new Set(list.map((member) => groupOf.get(member) ?? 0)))),
  };
}
