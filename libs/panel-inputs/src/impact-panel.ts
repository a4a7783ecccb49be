import type { PeriodUnit } from '@modeshare/calendar';
import { someOf } from '@modeshare/diagnostics';
import { factorOf } from '@modeshare/econometrics';
import type { ImpactReason } from '@modeshare/figures';
import { noColumnFor, quote, type Findings, type InputFile, type Reading, type ReadOptions } from '@modeshare/files';
import { readSource, rowsOf } from '@modeshare/formats';
import type { ImpactPanel } from '@modeshare/impact';
import { groupByKey, mean } from '@modeshare/numerics';
import { inOneSpelling, readColumns, without, type Columns, type Roles, type Table } from '@modeshare/tables';
import { cellsOf, partlyObserved, unsettled, type Cell } from './cells.js';
import { clockOf, type Clock } from './clock.js';
import {
  checkNamed,
  flaggedOpenings,
  flagsIn,
  hasNegativePeriods,
  NO_OPENING,
  openingsIn,
  placedOpenings,
  withZerosRead,
  type Opening,
  type Openings,
} from './openings.js';
import { checkConflicts, withoutConflicts, withoutRepeats, withoutZeroRuns } from './readings.js';
import { IMPACT_ROLES } from './roles.js';
import { totalsAmong } from './totals.js';

export interface PanelRequest {
  /** From a table of their own. */
  openings?: Openings;
  controls: string[];
  cluster?: string;
  /** Rows are grouped by it. */
  period?: PeriodUnit;
  keepZeros: boolean;
}

/** A table with a row for each unit and time, as a panel of each period's mean. */
export function readImpactPanel(
  files: InputFile[],
  options: ReadOptions,
  request: PanelRequest,
): Promise<Reading<ImpactPanel>> {
  const roles: Roles = without(IMPACT_ROLES, request.openings ? ['opened'] : []);
  for (const header of request.controls)
    roles[`control ${header}`] = { type: 'number', aliases: [], header, mayHaveCodes: true };
  return readSource(files, roles, options, async (source, _, findings) => {
    const { table } = rowsOf(source, 'counts', findings);
    const data = await readColumns(table, roles, options, findings);
    const absent = ['outcome', 'opened'].filter((role) => role in roles && !data.has(role)).map(noColumnFor);
    if (absent.length > 0) throw findings.wrongColumns(table.headers, absent.join('\n'));
    const clock = clockOf(data, request.period, options, findings);
    const units = inOneSpelling(data.text('unit'), clock.starts, findings);
    const rowsByUnit = groupByKey(units.keys(), (row) => units[row]);
    const names = [...rowsByUnit.keys()];
    const openings = openingsOf(data, clock, rowsByUnit, request, options, findings);
    if (request.openings) checkNamed(request.openings, new Set(names), findings);
    const opening = names.map((name) => openings.get(name) ?? NO_OPENING);

    const totals = totalsAmong(rowsByUnit, data.numbers('outcome'), clock, findings);
    const { cells, leftOut, conflicts } = usableCells(data, clock, rowsByUnit, totals, opening, request);
    await checkConflicts(conflicts, data, clock, table, findings);
    if (cells.length === 0)
      throw findings.refusal('none of its rows can be used.\nCheck its outcome, periods and openings.');

    const periods = [...new Map(cells.map(({ period }) => [period.step, period])).values()].sort(
      (a, b) => a.step - b.step,
    );
    const codeAt = new Map(periods.map(({ step }, code) => [step, code]));
    const period = Int32Array.from(cells, (cell) => codeAt.get(cell.period.step) ?? 0);
    const clusters = request.cluster
      ? await clustersOf(request.cluster, table, [...rowsByUnit.values()], options, findings)
      : [];
    return {
      names: { outcome: data.header('outcome'), period: clock.length, cluster: request.cluster },
      units: names.map((name, k) => {
        const { step = Infinity, label = '' } = opening[k].from < Infinity ? clock.periodAt(opening[k].from) : {};
        return { name, opensAt: step, opened: label, cluster: clusters[k] ?? k };
      }),
      periods,
      unit: Int32Array.from(cells, ({ unit }) => unit),
      period,
      outcome: meansOf(cells, data.numbers('outcome')),
      rows: Int32Array.from(cells, ({ rows }) => rows.length),
      ...controlsOf(request.controls, data, cells, clock, findings),
      rowsInFile: data.rows,
      leftOut,
    };
  });
}

function openingsOf(
  data: Columns<string>,
  clock: Clock,
  rowsByUnit: Map<string, number[]>,
  { openings }: PanelRequest,
  options: ReadOptions,
  findings: Findings,
): Map<string, Opening> {
  const flags = !openings && flagsIn(data);
  const header = data.header('opened');
  if (flags && flags.includes(true)) {
    const switches = (rows: number[]): boolean =>
      [true, false].every((flag) => rows.some((row) => flags[row] === flag));
    if ([...rowsByUnit.values()].some(switches)) return flaggedOpenings(flags, rowsByUnit, clock);
    // Where periods are numbered from 0, a 1 may be the period of opening.
    if (clock.isDated || !clock.starts.includes(0) || /^(treat|open$|is)/i.test(header)) {
      throw findings.refusal(
        `${quote(header)} is a flag that never changes within a unit, so it does not say when schemes opened.\n` +
          'Give the time of each opening, or a flag that is 1 only from then on.',
      );
    }
    if (new Set(clock.starts.filter(Number.isFinite)).size > 2) {
      const message =
        `1 in ${quote(header)} was read as opening in period 1. If it only marks the units that get a scheme, ` +
        'give the time of each opening, or a flag that is 1 only from then on.';
      findings.warn('opened-in-period-1', message);
    }
  } else if (flags && !hasNegativePeriods(clock)) return new Map();
  const dateOrder = options.dateOrder || clock.dateOrder;
  const given = openings ?? openingsIn(data, rowsByUnit, { ...options, dateOrder }, findings);
  return placedOpenings(withZerosRead(given, [...rowsByUnit.keys()], clock, findings), clock, findings);
}

