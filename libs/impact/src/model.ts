// The model of an unopened unit, and the cells that it can predict.
import { DAYS_A_YEAR } from '@modeshare/calendar';
import { dot, Span } from '@modeshare/econometrics';
import type { ImpactFigures } from '@modeshare/figures';
import { groupByKey } from '@modeshare/numerics';
import { cellsOf, isOpened, without, type ImpactPanel } from './panel.js';

const YEAR_MS = DAYS_A_YEAR * 86_400_000;
/** Of a year. A unit's seasons cannot be told from less. */
const LEAST_SEASONAL_SPAN = 0.99;
/** A unit's own term is identified if its others leave this share of its length. */
const IDENTIFIED = 1e-6;

/** Besides effects of units and of periods, and the panel's controls and conditions. */
export interface Model {
  scale: ImpactFigures['scale'];
  /** Each unit has its own linear trend. */
  trends: boolean;
  /** Each unit has its own yearly cycle. */
  seasons: boolean;
}

/** Whether the periods are dated, and at most a third of a year long. */
export const canHaveSeasons = ({ periods: [{ start, end }] }: ImpactPanel): boolean => end - start < YEAR_MS / 2.9;

/** The terms on which each unit has its own coefficient, with a value for each period. */
export function ownTerms({ periods, conditions }: ImpactPanel, { trends, seasons }: Model): Float64Array[] {
  const years = Float64Array.from(periods, ({ start, end }) => (start + end) / 2 / YEAR_MS);
  // Quarters are too few for a second harmonic.
  const harmonics = !seasons ? [] : periods[0].end - periods[0].start < YEAR_MS / 5 ? [1, 2] : [1];
  return [
    ...(trends ? [Float64Array.from(periods, ({ step }) => step)] : []),
    ...harmonics.flatMap((k) => [Math.sin, Math.cos].map((wave) => years.map((at) => wave(2 * Math.PI * k * at)))),
    ...Object.values(conditions),
  ];
}

/**
 * The conditions that never vary before some unit opens, though it has enough cells. That unit can only have the others'
 * mean response, which the periods' effects hold only if no unit has its own.
 */
export function unvaryingConditions(panel: ImpactPanel, model: Model): string[] {
  const { unit, period, conditions } = panel;
  const terms = 1 + ownTerms(panel, model).length;
  const opens = new Set(unit.filter((_, cell) => isOpened(panel, cell)));
  const pasts = [...groupByKey(unopenedCells(panel), (cell) => unit[cell])].filter(([code]) => opens.has(code));
  const needed = Math.min(
    terms,
    pasts.reduce((most, [, cells]) => Math.max(most, cells.length), 0),
  );
  return Object.keys(conditions).filter((name) =>
    pasts.some(
      ([, cells]) => cells.length >= needed && new Set(cells.map((cell) => conditions[name][period[cell]])).size === 1,
    ),
  );
}

/** Leaves out the cells that the model cannot be fitted to, or cannot predict from the unopened ones. */
export function imputable(given: ImpactPanel, model: Model): ImpactPanel {
  const positive = model.scale === 'log' ? without(given, 'notPositive', (cell) => given.outcome[cell] <= 0) : given;
  const counted = model.scale === 'count' ? withoutAllZero(positive) : positive;
  const known = unitsWithPast(counted, model);
  const panel = without(counted, 'noEarlierRows', (cell) => !known.has(counted.unit[cell]));
  const partOf = connectedParts(panel);
  const { unit, period, units } = panel;
  return without(panel, 'noComparison', (cell) => partOf(unit[cell]) !== partOf(units.length + period[cell]));
}

const unopenedCells = (panel: ImpactPanel): number[] => cellsOf(panel).filter((cell) => !isOpened(panel, cell));

function withoutAllZero(panel: ImpactPanel): ImpactPanel {
  const unopened = unopenedCells(panel);
  const [units, periods] = [panel.unit, panel.period].map((codes) => {
    const empty = new Set(unopened.map((cell) => codes[cell]));
    for (const cell of unopened) if (panel.outcome[cell] > 0) empty.delete(codes[cell]);
    return empty;
  });
  return without(panel, 'allZero', (cell) => units.has(panel.unit[cell]) || periods.has(panel.period[cell]));
}

/** Those whose unopened cells identify their own coefficients. */
function unitsWithPast(panel: ImpactPanel, model: Model): Set<number> {
  const { periods, period, unit } = panel;
  const terms = [new Float64Array(periods.length).fill(1), ...ownTerms(panel, model)];
  const known = [...groupByKey(unopenedCells(panel), (cell) => unit[cell])].filter(([, cells]) => {
    const length = periods[period[cells[cells.length - 1]]].end - periods[period[cells[0]]].start;
    if (model.seasons && length < LEAST_SEASONAL_SPAN * YEAR_MS) return false;
    const span = new Span();
    return terms.every((term) => {
      const own = Float64Array.from(cells, (cell) => term[period[cell]]);
      return span.add(own, IDENTIFIED * Math.sqrt(dot(own, own)));
    });
  });
  return new Set(known.map(([code]) => code));
}

/** Unopened cells link units to periods, which are numbered after them. Only those in one part can be compared. */
function connectedParts(panel: ImpactPanel): (node: number) => number {
  const { units, periods, unit, period } = panel;
  const parents = new Int32Array(units.length + periods.length).map((_, node) => node);
  const partOf = (node: number): number => {
    while (parents[node] !== node) node = parents[node] = parents[parents[node]];
    return node;
  };
  for (const cell of unopenedCells(panel)) parents[partOf(units.length + period[cell])] = partOf(unit[cell]);
  return partOf;
}
