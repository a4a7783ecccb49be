import type { FuelModelRow, FuelScenarioEffects, FuelSeries, FuelSummary, IntervalFigures } from '@modeshare/contracts';
import { count, percent } from '@modeshare/diagnostics';
import { aligned } from '../terminal.js';
import { fixed } from './estimate-tables.js';

const SERIES_A_TABLE = 4;
const cell = (one?: Pick<IntervalFigures, 'estimate' | 'stdError'>, decimals = 3): string =>
  one ? `${fixed(one.estimate, decimals)} (${fixed(one.stdError, decimals)})` : '-';

export function describeFuel({ generated, series, realIn, dynamic }: FuelSummary): string {
  const tables = [...new Set(series.map(({ panel }) => panel))].flatMap((panel) => {
    const own = series.filter((one) => one.panel === panel);
    return own.flatMap((_, k) => (k % SERIES_A_TABLE === 0 ? [reducedTable(own.slice(k, k + SERIES_A_TABLE))] : []));
  });
  return [
    generated && 'This is a generated city, not a real one.',
    `Elasticities to the ${realIn ? 'real ' : ''}price of fuel, with errors clustered by month:`,
    ...tables,
    dynamic && modelTable(dynamic.models),
    dynamic?.scenario && scenarioTable(dynamic.scenario),
  ]
    .filter(Boolean)
    .join('\n\n');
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

function scenarioTable({ path }: FuelScenarioEffects): string {
  const months = [...new Set([1, 3, 12, path.length])].filter((month) => month <= path.length);
  const rows = months.map((month) => {
    const { carChange, transitChange, fareRevenueADay, taxRevenueADay, surplusADay } = path[month - 1];
    return [
      `Month ${month}`,
      ...[carChange, transitChange].map(({ estimate }) => percent(estimate)),
      ...[fareRevenueADay, taxRevenueADay, surplusADay].map(({ estimate }) => count(estimate)),
    ];
  });
  return aligned([['Your scenario', 'Car', 'Transit', 'Fares a day', 'Tax a day', 'Surplus a day'], ...rows], 1);
}