function usableCells(
  data: Columns<string>,
  clock: Clock,
  rowsByUnit: Map<string, number[]>,
  totals: Set<string>,
  opening: Opening[],
  { controls, keepZeros }: PanelRequest,
): { cells: Cell[]; leftOut: ImpactPanel['leftOut']; conflicts: number[] } {
  const leftOut: ImpactPanel['leftOut'] = {};
  const tally = (reason: ImpactReason, rows: number): void => {
    if (rows > 0) leftOut[reason] = (leftOut[reason] ?? 0) + rows;
  };
  const outcome = data.numbers('outcome');
  const { starts } = clock;
  const needed = [starts, outcome, ...controls.map((name) => data.numbers(`control ${name}`))];
  const conflicts: number[] = [];
  const sieves: [ImpactReason, (rows: number[]) => number[]][] = [
    ['missing', (rows) => rows.filter((row) => needed.every((column) => Number.isFinite(column[row])))],
    [
      'repeated',
      (rows) =>
        withoutRepeats(
          rows.toSorted((a, b) => starts[a] - starts[b]),
          data,
          clock,
        ),
    ],
    ['conflicting', (rows) => withoutConflicts(rows, clock, conflicts)],
    ['zeroRuns', (rows) => (keepZeros ? rows : withoutZeroRuns(rows, outcome, clock))],
  ];
  for (const name of totals) tally('totals', rowsByUnit.get(name)?.length ?? 0);
  const usable = Array.from(rowsByUnit, ([name, own]) =>
    sieves.reduce(
      (rows, [reason, sieve]) => {
        const kept = sieve(rows);
        tally(reason, rows.length - kept.length);
        return kept;
      },
      totals.has(name) ? [] : own,
    ),
  );

  const all = cellsOf(usable, clock);
  const isPartial = partlyObserved(all);
  const cells = all.filter((cell) => {
    const reason = isPartial(cell) ? 'partlyObserved' : unsettled(cell, opening[cell.unit], clock);
    if (reason) tally(reason, cell.rows.length);
    return !reason;
  });
  return { cells, leftOut, conflicts };
}

function meansOf(groups: { rows: number[] }[], column: Float64Array): Float64Array {
  return Float64Array.from(groups, ({ rows }) => mean(rows.map((row) => column[row])));
}

function controlsOf(
  names: string[],
  data: Columns<string>,
  cells: Cell[],
  clock: Clock,
  findings: Findings,
): Pick<ImpactPanel, 'controls' | 'conditions'> {
  const columnOf = (name: string): Float64Array => data.numbers(`control ${name}`);
  const common = names.filter((name) => isCommon(columnOf(name), clock));
  const own = names.filter((name) => !common.includes(name));
  const controls = Object.fromEntries(own.map((name) => [name, meansOf(cells, columnOf(name))]));
  if (common.length === 0) return { controls, conditions: {} };
  const message = `all units have the same ${someOf(common.map(quote))} at each time, so each was given its own response.`;
  findings.note('common-controls', message);
  const periods = [...groupByKey(cells, ({ period }) => period.step)]
    .sort(([a], [b]) => a - b)
    .map(([, some]) => ({ rows: some.flatMap(({ rows }) => rows) }));
  return { controls, conditions: Object.fromEntries(common.map((name) => [name, meansOf(periods, columnOf(name))])) };
}

/** Whether a control varies with the time alone, as a city's weather does. */
function isCommon(values: Float64Array, { starts }: Clock): boolean {
  const valueAt = new Map<number, number>();
  return values.every((value, row) => {
    if (Number.isNaN(value + starts[row])) return true;
    if (!valueAt.has(starts[row])) valueAt.set(starts[row], value);
    return valueAt.get(starts[row]) === value;
  });
}

/** A code for each unit. The column is read apart, as it may have another role too. */
async function clustersOf(
  header: string,
  table: Table,
  rowsByUnit: number[][],
  options: ReadOptions,
  findings: Findings,
): Promise<number[]> {
  const data = await readColumns(
    table,
    { cluster: { type: 'text', aliases: [], header, required: true } },
    options,
    findings,
  );
  const labels = data.text('cluster');
  for (const [first, ...rest] of rowsByUnit) {
    const other = rest.find((row) => labels[row] !== labels[first]);
    if (other === undefined) continue;
    const problem = `${quote(labels[other])} is not ${quote(labels[first])}, which the same unit has elsewhere`;
    data.fault('two-clusters', 'cluster', other, problem, 'Cluster by a column that holds whole units.');
  }
  const ofUnits = rowsByUnit.map(([row]) => labels[row]);
  return [...factorOf(header, ofUnits).ids];
}
