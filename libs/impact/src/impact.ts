// What opened schemes did: each opened unit is compared with what the unopened ones predict for it.
import { assertInput, attempt, InputError, type Notice } from '@modeshare/diagnostics';
import { asProportion, withRange } from '@modeshare/econometrics';
import type { ImpactFigures, IntervalFigures } from '@modeshare/figures';
import { mean, sum } from '@modeshare/numerics';
import { earlierTrends } from './earlier-trends.js';
import { cohortEffects, eventEffects, fitModel, meanEffect, unitEffects, type Fitted } from './effects.js';
import { clustersIn } from './errors/errors.js';
import { canHaveSeasons, imputable, unvaryingConditions, type Model } from './model.js';
import { impactNotices, leftOutInWords } from './notices.js';
import { cellsOf, eventTime, isOpened, without, type ImpactPanel } from './panel.js';

/** Another model is in the range only if it predicts this share of the opened cells, and so measures the same thing. */
const SAME_CELLS = 0.9;

export interface ImpactOptions extends Model {
  /** So many periods before each opening are left out, as when works were under way. */
  anticipation: number;
}

export function estimateImpact(
  given: ImpactPanel,
  { anticipation, ...asked }: ImpactOptions,
): { figures: ImpactFigures; notices: Notice[] } {
  assertInput(
    asked.scale !== 'count' || given.outcome.every((value) => value >= 0),
    `${given.names.outcome} has negative values, so it is not a count. Use --scale level.`,
  );
  const model = { ...asked, seasons: asked.seasons && canHaveSeasons(given) };
  const settled = without(
    given,
    'anticipation',
    (cell) => eventTime(given, cell) >= -anticipation && !isOpened(given, cell),
  );
  const shared = unvaryingConditions(settled, model);
  const conditions = Object.fromEntries(Object.entries(settled.conditions).filter(([name]) => !shared.includes(name)));
  const fitted = fitModel({ ...settled, conditions }, model);
  if (!fitted) throw nothingToEstimate({ ...settled, conditions }, model);
  const { panel, opened } = fitted;

  const { interval, degreesOfFreedom } = meanEffect(fitted, opened);
  const others = otherModels(fitted);
  const models = [{ name: nameOf(model), ...interval }, ...others];
  const effect = withRange(interval, Object.fromEntries(others.map((own) => [own.name, own])));
  const byUnit = unitEffects(fitted);
  const periods = [...new Set(panel.period)].sort((a, b) => a - b).map((code) => panel.periods[code].label);
  const figures: ImpactFigures = {
    outcome: panel.names.outcome,
    scale: model.scale,
    effect,
    ...(model.scale === 'log' && {
      proportional: withRange(
        asProportion(interval),
        Object.fromEntries(others.map((own) => [own.name, asProportion(own)])),
      ),
    }),
    ...(model.scale === 'count' && { proportional: effect, absolute: inOutcomeUnits(fitted, interval) }),
    models,
    model: modelInWords(fitted),
    errors: `from placebos on unopened rows, clustered by ${panel.names.cluster ?? 'unit'} (${clustersIn(panel)})`,
    degreesOfFreedom,
    earlierTrends: earlierTrends(fitted),
    events: eventEffects(fitted),
    byCohort: cohortEffects(fitted),
    byUnit,
    units: { opened: byUnit.length, unopened: new Set(panel.unit).size - byUnit.length },
    periods: { first: periods[0], last: periods[periods.length - 1], length: panel.names.period },
    observations: { opened: opened.length, unopened: panel.outcome.length - opened.length },
    rowsInFile: panel.rowsInFile,
    rowsUsed: sum(panel.rows),
    leftOut: panel.leftOut,
  };
  return { figures, notices: impactNotices(fitted, figures, asked, shared) };
}

function nothingToEstimate(panel: ImpactPanel, model: Model): InputError {
  const cause = cellsOf(panel).some((cell) => isOpened(panel, cell))
    ? 'No opened row can be predicted. Each needs earlier rows of its own unit, and a unit that had not opened in its period.'
    : 'No row is from after an opening. Check the column of openings, which --column opened=HEADER names.';
  return new InputError([cause, ...leftOutInWords(imputable(panel, model).leftOut)].join('\n'));
}

function nameOf({ trends, seasons }: Model): string {
  if (trends) return seasons ? 'each unit’s own trend and seasons' : 'each unit’s own trend';
  return seasons ? 'each unit’s own seasons' : 'parallel trends';
}

function modelInWords({ model, panel, collinear }: Fitted): string {
  const controls = Object.keys(panel.controls).filter((name) => !collinear.includes(name));
  const conditions = Object.keys(panel.conditions);
  return [
    'effects of units and of periods',
    (model.trends || model.seasons) && nameOf(model),
    conditions.length > 0 && `each unit’s own response to ${conditions.join(' and ')}`,
    controls.length > 0 && `controls for ${controls.join(' and ')}`,
  ]
    .filter(Boolean)
    .join('; ');
}

/** The data cannot settle whether a unit's earlier trend and seasons would have gone on, so each is tried the other way. */
function otherModels({ panel, model, opened }: Fitted): ImpactFigures['models'] {
  const others = [{ ...model, trends: !model.trends }];
  if (canHaveSeasons(panel)) others.push({ ...model, seasons: !model.seasons });
  return others.flatMap((other) => {
    const found = attempt(() => {
      const fitted = fitModel(panel, other);
      return fitted && fitted.opened.length >= SAME_CELLS * opened.length
        ? meanEffect(fitted, fitted.opened)
        : undefined;
    });
    return !found || found instanceof InputError ? [] : [{ name: nameOf(other), ...found.interval }];
  });
}

/** The mean count, less what it would have been. */
function inOutcomeUnits(
  { panel, opened, predicted }: Fitted,
  { estimate, stdError, lower, upper }: IntervalFigures,
): IntervalFigures {
  const observed = mean(opened.map((cell) => panel.outcome[cell]));
  const added = (proportion: number): number => (observed * proportion) / (1 + proportion);
  return {
    estimate: observed - mean(opened.map((cell) => predicted[cell])),
    stdError: (observed * stdError) / (1 + estimate) ** 2,
    lower: added(lower),
    upper: added(upper),
  };
}
