import { count, note, percent, warning, type Notice } from '@modeshare/diagnostics';
import { lengthOf } from '@modeshare/network';
import { seededRandom } from '@modeshare/numerics';
import type { Model, Working } from '../model/model.js';
import { Simulator } from '../simulator.js';
import { fixedTimeBound } from './bound.js';
import { candidateStreets, findCorridors, type Corridor } from './corridors.js';
import { lanesOf, optionsFrom, type Option } from './options.js';
import { search, type Tried } from './search.js';

/** The search is limited by work, never by the clock, so that its answer does not depend on the machine. */
const WORK = 2e7;
/** A trial's work is counted in links of routes. One link of the network costs as much as this many. */
const WORK_A_LINK = 20;
const TRIALS = [30, 150] as const;
/** It chooses among the best corridors, up to this many budgets' worth, but never fewer than this many. */
const SHORTLIST_BUDGETS = 5;
const SHORTLIST_LEAST = 80;
/** A trial is solved roughly, so one this little over the cap may keep it when solved exactly. */
const TRIAL_ERROR = 1e-4;

export interface Limits {
  budgetM: number;
  /** The largest rise allowed in any journey's driving time, as a fraction (Liu, Siddiq and Zhang 2024, eq. 35). */
  maxDelay: number;
}

export interface Choice {
  /** Streets, in order. */
  lanes: number[];
  /** No set of candidate streets within the limits, whether or not it forms corridors, has more cyclists. */
  upperBound: number;
  notices: Notice[];
}

/** The corridors that bring the most cyclists within the limits (Liu, Siddiq and Zhang 2024, problem 23). */
export function chooseLanes(
  model: Model,
  limits: Limits,
  working: Working & { seed: number; effort?: number },
): Choice {
  const { budgetM, maxDelay } = limits;
  working.onProgress?.('ranking the corridors');
  const corridors = findCorridors(model);
  const options = shortlist(model, corridors, budgetM);

  const simulator = new Simulator(model);
  const trials = trialsFor(model, options, working.effort ?? 1);
  const today = simulator.exact([]).totalCyclists;
  const tried = search({
    ...limits,
    simulator,
    options,
    trials,
    random: seededRandom(working.seed),
    onTrial: (done, cyclists) =>
      working.onProgress?.(
        `plan ${done} of ${trials}; the best brings ${count(Math.round(cyclists - today))} cyclists`,
      ),
  });

  working.onProgress?.('confirming the best plan');
  const lanes = confirmBest(simulator, options, tried, limits);
  const cappedMinutes = model.today.pairCost.map((minutes) => minutes * (1 + maxDelay));
  const streets = candidateStreets(model).map((s) => ({ streets: [s], lengthM: model.streets[s].lengthM }));
  return {
    lanes,
    upperBound: fixedTimeBound(model, streets, cappedMinutes, budgetM).cyclists,
    notices: [...unspent(corridors, lengthOf(model.streets, lanes), limits), ...unfinished(trials, options)],
  };
}

function shortlist(model: Model, corridors: Corridor[], budgetM: number): Option[] {
  const affordable = corridors.filter(({ lengthM }) => lengthM <= budgetM);
  const { order } = fixedTimeBound(model, affordable, model.today.pairCost, budgetM);
  let listedM = 0;
  const listed = order
    .map((c) => affordable[c])
    .filter(({ lengthM }, rank) => (listedM += lengthM) <= SHORTLIST_BUDGETS * budgetM || rank < SHORTLIST_LEAST);
  return optionsFrom(model, listed);
}

function trialsFor({ driving, today }: Model, options: Option[], effort: number): number {
  const affordable = Math.round(WORK / (WORK_A_LINK * driving.roads.from.length + today.routes.links.length));
  return Math.min(Math.ceil(effort * Math.min(Math.max(affordable, TRIALS[0]), TRIALS[1])), 2 ** options.length - 1);
}

/** The best trial that keeps both limits at the very equilibrium that will be reported. */
function confirmBest(simulator: Simulator, options: Option[], tried: Tried[], { budgetM, maxDelay }: Limits): number[] {
  const hopeful = tried.filter(({ worstDelay }) => worstDelay <= maxDelay + TRIAL_ERROR);
  for (const { selection } of hopeful.sort((a, b) => b.cyclists - a.cyclists)) {
    const lanes = lanesOf(options, selection);
    if (lengthOf(simulator.model.streets, lanes) > budgetM) continue;
    const { worstDelay, traffic } = simulator.exact(lanes);
    if (worstDelay <= maxDelay && traffic.converged) return lanes;
  }
  return [];
}

/** Says why, if much of the budget is left. */
function unspent(corridors: Corridor[], spentM: number, { budgetM, maxDelay }: Limits): Notice[] {
  if (spentM >= 0.8 * budgetM) return [];
  const shortestM = corridors.reduce((least, { lengthM }) => Math.min(least, lengthM), Infinity);
  let why = `no further corridor was found that fits it, adds cyclists and keeps every delay within ${percent(maxDelay)}`;
  if (corridors.length === 0) why = 'no busy road that cyclists use both lacks a lane and is wide enough for one';
  else if (shortestM > budgetM) why = `the shortest corridor is ${count(shortestM)} m long (see minCorridorM)`;
  const spent = `${count(spentM / 1000)} km of the budget of ${count(budgetM / 1000)} km`;
  return [warning('budget-unspent', `The plan uses ${spent}: ${why}.`)];
}

function unfinished(trials: number, options: Option[]): Notice[] {
  if (trials >= Math.min(TRIALS[1], 2 ** options.length - 1)) return [];
  return [
    note('effort', `The search tried ${trials} plans. A longer one, as with --effort 4, may gain a few percent more.`),
  ];
}
