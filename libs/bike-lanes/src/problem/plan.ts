import { builtEdits, editedStreets, schemeLengthM, type Scheme } from '@modeshare/city';
import type { PlanOutline } from '@modeshare/figures';
import { dot, sum } from '@modeshare/numerics';
import { editCosts, totalCost } from '../design/costs.js';
import type { Model } from '../model/model.js';
import type { Outcome, Simulator } from '../model/simulator.js';
import { stressTest } from '../routes/low-stress.js';
import type { Candidates } from './candidates.js';

/** It turns a slack on a fraction into one in minutes. */
const USUAL_DRIVE_MINUTES = 10;

/** Delays are fractions. A limit that is absent is not set. */
export interface Limits {
  /** In metres or in money, as the candidates cost. */
  budget: number;
  /** On any journey's driving time (Liu, Siddiq and Zhang 2024, eq. 35). */
  maxDelay?: number;
  /** The same, in minutes. */
  maxDelayMinutes?: number;
  /** On the time spent driving, by all who drive (eq. 34). */
  maxTotalDelay?: number;
  /** The share of the new cyclists that a group must have. */
  minGroupShare?: number;
}

/** A network design problem, less its limits: what plans are made of, and judged by. */
export interface DesignProblem {
  simulator: Simulator;
  candidates: Candidates;
  /** By journey: 1 for those of the group that a floor may be for. */
  group?: Float64Array;
  /** Without it, the plan with most cyclists is the best. */
  objective?: Objective;
}

/** A plan's net present value. The rest is what one more of each thing is worth, to guide the search. */
export interface Objective {
  ofPlan(scheme: Scheme, outcome: Outcome): number;
  /** By journey. */
  ofCyclist: Float64Array;
  /** Of a minute that a vehicle loses in the peak hour, and of a unit of money at published prices or at the user's. They are below 0. */
  ofVehicleMinute: number;
  ofCost: Record<'published' | 'own', number>;
}

/** A scheme with its cost and its effects. */
export interface Plan extends Omit<PlanOutline, 'lanes'> {
  scheme: Scheme;
  /** Positions in the candidates' routes. */
  routes?: number[];
  /** Its diverted traffic takes some part of those above low stress. */
  isStressful?: true;
}

/** By journey: the most that it may slow, as a fraction. The caps are on journeys between zones. */
export function capsOfJourneys(
  { pairs, journeys, today }: Model,
  { maxDelay = Infinity, maxDelayMinutes = Infinity }: Partial<Limits>,
): Float64Array {
  const caps = journeys.trips.map((_, j) => Math.min(maxDelay, maxDelayMinutes / today.pairCost[j] || 0));
  pairs.forEach(
    ({ from, to }, p) => from === to && caps.fill(Infinity, journeys.firstOfPair[p], journeys.firstOfPair[p + 1]),
  );
  return caps;
}

export function keepsCaps(
  plan: Pick<Plan, 'worstDelay' | 'worstDelayMinutes' | 'totalDelay'>,
  { maxDelay = Infinity, maxDelayMinutes = Infinity, maxTotalDelay = Infinity }: Partial<Limits>,
  slack = 0,
): boolean {
  const inMinutes = (plan.worstDelayMinutes ?? 0) <= maxDelayMinutes + USUAL_DRIVE_MINUTES * slack;
  return plan.worstDelay <= maxDelay + slack && inMinutes && plan.totalDelay <= maxTotalDelay + slack;
}

export function keepsLimits(plan: Plan, limits: Limits, slack = 0): boolean {
  const isFair =
    plan.scheme.length === 0 || !limits.minGroupShare || (plan.groupShare ?? 0) >= limits.minGroupShare - slack;
  return plan.cost <= limits.budget && keepsCaps(plan, limits, slack) && isFair && !plan.isStressful;
}

/** The first, among equals. */
export function bestWithin(plans: Plan[], limits: Limits): Plan | undefined {
  const valueOf = ({ netPresentValue, cyclists }: Plan): number => netPresentValue ?? cyclists;
  return plans.filter((plan) => keepsLimits(plan, limits)).sort((a, b) => valueOf(b) - valueOf(a))[0];
}

export function planOf(
  { simulator, candidates, group, objective }: Omit<DesignProblem, 'candidates'> & { candidates?: Candidates },
  scheme: Scheme,
  outcome: Outcome = simulator.exact(scheme),
  routes?: number[],
): Plan {
  const { before, model } = simulator;
  const lengthM = schemeLengthM(model.streets, scheme);
  const gains = outcome.cyclists.map((cyclists, j) => cyclists - before.cyclists[j]);
  const lines = (routes ?? []).flatMap((r) => candidates?.routes?.[r].arcs ?? []);
  return {
    scheme,
    routes,
    ...(lines.length > 0 && lines.some(stressTest(model, scheme, outcome)) && { isStressful: true }),
    lengthKm: lengthM / 1000,
    cost: candidates ? totalCost(editCosts(model, candidates.prices, scheme).budget) : lengthM,
    cyclists: outcome.totalCyclists,
    newCyclists: outcome.totalCyclists - before.totalCyclists,
    worstDelay: outcome.worstDelay,
    worstDelayMinutes: outcome.worstDelayMinutes,
    totalDelay: outcome.totalDelay,
    groupShare: group && sum(gains) > 0 ? dot(gains, group) / sum(gains) : undefined,
    netPresentValue: objective?.ofPlan(scheme, outcome),
  };
}

/** As a report has it: with the rows of its streets in place of its scheme. */
export function planForReport<P extends Plan>({
  scheme,
  routes,
  isStressful,
  ...figures
}: P): Omit<P, 'scheme' | 'routes' | 'isStressful'> & { lanes: number[] } {
  return { lanes: editedStreets(builtEdits(scheme)), ...figures };
}
