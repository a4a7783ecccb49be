import { builtEdits, editedStreets, tracksOn, type Scheme } from '@modeshare/city';
import { assertInput, warning, type Notice } from '@modeshare/diagnostics';
import { checkPrices, costsOfEach, editCosts } from '../design/costs.js';
import { corridorsOf } from '../evaluation/corridors.js';
import type { Model } from '../model/model.js';
import { candidateRoutes } from '../routes/candidate-routes.js';
import type { Candidate, Candidates, PlanOptions } from './candidates.js';
import { candidateStreets, findCorridors } from './corridors.js';
import { projectsOf, siteOf, widenedTooFar } from './site.js';

export function findCandidates(model: Model, options: PlanOptions = {}): { candidates: Candidates; notices: Notice[] } {
  const { currency = '', costs: perKm = {}, budget = Infinity } = options;
  const notices: Notice[] = [];
  const site = siteOf(model, options, notices);
  const own = options.projects && projectsOf(model, options.projects, site, notices);
  const prices = { currency, perKm, ofProjects: currency ? (own?.costs ?? {}) : {} };
  checkPrices(prices);
  const inKm = "The projects' own costs are not used, as the budget is a length. Give it in money to use them.";
  if (!currency && Object.keys(own?.costs ?? {}).length > 0) notices.push(warning('project-costs-unused', inKm));
  notices.push(...widenedTooFar(model, [site.required, ...(own?.projects ?? []).map(({ scheme }) => scheme)].flat()));
  const priced = <T extends { scheme: Scheme }>(some: T[]): (T & Candidate)[] =>
    costsOfEach(
      model,
      prices,
      some.map(({ scheme }) => scheme),
    ).map((cost, k) => ({ ...some[k], cost }));
  const isRequired = new Set(editedStreets(site.required));
  const unitsOf = (some: { scheme: Scheme }[]): Candidate[] =>
    priced(
      some
        .map((unit) => ({ ...unit, scheme: unit.scheme.filter(({ street }) => !isRequired.has(street)) }))
        .filter(({ scheme }) => scheme.length > 0),
    );

  const isPaper = model.preset === 'paper';
  const closed = new Set(
    isPaper ? candidateStreets(model).filter((s) => site.barred.has(s) || !site.isInside(model.streets[s].line)) : [],
  );
  const singles = isPaper && !own ? candidateStreets(model).filter((s) => !closed.has(s)) : [];
  const parts = own
    ? { units: unitsOf(own.projects) }
    : isPaper
      ? { units: unitsOf(findCorridors(model, closed).map((scheme) => ({ scheme }))) }
      : candidateRoutes(model, site, prices, budget);
  const [required] = priced([{ scheme: site.required }]);
  const singleStreets = unitsOf(singles.map((s) => ({ scheme: tracksOn([s]) })));
  const offered = (
    own || isPaper ? parts.units : corridorsOf(model, builtEdits(parts.units.flatMap(({ scheme }) => scheme)))
  ).map(({ name, scheme }) => ({ name, streets: editedStreets(scheme) }));
  const candidates = { ...parts, offered, prices, required, hasProjects: own !== undefined, singleStreets };
  checkPriced(model, candidates);
  return { candidates, notices };
}

function checkPriced(model: Model, { prices, required, units, singleStreets, hasProjects }: Candidates): void {
  const edits = [required, ...(singleStreets.length > 0 ? singleStreets : units)].flatMap(({ scheme }) => scheme);
  const { money } = editCosts(model, prices, edits);
  const unpriced = [
    ...new Set(edits.filter((_, k) => Number.isNaN(money[k])).map(({ street }) => model.streets[street].roadClass)),
  ];
  assertInput(
    unpriced.length === 0,
    `The published costs are in pounds, so a budget in ${prices.currency} needs the cost of a kilometre on ${unpriced.join(', ')} roads` +
      `${hasProjects ? ', or of each project' : ''}. Give it as in --cost ${unpriced[0]}=500k, or --cost all=500k.`,
  );
}
