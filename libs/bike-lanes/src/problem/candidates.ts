import {
  editedStreets,
  laneObstacle,
  lengthOf,
  ROAD_CLASSES,
  schemeLengthM,
  streetMatcher,
  streetsNamed,
  tracksOn,
  type DrawnLine,
  type Scheme,
} from '@modeshare/city';
import { count, didYouMean, InputError, note, plural, someOf, warning, type Notice } from '@modeshare/diagnostics';
import { sum } from '@modeshare/numerics';
import type { Model } from '../model/model.js';
import { candidateStreets, findCorridors } from './corridors.js';
import { matchScheme } from './match-scheme.js';

/** A unit of choice: all of its edits are made, or none is. */
export interface Candidate {
  scheme: Scheme;
  /** What it takes of the budget. */
  cost: number;
  name?: string;
}

/** What a plan may be made of, and what each part costs. */
export interface Candidates {
  /** By street: metres, or money. */
  cost: Float64Array;
  isMoney: boolean;
  /** What every plan has. No unit has it too. */
  required: Scheme;
  /** Corridors, or the user's projects. They share no street. */
  units: Candidate[];
  hasProjects: boolean;
  /** All that a plan of any shape could add. */
  edits: Scheme;
}

export interface PlanOptions {
  /** The budget is in money. */
  isMoney?: boolean;
  /** Of a kilometre, by road class, or for `all` others. */
  costs?: Record<string, number>;
  must?: DrawnLine[];
  mustNot?: DrawnLine[];
  mustStreets?: string[];
  mustNotStreets?: string[];
  projects?: DrawnLine[];
}

export function findCandidates(model: Model, options: PlanOptions = {}): { candidates: Candidates; notices: Notice[] } {
  const { streets } = model;
  const { mustStreets = [], mustNotStreets = [] } = options;
  const { isMoney = false, costs = {}, must = [], mustNot = [], projects } = options;
  const matched = matchScheme(model, must);
  const notices = matched.notices.map((notice) => ({
    ...notice,
    message: `Of the streets that must have a lane: ${notice.message}`,
  }));
  const named = mustStreets.flatMap((name) => buildable(model, name, notices));
  const required = [...new Set([...editedStreets(matched.scheme), ...named])].sort((a, b) => a - b);
  const drawnOver = streetMatcher(streets)(mustNot).streets;
  if (mustNot.length > 0 && drawnOver.length === 0)
    throw new InputError('None of the lines that must not have a lane runs along a street of the network.');
  const barred = new Set([...drawnOver, ...mustNotStreets.flatMap((name) => streetsNamed(streets, name))]);
  const both = required.filter((s) => barred.has(s)).map((s) => streets[s].name || `street ${streets[s].id}`);
  if (both.length > 0)
    throw new InputError(`Some streets both must and must not have a lane: ${someOf([...new Set(both)])}.`);

  const cost = streetCosts(model, isMoney, costs);
  const own = projects && projectsOf(model, projects, barred, notices);
  for (const { scheme, cost: given } of isMoney ? (own ?? []) : []) {
    const lengthM = schemeLengthM(streets, scheme);
    if (given >= 0) for (const { street } of scheme) cost[street] = (given * streets[street].lengthM) / lengthM;
  }
  const isRequired = new Set(required);
  const units = (own ?? findCorridors(model, barred).map((scheme) => ({ scheme })))
    .map((unit) => ({ ...unit, scheme: unit.scheme.filter(({ street }) => !isRequired.has(street)) }))
    .filter(({ scheme }) => scheme.length > 0)
    .map((unit) => ({ ...unit, cost: costOf({ cost }, unit.scheme) }));
  const edits = own
    ? units.flatMap(({ scheme }) => scheme)
    : tracksOn(candidateStreets(model).filter((s) => !barred.has(s) && !isRequired.has(s)));

  const open = [...required, ...editedStreets(edits)];
  const unpriced = [...new Set(open.filter((s) => Number.isNaN(cost[s])).map((s) => streets[s].roadClass))];
  if (unpriced.length > 0)
    throw new InputError(
      `A budget in money needs the cost of a kilometre on ${unpriced.join(', ')} roads${own ? ', or of each project' : ''}. Give it as in --cost ${unpriced[0]}=500k, or --cost all=500k.`,
    );
  const candidates = { cost, isMoney, required: tracksOn(required), units, hasProjects: own !== undefined, edits };
  return { candidates, notices };
}

