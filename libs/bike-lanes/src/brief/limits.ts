import { lengthOf } from '@modeshare/city';
import type { PlanOutline } from '@modeshare/figures';
import { dot, sum } from '@modeshare/numerics';
import type { Outcome, Simulator } from '../simulator.js';
import { costOf, type Brief } from './brief.js';

/** Delays are fractions. A limit that is absent is not set. */
export interface Limits {
  /** In the brief's unit. */
  budget: number;
  /** On any journey's driving time (Liu, Siddiq and Zhang 2024, eq. 35). */
  maxDelay?: number;
  /** On the time spent driving, by all who drive (eq. 34). */
  maxTotalDelay?: number;
  /** The share of the new cyclists that a group must have. */
  minGroupShare?: number;
}

/** What plans are made of, and judged by. */
export interface Setting {
  simulator: Simulator;
  brief: Brief;
  /** By journey: 1 for those of the group that a floor may be for. */
  group?: Float64Array;
}

export function keepsCaps(
  plan: Pick<PlanOutline, 'worstDelay' | 'totalDelay'>,
  { maxDelay = Infinity, maxTotalDelay = Infinity }: Partial<Limits>,
  slack = 0,
): boolean {
  return plan.worstDelay <= maxDelay + slack && plan.totalDelay <= maxTotalDelay + slack;
}

export function keepsLimits(plan: PlanOutline, limits: Limits, slack = 0): boolean {
  const isFair =
    plan.lanes.length === 0 || !limits.minGroupShare || (plan.groupShare ?? 0) >= limits.minGroupShare - slack;
  return plan.cost <= limits.budget && keepsCaps(plan, limits, slack) && isFair;
}

/** The first, among equals. */
export function bestWithin(plans: PlanOutline[], limits: Limits): PlanOutline | undefined {
  return plans.filter((plan) => keepsLimits(plan, limits)).sort((a, b) => b.cyclists - a.cyclists)[0];
}

export function outlineOf(
  { simulator, brief, group }: Omit<Setting, 'brief'> & { brief?: Brief },
  lanes: number[],
  outcome: Outcome = simulator.exact(lanes),
): PlanOutline {
  const { before, model } = simulator;
  const lengthM = lengthOf(model.streets, lanes);
  const gains = outcome.cyclists.map((cyclists, j) => cyclists - before.cyclists[j]);
  return {
    lanes,
    lengthKm: lengthM / 1000,
    cost: brief ? costOf(brief, lanes) : lengthM,
    cyclists: outcome.totalCyclists,
    newCyclists: outcome.totalCyclists - before.totalCyclists,
    worstDelay: outcome.worstDelay,
    totalDelay: outcome.totalDelay,
    groupShare: group && sum(gains) > 0 ? dot(gains, group) / sum(gains) : undefined,
  };
}
