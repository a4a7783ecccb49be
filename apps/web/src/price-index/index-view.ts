import type { Band, IndexFigures, IndexReport, IndexSet, PriceSplit } from '@modeshare/contracts';
import { warningsPointer, type View } from '../page.js';
import { ifKnown } from '../parts/cells.js';
import { chooser } from '../parts/chooser.js';
import { element } from '../parts/element.js';
import { scrolling } from '../parts/estimates.js';
import { figureList } from '../parts/figures.js';
import { fixed, percent, plural, range, signed, significant } from '../parts/numbers.js';
import { section } from '../parts/section.js';
import { table } from '../parts/table.js';
import { assumptionsSection } from '../plan/assumptions.js';
import { hedonicSection, learningSection } from './models.js';
import { timeChart } from './time-chart.js';

const rate = (value: number): string => ifKnown(value, (one) => signed(percent(one)));
const change = (level: number): string => (Number.isFinite(level) ? rate(level - 1) : '–');
/** An index's value over its first, which is not 1 where earlier periods were added to published values. */
const sinceFirst = (values: number[], value: number): number =>
  Number.isFinite(value) ? value / (values.find(Number.isFinite) ?? NaN) : NaN;

export function indexView(report: IndexReport, warnings: string[]): View {
  const { figures } = report;
  const sets = [{ ...figures, name: 'All blocks' }, ...(figures.blocks.length > 1 ? figures.blocks : [])];
  const bySet = (show: (set: IndexSet) => HTMLElement[]): HTMLElement =>
    chooser(
      'Block',
      sets.map(({ name }) => name),
      (k) => show(sets[k]),
    );
  const findings = [
    figures.split &&
      section(
        'split',
        'Why the unit value changed',
        bySet(({ split }) => (split ? splitView(report, split) : [])),
      ),
    growthSection(figures, sets),
    learningSection(report),
    hedonicSection(report),
    dataSection(figures),
  ];
  return {
    title: 'Price indexes',
    opening: element(
      'div.answer.alone',
      figures.published?.warning !== undefined && element('p.caveat', figures.published.warning),
      ...headline(figures),
      bySet((set) => [indexChart(report, set)]),
      warningsPointer(warnings),
    ),
    findings: findings.flatMap((one) => one || []),
    appendices: figures.assumptions.length > 0 ? [assumptionsSection(figures.assumptions)] : [],
  };
}

function headline({
  periods,
  indexes,
  bands,
  growth,
  growthUnit,
  methods,
  headlineMethod: method,
  published,
  range: span,
}: IndexFigures): HTMLElement[] {
  const last = indexes[method].findLastIndex(Number.isFinite);
  if (last < 1) return [element('h1', `No later period can be compared with ${periods[0]}.`)];
  const [values, unitValues] = [indexes[method], indexes['unit-value']];
  const [level, paid] = [sinceFirst(values, values[last]), unitValues && sinceFirst(unitValues, unitValues[last])];
  const moved = (to: number): string => `${to < 1 ? 'fell' : 'rose'} by ${percent(Math.abs(to - 1))}`;
  const atLast = ({ lower, upper }: Band): Record<keyof Band, number> => ({
    lower: sinceFirst(values, lower[last]),
    upper: sinceFirst(values, upper[last]),
  });
  const band = bands[method] && atLast(bands[method]);
  const subject = method === 'unit-value' ? 'the mean price paid' : 'prices, like for like,';
  return [
    element(
      'h1',
      `From ${periods[values.findIndex(Number.isFinite)]} to ${periods[last]}, ${subject} ${moved(level)}.`,
    ),
    figureList([
      ...(span
        ? [{ label: 'Range', value: range(atLast(span), change), detail: 'Over what the data cannot tell apart' }]
        : []),
      {
        label: methods[method],
        value: change(level),
        detail: Number.isFinite(band?.lower) ? `95% sampling band: ${range(band, change)}` : 'No band',
      },
      {
        label: `Growth a ${growthUnit}`,
        value: rate(growth[method].estimate),
        detail: published ? `${plural(published.periods, 'published period')} kept` : 'Compounded',
      },
      ...(paid && method !== 'unit-value'
        ? [{ label: 'Unit value', value: change(paid), detail: 'The mean price paid, whatever was bought' }]
        : []),
    ]),
    ...(span ? [element('p', `The range allows that ${span.over.join('; or that ')}.`)] : []),
  ];
}

