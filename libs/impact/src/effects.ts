// Mean gaps over sets of cells, with their intervals.
import { asProportion, confidenceInterval, dot } from '@modeshare/econometrics';
import type { CohortEffect, EventEffect, ImpactEffect, IntervalFigures, UnitEffect } from '@modeshare/figures';
import { groupByKey, sum } from '@modeshare/numerics';
import { errorsOf, type Errors } from './errors/errors.js';
import { openedNoiseOf, type OpenedNoise } from './errors/opened-noise.js';
import { impute, type Imputation } from './imputation.js';
import { imputable, type Model } from './model.js';
import { cellsOf, eventTime, isOpened, type ImpactPanel } from './panel.js';

/** On either side of the opening. Longer stretches are put in bins. */
const MOST_EVENT_POINTS = 36;
/** Each error takes a pass over the panel, so a longer list has none. */
export const MOST_WITH_ERRORS = 300;

export interface Fitted extends Imputation {
  panel: ImpactPanel;
  model: Model;
  opened: number[];
  errors: Errors;
  openedNoise: OpenedNoise;
}

/** Nothing if no opened cell can be predicted. */
export function fitModel(given: ImpactPanel, model: Model): Fitted | undefined {
  const panel = imputable(given, model);
  const opened = cellsOf(panel).filter((cell) => isOpened(panel, cell));
  if (opened.length === 0) return undefined;
  const imputation = impute(panel, model);
  // Trends would take the slow errors out of the residuals. Left in, a true trend cancels in every estimate.
  const noise = model.trends ? impute(panel, { ...model, trends: false }) : imputation;
  return {
    ...imputation,
    panel,
    model,
    opened,
    errors: errorsOf(panel, noise),
    openedNoise: openedNoiseOf(panel, model, imputation),
  };
}

/** Counts are weighted by their predictions, which gives the proportional change in their total. */
export function meanWeights({ model, predicted }: Fitted, cells: number[]): Float64Array {
  const sizes = cells.map((cell) => (model.scale === 'count' ? predicted[cell] : 1));
  const total = sum(sizes);
  const weights = new Float64Array(predicted.length);
  cells.forEach((cell, k) => (weights[cell] = sizes[k] / total));
  return weights;
}

/** A fall to nothing has no logarithm, and shows nothing of the noise. */
export const countedNothing = ({ model, panel }: Fitted, cells: number[]): boolean =>
  model.scale === 'count' && cells.every((cell) => panel.outcome[cell] === 0);

export function meanEffect(
  fitted: Fitted,
  cells: number[],
  withError = true,
): { interval: IntervalFigures; degreesOfFreedom: number } {
  const weights = meanWeights(fitted, cells);
  const estimate = dot(weights, fitted.gaps);
  const influence = withError && !countedNothing(fitted, cells) ? fitted.influence(weights) : undefined;
  const error = influence && fitted.errors(influence);
  if (!error || Number.isNaN(error.variance)) {
    return { interval: { estimate, stdError: NaN, lower: NaN, upper: NaN }, degreesOfFreedom: NaN };
  }
  const { degreesOfFreedom } = error;
  const isCount = fitted.model.scale === 'count';
  const variance = error.variance * fitted.openedNoise(influence, isCount ? 1 + estimate : 1);
  const interval = confidenceInterval(isCount ? Math.log1p(estimate) : estimate, variance, degreesOfFreedom);
  return { interval: isCount ? asProportion(interval) : interval, degreesOfFreedom };
}

/** The cells are grouped by a number, and the groups are given in its order. */
function effectsBy(
  fitted: Fitted,
  cells: number[],
  keyOf: (cell: number) => number,
): { key: number; first: number; units: number; effect: ImpactEffect }[] {
  const groups = [...groupByKey(cells, keyOf)].sort(([a], [b]) => a - b);
  return groups.map(([key, own]) => ({
    key,
    first: fitted.panel.unit[own[0]],
    units: new Set(own.map((cell) => fitted.panel.unit[cell])).size,
    effect: { ...meanEffect(fitted, own, groups.length <= MOST_WITH_ERRORS).interval, observations: own.length },
  }));
}

export function unitEffects(fitted: Fitted): UnitEffect[] {
  const { unit, units } = fitted.panel;
  return effectsBy(fitted, fitted.opened, (cell) => unit[cell]).map(({ first, effect }) => ({
    unit: units[first].name,
    opened: units[first].opened,
    ...effect,
  }));
}

export function cohortEffects(fitted: Fitted): CohortEffect[] {
  const { unit, units } = fitted.panel;
  return effectsBy(fitted, fitted.opened, (cell) => units[unit[cell]].opensAt).map((group) => ({
    opened: units[group.first].opened,
    units: group.units,
    ...group.effect,
  }));
}

/** Before the opening these are mean residuals, of the units that have an effect after it. */
export function eventEffects(fitted: Fitted): EventEffect[] {
  const { panel, opened } = fitted;
  const units = new Set(opened.map((cell) => panel.unit[cell]));
  const cells = cellsOf(panel).filter((cell) => units.has(panel.unit[cell]));
  const times = cells.map((cell) => eventTime(panel, cell));
  const [first, last] = [times.reduce((a, b) => Math.min(a, b)), times.reduce((a, b) => Math.max(a, b))];
  const width = Math.ceil(Math.max(-first, last + 1) / MOST_EVENT_POINTS);
  return effectsBy(fitted, cells, (cell) => Math.floor(eventTime(panel, cell) / width)).map((group) => ({
    from: Math.max(first, group.key * width),
    to: Math.min(last, (group.key + 1) * width - 1),
    units: group.units,
    ...group.effect,
  }));
}
