import type { AppraisalMethod, Sheet, SheetCell, Workbook } from '@modeshare/figures';
import { QUANTITIES, type Impacts } from '../impacts/quantities.js';
import { withAddresses, workOut, type Line, type Scope } from './formula.js';
import { amountOf, CALCULATIONS, namesUsedBy } from './methods.js';
import type { Stream } from './stream.js';
import { rowsUsedBy, scopeOf, type Values } from './values.js';
import { WEIGHTS, withWeights, YEAR_COUNT, YEAR_LINES, yearsOf } from './years.js';

/** A column of the appraisal: the whole scheme, a phase or a route. */
export interface Appraised {
  heading: string;
  impacts: Impacts;
}

const [AMOUNT, FINE] = ['#,##0', '#,##0.000'];
/** The first two columns of the appraisal have each row's words and its name. */
const FIRST_COLUMN = 2;

const letters = (column: number): string =>
  (column >= 26 ? letters(Math.floor(column / 26) - 1) : '') + String.fromCharCode(65 + (column % 26));
const formatOf = (value: number): string => (Math.abs(value) >= 1000 ? AMOUNT : FINE);

/** The appraisal with live formulas. Only the values and the model's forecasts are plain numbers. The whole scheme comes first. */
export function workbookOf(values: Values, method: AppraisalMethod, columns: Appraised[]): Workbook {
  const rows = rowsUsedBy(values, method);
  const shared = withWeights(scopeOf(values));
  const found = columns.map(({ impacts }) => workOut(CALCULATIONS[method].lines, impacts, shared));
  const { sheet, rowOf } = appraisalSheet(values, method, columns, found);
  const ofValues: Sheet = {
    name: 'Values',
    widths: [22, 12, 20, 10, 10, 70, 90],
    rows: [
      ['name', 'value', 'unit', 'low', 'high', 'meaning', 'source'],
      ...rows.map(({ name, value, unit, low = '', high = '', meaning, source }) => [
        name,
        value,
        unit,
        low,
        high,
        meaning,
        source,
      ]),
    ],
  };
  const totals = WEIGHTS.map((name) => [name, `Years!$${yearColumn(name)}$${YEAR_COUNT + 2}`]);
  return {
    sheets: [sheet, yearsSheet(method, shared, found[0], rowOf), ofValues],
    names: Object.fromEntries([...rows.map(({ name }, k) => [name, `Values!$B$${k + 2}`]), ...totals]),
  };
}

function appraisalSheet(
  { currency }: Values,
  method: AppraisalMethod,
  columns: Appraised[],
  found: Scope[],
): { sheet: Sheet; rowOf: Map<string, number> } {
  const used = namesUsedBy(method);
  const forecasts = Object.entries(QUANTITIES).flatMap(([name, meaning]) => (used.has(name) ? { name, meaning } : []));
  const blocks: { heading: string; lines: (Omit<Line, 'formula'> & Partial<Line>)[] }[] = [
    ...CALCULATIONS[method].blocks.toReversed(),
    { heading: 'From the model: one way, on a day like that of the OD file', lines: forecasts },
  ];
  const listed = blocks.flatMap(({ heading, lines }) => ['', heading, ...lines]);
  const rowOf = new Map(listed.flatMap((line, k) => (typeof line === 'string' ? [] : [[line.name, k + 2]])));
  const rows = listed.map((line): SheetCell[] => {
    if (typeof line === 'string') return [line];
    const cells = found.map((scope, c): SheetCell => {
      const addressOf = (name: string): string | undefined =>
        rowOf.has(name) ? `${letters(FIRST_COLUMN + c)}${rowOf.get(name)}` : undefined;
      const value = scope[line.name];
      return { value, format: formatOf(value), formula: line.formula && withAddresses(line.formula, addressOf) };
    });
    return [line.meaning, line.name, ...cells];
  });
  const top = [
    `Money is in ${currency}, of the price year among the values`,
    'name',
    ...columns.map((one) => one.heading),
  ];
  return { sheet: { name: 'Appraisal', widths: [66, 22, ...columns.map(() => 24)], rows: [top, ...rows] }, rowOf };
}

function yearColumn(name: string): string | undefined {
  const position = ['yearsOn', ...YEAR_LINES.map((line) => line.name)].indexOf(name);
  return position < 0 ? undefined : letters(position);
}

/** The weights of each year, and the whole scheme's present values in it. */
function yearsSheet(method: AppraisalMethod, shared: Scope, whole: Scope, rowOf: Map<string, number>): Sheet {
  const { benefits, costs } = CALCULATIONS[method];
  const streams = [...benefits, ...costs];
  const rows = yearsOf(shared).map((year, yearsOn): SheetCell[] => {
    const addressOf = (name: string): string | undefined => yearColumn(name) && `${yearColumn(name)}${yearsOn + 2}`;
    const ofStream = (stream: Stream): SheetCell => ({
      value: whole[amountOf(stream)] * year[stream.weight],
      format: AMOUNT,
      formula: `Appraisal!$${letters(FIRST_COLUMN)}$${rowOf.get(amountOf(stream))}*${addressOf(stream.weight)}`,
    });
    const ofYear = YEAR_LINES.map(({ name, formula }, k) => ({
      value: year[name],
      format: k < 2 ? '0' : FINE,
      formula: withAddresses(formula, addressOf),
    }));
    return [yearsOn, ...ofYear, ...streams.map(ofStream)];
  });
  const sums = [...YEAR_LINES.map(({ name }) => shared[name]), ...streams.map(({ name }) => whole[name])];
  const totals = sums.map((value: number | undefined, k): SheetCell => {
    const formula = `SUM(${letters(k + 1)}2:${letters(k + 1)}${YEAR_COUNT + 1})`;
    return value === undefined ? '' : { value, format: formatOf(value), formula };
  });
  const top = ['Years from the start', ...[...YEAR_LINES, ...streams].map(({ meaning }) => meaning)];
  return { name: 'Years', widths: top.map(({ length }) => length + 2), rows: [top, ...rows, ['In all', ...totals]] };
}
