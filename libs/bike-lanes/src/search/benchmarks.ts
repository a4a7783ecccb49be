import { lengthOf } from '@modeshare/city';
import type { PlanOutline } from '@modeshare/figures';
import { membersOf } from '@modeshare/network';
import { seededRandom, sum } from '@modeshare/numerics';
import { assuming } from '../assumptions.js';
import { costOf, leftOf, type Piece } from '../brief/brief.js';
import { keepsCaps, outlineOf, type Limits, type Setting } from '../brief/limits.js';
import { stretchesAlong } from '../model/stretches.js';
import { shortlist } from './choose-lanes.js';
import { shortestCorridorM } from './corridors.js';
import { roughDelays } from './delay-model.js';
import { lanesOf, optionsFrom } from './options.js';
import { firstWithin, propose } from './propose.js';
import { CyclistsSurrogate, cyclistsThroughTimes, DelaySurrogate } from './surrogate.js';

/** The greedy heuristic's γ is its first σ over this. */
const GREEDY_STEPS = 20;
/** Its plans are screened at this gap, and those this near the cap are solved exactly. */
const SCREEN = { gap: 1e-3, slack: 0.01 };

/** A journey's whole cycling route, or a project. */
interface Path extends Piece {
  cyclists: number;
}

export interface Benchmarks {
  fixedTime: PlanOutline;
  demand: PlanOutline;
  /** For each set of limits. */
  greedy: PlanOutline[];
}

/** The simpler methods of Liu, Siddiq and Zhang 2024, §EC.5.1, for limits that share a budget. Each is judged at its exact equilibrium. */
export function benchmarksFor(setting: Setting, limits: Limits[], seed: number): Benchmarks {
  const { brief } = setting;
  const budget = leftOf(brief, limits[0].budget);
  const paths = withEffects(setting, pathsOf(setting)).sort((a, b) => b.gain / b.cost - a.gain / a.cost);
  return {
    fixedTime: outlineOf(setting, fixedTime(setting, paths, budget, seed)),
    demand: outlineOf(
      setting,
      whileAffordable(
        setting,
        paths.toSorted((a, b) => b.cyclists - a.cyclists),
        budget,
      ),
    ),
    greedy: greedy(setting, paths, budget, limits),
  };
}

/** The most cyclists if driving times stayed as they are: by corridors, or by the best paths if those do better. */
function fixedTime(setting: Setting, ranked: Path[], budget: number, seed: number): number[] {
  const { simulator, brief } = setting;
  const options = shortlist(simulator.model, brief, budget);
  const first = firstWithin(options, budget);
  const outcome = simulator.atTodaysTimes(lanesOf(options, first, brief.required));
  const cyclists = new CyclistsSurrogate(
    simulator.model,
    options,
    outcome,
    options.map(() => 0),
  );
  const delays = new DelaySurrogate(
    options.map(() => new Float32Array()),
    first,
    new Float64Array(),
  );
  const found = propose(
    { options, centre: first, radius: options.length, budget, toBeat: 0, cyclists, delays, isTried: () => false },
    seededRandom(seed),
  );
  const [best] = [
    ...[first, found ?? first].map((selection) => lanesOf(options, selection, brief.required)),
    whileAffordable(setting, ranked, budget),
  ].sort((a, b) => simulator.atTodaysTimes(b).totalCyclists - simulator.atTodaysTimes(a).totalCyclists);
  return best;
}

function pathsOf({ simulator: { model, before }, brief }: Setting): Path[] {
  if (brief.hasProjects)
    return optionsFrom(model, brief.pieces).map(({ streets, cost, reach }) => ({
      streets,
      cost,
      cyclists: sum(Array.from(reach.journeys, (j) => before.cyclists[j])),
    }));
  const isCandidate = new Set(brief.candidates);
  const stretches = Array.from(before.cyclists, (_, j) =>
    stretchesAlong(model.streets, membersOf(model.cycling.streets, j), isCandidate).map(({ lanes }) => lanes),
  );
  // A route that only crosses or touches a main road would leave a scrap of lane there, which no plan may have.
  const shortestM = shortestCorridorM(model, stretches.flat());
  return Array.from(before.cyclists, (cyclists, j) => {
    const streets = stretches[j].filter((lanes) => lengthOf(model.streets, lanes) >= shortestM).flat();
    return { streets, cost: costOf(brief, streets), cyclists };
  }).filter(({ cost }) => cost > 0);
}