function indexChart(report: IndexReport, { indexes, bands, range: span }: IndexSet): HTMLElement {
  const { methods, headlineMethod: first, periods } = report.figures;
  const order = Object.keys(indexes).sort((a, b) => Number(b === first) - Number(a === first));
  return timeChart(
    report,
    order.map((method) => ({
      name: methods[method],
      values: indexes[method],
      ...(span ? method === order[0] && span : bands[method]),
    })),
    {
      summary: `The indexes by period. In the last they are: ${order.map((method) => `${methods[method]} ${ifKnown(indexes[method][periods.length - 1], (one) => fixed(one, 3))}`).join('; ')}.`,
      y: {
        label: `Index${span ? ', with the range shaded' : order.some((method) => bands[method]) ? ', with 95% bands' : ''}`,
        write: (value) => significant(value, 4),
      },
      height: 380,
    },
  );
}

function splitView(report: IndexReport, split: PriceSplit): HTMLElement[] {
  const parts = [
    { name: 'Price', values: split.price },
    { name: 'Measured characteristics', values: split.characteristics },
    ...(split.method === 'learning' ? [{ name: 'Learned quality', values: split.learned }] : []),
    { name: 'Shift between products', values: split.shift },
  ];
  const last = split.price.findLastIndex(Number.isFinite);
  const rows = parts.map(({ name, values }) => ({ name, value: values[last] }));
  const total = { name: 'Unit value', value: rows.reduce((all, { value }) => all + value, 0) };
  const points = (value: number): string => signed(fixed(100 * value, 1));
  return [
    element(
      'p',
      `By the index “${report.figures.methods[split.method]}”. The parts are in log points, which are nearly per cent, and add up. The shift is buyers’ move toward products of more quality, or less.`,
    ),
    timeChart(report, parts, {
      summary: 'The parts of the change in the unit value, by period. The table gives the last.',
      y: { label: 'Log points since the first period', write: points, including: 0 },
    }),
    table(
      rows,
      [
        { heading: `To ${report.figures.periods[last]}`, cell: ({ name }) => name },
        { heading: 'Log points', numeric: true, cell: ({ value }) => ifKnown(value, points) },
      ],
      { total },
    ),
  ];
}

function growthSection({ methods, growthUnit }: IndexFigures, sets: (IndexSet & { name: string })[]): HTMLElement {
  const cell = (growth?: IndexSet['growth'][string]): HTMLElement | string =>
    growth
      ? element(
          'span',
          rate(growth.estimate),
          Number.isFinite(growth.lower) && element('span.aside', range(growth, rate)),
        )
      : '–';
  const content =
    sets.length > 1
      ? table(sets, [
          { heading: 'Block', cell: ({ name }) => name },
          ...Object.entries(methods).map(([method, heading]) => ({
            heading,
            numeric: true,
            cell: ({ growth }: IndexSet) => cell(growth[method]),
          })),
        ])
      : table(Object.entries(methods), [
          { heading: 'Index', cell: ([, name]) => name },
          {
            heading: 'In all',
            numeric: true,
            cell: ([method]) => change(sinceFirst(sets[0].indexes[method], sets[0].indexes[method].at(-1) ?? NaN)),
          },
          { heading: `A ${growthUnit}`, numeric: true, cell: ([method]) => cell(sets[0].growth[method]) },
        ]);
  const aggregated =
    sets.length > 1 ? ' The blocks are combined by their shares of spending, as a Törnqvist index.' : '';
  return section(
    'growth',
    `Growth a ${growthUnit}`,
    element('p', `Compounded from the first period to the last, with 95% bands where there are any.${aggregated}`),
    scrolling('Growth', content),
  );
}

function dataSection({ data, periods }: IndexFigures): HTMLElement {
  const leftOut = Object.entries(data.leftOut);
  const used = data.rows - leftOut.reduce((all, [, rows]) => all + rows, 0);
  const rows: [string, number][] = [
    ['Used', used],
    ...leftOut.map(([reason, some]): [string, number] => [`Left out: ${reason}`, some]),
  ];
  return section(
    'data',
    'The data',
    element(
      'p',
      `${plural(data.products, 'product')} in ${plural(periods.length, 'period')}. The rows that were used make ${plural(data.cells, 'price')}.`,
    ),
    table<[string, number]>(
      rows,
      [
        { heading: 'Rows', cell: ([name]) => name },
        { heading: 'Number', numeric: true, cell: ([, some]) => fixed(some) },
      ],
      { total: ['In the files', data.rows] },
    ),
  );
}
