import type { FuelModelRow, FuelMonth, FuelSeries, FuelSummary, IntervalFigures } from '@modeshare/contracts';
import { count, percent, plural } from '@modeshare/diagnostics';
import { aligned } from '../terminal.js';
import { fixed } from './estimate-tables.js';

const SERIES_A_TABLE = 4;
const MODES = [
  ['transit', 'Transit'],
  ['car', 'Driving'],
] as const;
const cell = (one?: Pick<IntervalFigures, 'estimate' | 'stdError'>, decimals = 3): string =>
  one ? `${fixed(one.estimate, decimals)} (${fixed(one.stdError, decimals)})` : '-';

export function describeFuel(summary: FuelSummary): string {
  const { generated, method, series, realIn, dynamic } = summary;
  const tables = [...new Set(series.map(({ panel }) => panel))].flatMap((panel) => {
    const own = series.filter((one) => one.panel === panel);
    return own.flatMap((_, k) => (k % SERIES_A_TABLE === 0 ? [reducedTable(own.slice(k, k + SERIES_A_TABLE))] : []));
  });
  const scenario = dynamic?.scenario ?? summary.scenario;
  return [
    generated && 'This is a generated city, not a real one.',
    headlineLines(summary),
    scenario && scenarioTable(scenario.path),
    dynamic && modelTable(dynamic.models),
    `Within the month, by each regression on the ${realIn ? 'real ' : ''}price, with errors ${method === 'paper' ? 'clustered by month' : 'that allow for persistent shocks'}:`,
    ...tables,
  ]
    .filter(Boolean)
    .join('\n\n');
}

const between = (ends: Record<'lower' | 'upper', number> | undefined, write: (value: number) => string): string =>
  ends ? `${write(ends.lower)} to ${write(ends.upper)}` : '';

function headlineLines({ elasticity, distributedLags, dynamic }: FuelSummary): string | undefined {
  if (!elasticity) return undefined;
  const write = (value: number): string => fixed(value, 3);
  const rows = MODES.flatMap(([mode, name]) => {
    const own = elasticity[mode];
    const runs = { [`${name}, at once`]: own?.shortRun, '  in the long run': own?.longRun };
    return Object.entries(runs).flatMap(([label, one]) => (one ? [[label, one] as const] : []));
  });
  const over = [...new Set(rows.flatMap(([, { range }]) => range?.over ?? []))];
  const sources = MODES.flatMap(([mode, name]) => {
    const lags = distributedLags[mode];
    if (!lags || elasticity.source === 'dynamic') return [];
    const { counts, from, to, monthsEach, lagMonths, stability } = lags;
    const stable = stability
      ? `${stability.isStable ? 'No' : 'A'} difference was found between the two halves of that time (p = ${fixed(stability.pValue, 2)}).`
      : 'That is too short to test its stability.';
    return `${name} is ${counts.join(' and ')}, from ${from} to ${to}, with lags of ${plural(lagMonths, 'month')}${monthsEach > 1 ? `; at once means within ${monthsEach} months` : ''}. ${stable}`;
  });
  return [
    `The elasticity to the price of fuel, by ${elasticity.source === 'dynamic' ? `the ${dynamic?.models[0].model} model` : 'distributed lags'}:`,
    aligned(
      [
        ['', 'Estimate', over.length > 0 ? 'Range' : '', '95% interval'],
        ...rows.map(([label, own]) => [label, write(own.estimate), between(own.range, write), between(own, write)]),
      ],
      1,
    ),
    ...(over.length > 0 ? [`The range also takes in ${over.join('; ')}.`] : []),
    ...sources,
  ].join('\n');
}

function reducedTable(series: FuelSeries[]): string {
  const rows = series[0].regressions.map(({ isInstrumented, hasTrends, hasYears }, k) => [
    [isInstrumented ? 'IV' : 'OLS', hasTrends && 'unit trends', hasYears && 'year effects'].filter(Boolean).join(', '),
    ...series.map(({ regressions }) => cell(regressions[k].fit, 4)),
  ]);
  return aligned(
    [
      [series[0].panel, ...series.map((one) => one.series)],
      ...rows,
      ['Months of units', ...series.map(({ used }) => count(used))],
    ],
    1,
  );
}

function modelTable(models: FuelModelRow[]): string {
  const row = (
    label: string,
    of: (model: Exclude<FuelModelRow, { problem: string }>) => IntervalFigures | undefined,
  ): string[] => [label, ...models.map((model) => cell('problem' in model ? undefined : of(model)))];
  return aligned(
    [
      ['', ...models.map(({ model }) => model)],
      ...['cost', 'costSpread', 'switchToCar', 'switchToTransit'].map((name) =>
        row(name, ({ coefficients }) => coefficients[name]),
      ),
      ...(['car', 'transit'] as const).flatMap((mode) => [
        row(`Fuel on ${mode}, first month`, ({ elasticities }) => elasticities.fuel.shortRun[mode]),
        row('  in the long run', ({ elasticities }) => elasticities.fuel.longRun[mode]),
      ]),
    ],
    1,
  );
}

/** The last month has its range, or else its interval. */
function scenarioTable(path: Partial<FuelMonth>[]): string {
  const months = [...new Set([1, 3, 12, path.length])].filter((month) => month <= path.length);
  const all: [string, keyof FuelMonth, (value: number) => string][] = [
    ['Car', 'carChange', percent],
    ['Transit', 'transitChange', percent],
    ['Fares a day', 'fareRevenueADay', count],
    ['Tax a day', 'taxRevenueADay', count],
    ['Surplus a day', 'surplusADay', count],
  ];
  const last = path[path.length - 1];
  const columns = all.filter(([, key]) => last[key]);
  const hasRange = columns.some(([, key]) => last[key]?.range);
  return aligned(
    [
      ['Your scenario', ...columns.map(([heading]) => heading)],
      ...months.map((month) => [
        `Month ${month}`,
        ...columns.map(([, key, write]) => write(path[month - 1][key]?.estimate ?? NaN)),
      ]),
      ...(hasRange ? [['  range', ...columns.map(([, key, write]) => between(last[key]?.range, write))]] : []),
      ['  95% interval', ...columns.map(([, key, write]) => between(last[key], write))],
    ],
    1,
  );
}