/** The first paths, up to the last that the budget covers. */
function whileAffordable({ brief }: Setting, paths: Path[], budget: number): number[] {
  const lanes = new Set(brief.required);
  for (const { streets } of paths) {
    const added = streets.filter((s) => !lanes.has(s));
    if ((budget -= costOf(brief, added)) < 0) break;
    for (const s of added) lanes.add(s);
  }
  return [...lanes].sort((a, b) => a - b);
}

function greedy(
  setting: Setting,
  ranked: (Path & { delay: number })[],
  budget: number,
  limits: Limits[],
): PlanOutline[] {
  const { simulator } = setting;
  const most = ranked.reduce((worst, { delay }) => Math.max(worst, delay), 0);
  const solved = new Map<string, { rough: PlanOutline; exact?: PlanOutline }>();
  let near = simulator.model.today;
  return limits.map((own) => {
    for (let step = GREEDY_STEPS; ; step--) {
      const lanes = whileAffordable(
        setting,
        step > 0 ? ranked.filter(({ delay }) => delay <= (most * step) / GREEDY_STEPS) : [],
        budget,
      );
      let known = solved.get(lanes.join());
      if (!known) {
        const outcome = simulator.solve(lanes, SCREEN.gap, near);
        near = outcome.traffic;
        solved.set(lanes.join(), (known = { rough: outlineOf(setting, lanes, outcome) }));
      }
      if (step > 0 && !keepsCaps(known.rough, own, SCREEN.slack)) continue;
      known.exact ??= outlineOf(setting, lanes);
      if (step === 0 || keepsCaps(known.exact, own)) return known.exact;
    }
  });
}

/**
 * The cyclists that each path would bring by itself (EC.22), and the worst delay that it would cause (EC.20). The paper solves an
 * equilibrium for each path. There are thousands here, so they are taken to first order.
 */
function withEffects(
  { simulator: { model, before }, brief }: Setting,
  paths: Path[],
): (Path & { gain: number; delay: number })[] {
  const streets = optionsFrom(
    model,
    brief.candidates.map((s) => ({ streets: [s], cost: brief.cost[s] })),
  );
  const perCoverage = assuming(model.overrides)('choice.coverage');
  const gains = cyclistsThroughTimes(model, streets, before).map((throughTimes, k) => {
    const { journeys, coverage } = streets[k].reach;
    return (
      throughTimes +
      sum(
        coverage.map(
          (share, i) =>
            perCoverage *
            share *
            before.cyclists[journeys[i]] *
            (1 - before.cyclists[journeys[i]] / model.journeys.trips[journeys[i]]),
        ),
      )
    );
  });
  const slowed = streets.map((): { journeys: number[]; delays: number[] } => ({ journeys: [], delays: [] }));
  roughDelays(model, streets, (k, j, delay) => {
    slowed[k].journeys.push(j);
    slowed[k].delays.push(delay);
  });

  const placeOf = new Map(brief.candidates.map((s, k) => [s, k]));
  const delayOf = new Float64Array(before.delay.length);
  return paths.map((path) => {
    let [gain, delay] = [0, 0];
    delayOf.fill(0);
    for (const k of path.streets.map((s) => placeOf.get(s) ?? 0)) {
      const { journeys, delays } = slowed[k];
      gain += gains[k];
      for (let i = 0; i < journeys.length; i++) delay = Math.max(delay, (delayOf[journeys[i]] += delays[i]));
    }
    return { ...path, gain, delay };
  });
}
