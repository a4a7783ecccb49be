import { builtEdits, editedStreets, tracksOn, type DrawnLine, type Scheme } from '@modeshare/city';
import { assertInput, count, warning, type Notice } from '@modeshare/diagnostics';
import type { LonLat } from '@modeshare/network';
import { checkPrices, costsOfEach, editCosts, type Prices } from '../design/costs.js';
import { corridorsOf } from '../evaluation/corridors.js';
import type { Model } from '../model/model.js';
import { candidateRoutes } from '../routes/candidate-routes.js';
import { candidateStreets, findCorridors } from './corridors.js';
import { projectsOf, siteOf, widenedTooFar } from './site.js';

/** Works that are built whole or not at all. */
export interface Candidate {
  scheme: Scheme;
  /** What it takes of the budget. */
  cost: number;
  name?: string;
  /** What its filters add to a drive that passes them. */
  detourMinutes?: number;
}

/** A continuous route, which is at low stress once its units are built. */
export interface CandidateRoute {
  arcs: Int32Array;
  units: Int32Array;
  /** Routes that share one are joined. */
  places: Int32Array;
  /** Today's cyclists whose best route would take all of it. */
  riders: number;
  /** It runs from one part of the existing network to another, and so may be short. */
  isLink: boolean;
  meetsExisting: boolean;
  /** It is a link of the network that is grown between centres. Those are in the order of growth. */
  joinsCentres: boolean;
}

/** What a plan may be made of, and what each part costs. */
export interface Candidates {
  prices: Prices;
  /** What every plan has. No unit has it too. */
  required: Candidate;
  /** The user's projects, the corridors of the paper's model, or else the parts of `routes`. They share no edit. */
  units: Candidate[];
  /** Where there are these, a plan is some that join up. Otherwise it is any of the units. */
  routes?: CandidateRoute[];
  hasProjects: boolean;
  /** What a user may add to a plan by hand: the projects, or else the corridors that candidates lie on. */
  offered: { name?: string; streets: number[] }[];
  /** Each street that the paper's model could give a lane, whether or not it is in a corridor. */
  singleStreets: Candidate[];
}

export interface PlanOptions {
  /** The largest that will be planned for. */
  budget?: number;
  /** Of a budget in money. */
  currency?: string;
  /** Of a kilometre, by road class, or for `all` others. */
  costs?: Record<string, number>;
  must?: DrawnLine[];
  mustNot?: DrawnLine[];
  mustStreets?: string[];
  mustNotStreets?: string[];
  projects?: DrawnLine[];
  /** Areas, each as its rings. Works stay inside them. */
  boundary?: LonLat[][][];
}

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

/** What the required streets leave of a budget. It still meets a cost that equals it, whatever the rounding. */
export function budgetLeft({ required }: Candidates, budget: number): number {
  return budget * (1 + 1e-13) - required.cost;
}

export function inBudgetUnit({ prices }: Candidates, amount: number): string {
  return prices.currency ? count(amount) : `${count(amount / 1000)} km`;
}
