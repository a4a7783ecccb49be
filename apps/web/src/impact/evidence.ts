import type { EventEffect, ImpactFigures, IntervalFigures } from '@modeshare/contracts';
import { dot, ruleX, ruleY } from '@observablehq/plot';
import { element } from '../parts/element.js';
import { scrolling, testTable } from '../parts/estimates.js';
import { fixed, plural, range, signed, significant } from '../parts/numbers.js';
import { ACCENT, domainOf, plotOnAxes, REFERENCE } from '../parts/plot.js';
import { section } from '../parts/section.js';
import { table, type Column } from '../parts/table.js';

/** The rest are in the CSV files. */
const ROWS_SHOWN = 40;

export const asPercent = (value: number): string => `${signed(significant(Math.round(1000 * value) / 10, 3))}%`;
export const asNumber = (value: number): string => signed(significant(value, 3));

const writerOf = ({ scale }: ImpactFigures): typeof asNumber => (scale === 'count' ? asPercent : asNumber);
const effectName = ({ scale, outcome }: ImpactFigures): string =>
  `Effect on ${scale === 'log' ? `log(${outcome})` : outcome}`;

export function eventSection(figures: ImpactFigures): HTMLElement {
  const { events, periods } = figures;
  const write = writerOf(figures);
  const x = ({ from, to }: EventEffect): number => (from + to) / 2;
  const colour = ({ from }: EventEffect): string => (from < 0 ? 'currentColor' : ACCENT);
  const title = (event: EventEffect): string =>
    `${fixed(event.from)}${event.to > event.from ? ` to ${fixed(event.to)}` : ''}: ${write(event.estimate)}, from ${plural(event.units, 'unit')}`;
  return section(
    'events',
    'Before and after',
    element(
      'p',
      'Each point is the mean gap between the opened units and their prediction, with its 95% interval. Those before the ' +
        'opening should lie near 0. The ends of the plot may rest on fewer units than its middle.',
    ),
    plotOnAxes({
      summary: `${effectName(figures)}, by the time since opening`,
      height: 340,
      x: {
        label: `Periods since opening, each ${periods.length}`,
        write: (value) => (Number.isInteger(value) ? fixed(value) : ''),
        domain: [events[0].from - 1, events[events.length - 1].to + 1],
        ticks: 7,
      },
      y: {
        label: effectName(figures),
        write,
        domain: domainOf([0, ...events.flatMap(({ estimate, lower, upper }) => [estimate, lower, upper])]),
      },
      marks: [
        ruleY([0]),
        ruleX([-0.5], REFERENCE),
        ruleX(events, { x, y1: 'lower', y2: 'upper', stroke: colour, strokeOpacity: 0.55 }),
        dot(events, { x, y: 'estimate', r: 2.5, fill: colour, title }),
      ],
    }),
  );
}

export function trendsSection({ earlierTrends }: ImpactFigures): HTMLElement[] {
  if (!earlierTrends) return [];
  const tests = earlierTrends.tests.map(({ name, degreesOfFreedom, ...test }) => ({
    label: name,
    hypothesis: 'No gap before opening',
    df1: Math.round(degreesOfFreedom),
    ...test,
  }));
  const lead =
    'These t tests use only rows from before the openings, and the p-value at the top joins them by Bonferroni’s rule. ' +
    'A small drift can pass them and still matter, which is why the range includes a model with trends.';
  return [section('earlier-trends', 'Earlier trends', element('p', lead), testTable(tests))];
}

export function effectSections(figures: ImpactFigures): HTMLElement[] {
  const { models, byCohort, byUnit } = figures;
  const write = writerOf(figures);
  const effects = <Row extends IntervalFigures>(
    id: string,
    heading: string,
    rows: Row[],
    columns: Column<Row>[],
  ): HTMLElement[] => {
    if (rows.length < 2) return [];
    const shown = table(rows.slice(0, ROWS_SHOWN), [
      ...columns,
      { heading: effectName(figures), numeric: true, cell: ({ estimate }) => element('strong', write(estimate)) },
      {
        heading: '95% interval',
        numeric: true,
        cell: (row) => (Number.isFinite(row.stdError) ? range(row, write) : '–'),
      },
    ]);
    const more = rows.length > ROWS_SHOWN && element('p', `All ${fixed(rows.length)} are in ${id}.csv.`);
    return [section(id, heading, scrolling(heading, shown), more)];
  };
  return [
    ...effects('models', 'Other models', models, [{ heading: 'With', cell: ({ name }) => name }]),
    ...effects('cohorts', 'By time of opening', byCohort, [
      { heading: 'Opened', cell: ({ opened }) => opened },
      { heading: 'Units', numeric: true, cell: ({ units }) => fixed(units) },
    ]),
    ...effects('units', 'By unit', byUnit, [
      { heading: 'Unit', cell: ({ unit }) => unit },
      { heading: 'Opened', cell: ({ opened }) => opened },
      { heading: 'Periods since', numeric: true, cell: ({ observations }) => fixed(observations) },
    ]),
  ];
}