/** Each edit as a unit of its own. */
export function singleEdits({ edits, cost }: Candidates): Candidate[] {
  return edits.map((edit) => ({ scheme: [edit], cost: cost[edit.street] }));
}

/** Rounded, so that a project's cost is the same when it has been spread over its streets, and meets a budget that equals it. */
export function costOf({ cost }: Pick<Candidates, 'cost'>, scheme: Scheme): number {
  return Number(sum(scheme.map(({ street }) => cost[street])).toPrecision(13));
}

/** What the required streets leave of a budget. It still meets a cost that equals it, whatever the rounding. */
export function budgetLeft(candidates: Candidates, budget: number): number {
  return budget * (1 + 1e-13) - costOf(candidates, candidates.required);
}

export function inBudgetUnit({ isMoney }: Candidates, amount: number): string {
  return isMoney ? count(amount) : `${count(amount / 1000)} km`;
}

function streetCosts({ streets }: Model, isMoney: boolean, costs: Record<string, number>): Float64Array {
  const known = ['all', ...ROAD_CLASSES];
  for (const [name, cost] of Object.entries(costs)) {
    if (!known.includes(name))
      throw new InputError(
        `There is no road class "${name}".${didYouMean(name, known) || ` There are ${known.join(', ')}.`}`,
      );
    if (!(cost > 0 && cost < Infinity))
      throw new InputError(`The cost of a kilometre on ${name} roads must be above 0.`);
    if (!isMoney) throw new InputError('Costs need a budget in money, such as --budget 20mEUR or --budget £20m.');
  }
  return Float64Array.from(streets, ({ lengthM, roadClass }) =>
    isMoney ? (lengthM / 1000) * (costs[roadClass] ?? costs['all'] ?? NaN) : lengthM,
  );
}

function buildable(model: Model, name: string, notices: Notice[]): number[] {
  const named = streetsNamed(model.streets, name);
  const obstacles = named.map((s) => laneObstacle(model.streets[s], model.assumed));
  if (obstacles.every(Boolean)) throw new InputError(`"${name}" cannot be given a lane: it ${obstacles[0]}.`);
  const possible = named.filter((_, i) => !obstacles[i]);
  const [all, built] = [named, possible].map((some) => (lengthOf(model.streets, some) / 1000).toFixed(1));
  const message = `Streets called "${name}" come to ${all} km, wherever they are. The ${built} km that can have a lane must.`;
  notices.push(note('must-street', message));
  return possible;
}

/** Lines of one name are one project. A street that several name is the first one's. */
function projectsOf(model: Model, lines: DrawnLine[], barred: ReadonlySet<number>, notices: Notice[]): Candidate[] {
  const match = streetMatcher(model.streets);
  const taken = new Set<number>();
  const [empty, overlapping]: string[][] = [[], []];
  const projects = [...new Set(lines.map(({ name }) => name))].flatMap((name = '') => {
    const own = lines.filter((line) => line.name === name);
    const possible = match(own).streets.filter((s) => !barred.has(s) && !laneObstacle(model.streets[s], model.assumed));
    const streets = possible.filter((s) => !taken.has(s));
    if (streets.length < possible.length) overlapping.push(name);
    for (const s of streets) taken.add(s);
    if (streets.length === 0) empty.push(name);
    const costs = own.flatMap(({ cost }) => cost ?? []);
    return streets.length > 0 ? [{ name, scheme: tracksOn(streets), cost: costs.length > 0 ? sum(costs) : NaN }] : [];
  });
  if (projects.length === 0)
    throw new InputError(
      'No project runs along a street that can have a lane. Are they of the same place as the network?',
    );
  const left = `Left out ${plural(empty.length, 'project')} with no street that can have a lane: ${someOf(empty)}.`;
  if (empty.length > 0) notices.push(warning('projects-empty', left));
  const shared = `Streets that an earlier project has too were left out of ${someOf(overlapping)}.`;
  if (overlapping.length > 0) notices.push(warning('projects-overlap', shared));
  return projects;
}
