import type { ImpactFigures, ImpactReason } from '@modeshare/figures';

export interface PanelUnit {
  name: string;
  /** The step of the period in which its scheme opened. Infinite if none has. */
  opensAt: number;
  /** That period's name. */
  opened: string;
  /** A code. Units with the same one may have correlated errors. */
  cluster: number;
}

export interface PanelPeriod {
  label: string;
  /** Whole periods since the first. */
  step: number;
  /** Milliseconds since 1970 on the local clock, or NaN where periods are numbered. */
  start: number;
  end: number;
}

/** A cell for each unit and period that was observed, by unit and then by time. */
export interface ImpactPanel extends Pick<ImpactFigures, 'rowsInFile' | 'leftOut'> {
  names: { outcome: string; period: string; cluster?: string };
  units: PanelUnit[];
  periods: PanelPeriod[];
  unit: Int32Array;
  period: Int32Array;
  outcome: Float64Array;
  /** How many of the file's rows the cell is the mean of. */
  rows: Int32Array;
  /** A value for each cell, with one coefficient for all units. */
  controls: Record<string, Float64Array>;
  /** A value for each period. The periods' effects absorb their mean response, so each unit has its own coefficient. */
  conditions: Record<string, Float64Array>;
}

export const REASONS: Record<ImpactReason, string> = {
  missing: 'with a missing value',
  totals: 'of a unit that is the total of others',
  repeated: 'repeated, or replaced by a later file',
  conflicting: 'that disagree with another for the same unit and time',
  zeroRuns: 'in a run of zeros, as from a failed counter',
  partlyObserved: 'in a period that the unit only partly observed',
  opening: 'in the period during which a scheme opened',
  closedAgain: 'after a scheme had closed again',
  anticipation: 'just before an opening',
  noWeather: 'in a period with no weather',
  notPositive: 'with no logarithm',
  allZero: 'of a unit or period whose unopened counts are all 0',
  noEarlierRows: 'of a unit with too few rows before it opened',
  noComparison: 'in a period with no unopened unit to compare with',
};

/** Periods since the unit opened: negative before, and −∞ if it never does. */
export const eventTime = ({ units, periods, unit, period }: ImpactPanel, cell: number): number =>
  periods[period[cell]].step - units[unit[cell]].opensAt;

export const isOpened = (panel: ImpactPanel, cell: number): boolean => eventTime(panel, cell) >= 0;

export const cellsOf = ({ outcome }: ImpactPanel): number[] => [...outcome.keys()];

/** The panel without some cells, whose rows are counted under a reason. */
export function without(panel: ImpactPanel, reason: ImpactReason, isLeftOut: (cell: number) => boolean): ImpactPanel {
  let rows = 0;
  const kept = cellsOf(panel).filter((cell) => {
    const isKept = !isLeftOut(cell);
    if (!isKept) rows += panel.rows[cell];
    return isKept;
  });
  if (rows === 0) return panel;
  const codes = (column: Int32Array): Int32Array => Int32Array.from(kept, (cell) => column[cell]);
  const numbers = (column: Float64Array): Float64Array => Float64Array.from(kept, (cell) => column[cell]);
  return {
    ...panel,
    unit: codes(panel.unit),
    period: codes(panel.period),
    rows: codes(panel.rows),
    outcome: numbers(panel.outcome),
    controls: Object.fromEntries(Object.entries(panel.controls).map(([name, column]) => [name, numbers(column)])),
    leftOut: { ...panel.leftOut, [reason]: (panel.leftOut[reason] ?? 0) + rows },
  };
}
