import { editedStreets, schemeLengthM, type Scheme } from '@modeshare/city';
import type { PlanOutline } from '@modeshare/figures';
import { dot, sum } from '@modeshare/numerics';
import type { Outcome, Simulator } from '../model/simulator.js';
import { costOf, type Candidates } from './candidates.js';

/** Delays are fractions. A limit that is absent is not set. */
export interface Limits {
  /** In metres or in money, as the candidates cost. */
  budget: number;
  /** On any journey's driving time (Liu, Siddiq and Zhang 2024, eq. 35). */
  maxDelay?: number;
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
}

/** A scheme with its cost and its effects. */
export interface Plan extends Omit<PlanOutline, 'lanes'> {
  scheme: Scheme;
}

export function keepsCaps(
  plan: Pick<Plan, 'worstDelay' | 'totalDelay'>,
  { maxDelay = Infinity, maxTotalDelay = Infinity }: Partial<Limits>,
  slack = 0,
): boolean {
  return plan.worstDelay <= maxDelay + slack && plan.totalDelay <= maxTotalDelay + slack;
}

export function keepsLimits(plan: Plan, limits: Limits, slack = 0): boolean {
  const isFair =
    plan.scheme.length === 0 || !limits.minGroupShare || (plan.groupShare ?? 0) >= limits.minGroupShare - slack;
  return plan.cost <= limits.budget && keepsCaps(plan, limits, slack) && isFair;
}

/** The first, among equals. */
export function bestWithin(plans: Plan[], limits: Limits): Plan | undefined {
  return plans.filter((plan) => keepsLimits(plan, limits)).sort((a, b) => b.cyclists - a.cyclists)[0];
}

export function planOf(
  { simulator, candidates, group }: Omit<DesignProblem, 'candidates'> & { candidates?: Candidates },
  scheme: Scheme,
  outcome: Outcome = simulator.exact(scheme),
): Plan {
  const { before, model } = simulator;
  const lengthM = schemeLengthM(model.streets, scheme);
  const gains = outcome.cyclists.map((cyclists, j) => cyclists - before.cyclists[j]);
  return {
    scheme,
    lengthKm: lengthM / 1000,
    cost: candidates ? costOf(candidates, scheme) : lengthM,
    cyclists: outcome.totalCyclists,
    newCyclists: outcome.totalCyclists - before.totalCyclists,
    worstDelay: outcome.worstDelay,
    totalDelay: outcome.totalDelay,
    groupShare: group && sum(gains) > 0 ? dot(gains, group) / sum(gains) : undefined,
  };
}

/** As a report has it: with the rows of its streets in place of its scheme. */
export function planForReport<P extends Plan>({ scheme, ...figures }: P): Omit<P, 'scheme'> & { lanes: number[] } {
  return { lanes: editedStreets(scheme), ...figures };
}
