import type { FrontierPoint, PlanOutline, PlanReport } from '@modeshare/contracts';
import type { MapPanel } from '../map/map-panel.js';
import { element, withAttributes } from '../parts/element.js';
import { scrolling } from '../parts/estimates.js';
import { kilometres, percent, signed, significant } from '../parts/numbers.js';
import { section } from '../parts/section.js';
import { seriesChart } from '../parts/series-chart.js';
import { table, type Column } from '../parts/table.js';
import { budget, cap, capInMinutes, delayCap, inCurrency } from './limits.js';
import { gained, mapButton, outlineColumns, slowed, worstDelayOf } from './outlines.js';

const amountOf = ({ budgetKm, budgetMoney = NaN }: FrontierPoint): number => budgetKm ?? budgetMoney;
const rising = (values: number[]): number[] => [...new Set(values)].sort((a, b) => a - b);
const capOf = ({ maxDelay, maxDelayMinutes }: FrontierPoint): number => maxDelayMinutes ?? maxDelay ?? Infinity;
const nameOf = (point: FrontierPoint, currency?: string): string =>
  `${budget({ ...point, currency })}${delayCap(point) ? `, cap ${delayCap(point)}` : ''}`;

const CEILING: Column<FrontierPoint> = {
  heading: 'Ceiling',
  numeric: true,
  cell: ({ plan, upperBound }) => (plan ? gained(upperBound - plan.cyclists + plan.newCyclists) : '–'),
};

/** Sliders that go along the frontier, and show each of its plans on the map. */
export function frontierExplorer({ frontier = [], limits }: PlanReport, map: MapPanel): HTMLElement | false {
  if (frontier.length < 2) return false;
  const axes = [
    {
      label: 'Budget',
      valueOf: amountOf,
      write: (point: FrontierPoint) => budget({ ...point, currency: limits?.currency }),
    },
    { label: 'Cap on delay', valueOf: capOf, write: (point: FrontierPoint) => delayCap(point) ?? 'None' },
  ].flatMap((axis) => {
    const values = rising(frontier.map(axis.valueOf));
    const slider = withAttributes(document.createElement('input'), {
      type: 'range',
      min: 0,
      max: values.length - 1,
      value: values.indexOf(axis.valueOf(frontier[0])),
    });
    return values.length > 1 ? [{ ...axis, values, slider, written: element('strong') }] : [];
  });
  const result = withAttributes(element('p'), { role: 'status' });
  const describe = (): FrontierPoint => {
    const point =
      frontier.find((one) =>
        axes.every(({ valueOf, values, slider }) => valueOf(one) === values[slider.valueAsNumber]),
      ) ?? frontier[0];
    for (const { write, written, slider } of axes) slider.ariaValueText = written.textContent = write(point);
    const { plan } = point;
    result.textContent = plan
      ? `${kilometres(plan.lengthKm)} of lanes: ${gained(plan.newCyclists)} cyclists, and a worst delay of ${worstDelayOf(plan, point)}.`
      : 'No plan keeps these limits.';
    return point;
  };
  const move = (): void => {
    const point = describe();
    map.showOther(nameOf(point, limits?.currency), point.plan?.lanes ?? []);
  };
  for (const { slider } of axes) slider.addEventListener('input', move);
  describe();
  return element(
    'div.explorer.on-screen',
    element('h2', 'Try other limits'),
    ...axes.map(({ label, slider, written }) => element('label.slider', label, slider, written)),
    result,
  );
}

export function frontierSection({ frontier = [], routes, limits }: PlanReport, map: MapPanel): HTMLElement | false {
  if (frontier.length < 2) return false;
  const { currency, budgetMoney, maxDelayMinutes } = limits ?? {};
  const sorted = frontier.toSorted((a, b) => amountOf(a) - amountOf(b) || capOf(a) - capOf(b));
  const budgets = rising(frontier.map(amountOf));
  const lines = (
    xOf: (point: FrontierPoint) => number,
    lineOf: (point: FrontierPoint) => number,
    name: (point: FrontierPoint) => string,
  ): Parameters<typeof seriesChart>[0]['series'] =>
    rising(frontier.map(lineOf)).map((value) => {
      const points = sorted.filter((point) => lineOf(point) === value);
      return {
        name: name(points[0]),
        points: points.map((point) => ({ x: xOf(point), y: point.plan?.newCyclists ?? NaN })),
      };
    });
  const across =
    budgets.length > 1
      ? {
          x: {
            label: 'Budget',
            ticks: [0, ...budgets],
            write: (amount: number) =>
              budgetMoney === undefined ? `${significant(amount, 3)} km` : inCurrency(amount, currency),
          },
          series: lines(amountOf, capOf, (point) => (delayCap(point) ? `Cap of ${delayCap(point)}` : 'The best plan')),
        }
      : {
          x: {
            label: 'Cap on delay',
            ticks: rising([0, ...frontier.map(capOf)]),
            write: maxDelayMinutes === undefined ? cap : capInMinutes,
          },
          series: lines(capOf, amountOf, (point) => budget({ ...point, currency })),
        };
  return section(
    'frontier',
    'Why this budget',
    element(
      'p',
      `The best plan that was found for each budget${delayCap(limits) ? ' and cap' : ''}. Where a line flattens, more buys little.`,
    ),
    seriesChart({
      ...across,
      summary: 'New cyclists against the limits. The table gives the figures.',
      y: { label: 'More cyclists', write: gained, including: 0 },
      marks: 'both',
    }),
    scrolling(
      'Frontier',
      table(sorted, [
        {
          heading: 'Limits',
          cell: (point) =>
            element(
              point === frontier[0] ? 'strong' : 'span',
              nameOf(point, currency),
              point === frontier[0] && ' (this plan)',
            ),
        },
        ...outlineColumns(({ plan }: FrontierPoint) => plan, limits),
        // That of a plan of routes ignores the budget.
        ...(routes ? [] : [CEILING]),
        {
          heading: 'See',
          numeric: true,
          onScreen: true,
          cell: (point) => point.plan && mapButton(map, nameOf(point, currency), point.plan),
        },
      ]),
    ),
  );
}

export function comparisonSection({ comparison, limits }: PlanReport, map: MapPanel): HTMLElement | false {
  if (!comparison) return false;
  const { own, other, sharedKm } = comparison;
  type Row = [string, (plan: PlanOutline) => string];
  const rows: (Row | false)[] = [
    ['New lanes', ({ lengthKm }) => kilometres(lengthKm)],
    limits?.budgetMoney !== undefined && [
      'Cost',
      ({ cost }) => (Number.isFinite(cost) ? inCurrency(cost, limits.currency) : '–'),
    ],
    ['More cyclists', ({ newCyclists }) => gained(newCyclists)],
    ['For each kilometre', ({ newCyclists, lengthKm }) => (lengthKm > 0 ? gained(newCyclists / lengthKm) : '–')],
    ['Worst delay', (plan) => signed(worstDelayOf(plan, limits))],
    ['Time spent driving', ({ totalDelay }) => slowed(totalDelay)],
    own.groupShare !== undefined && [
      'The group’s share of the gain',
      ({ groupShare }) => (groupShare === undefined ? '–' : percent(groupShare)),
    ],
  ];
  return section(
    'comparison',
    'Beside the other plan',
    element('p', `The two have ${kilometres(sharedKm)} in common. `, mapButton(map, 'The other plan', other)),
    table(
      rows.filter((row) => row !== false),
      [
        { heading: 'Figure', cell: ([label]) => label },
        { heading: 'This plan', numeric: true, cell: ([, write]) => write(own) },
        { heading: 'The other', numeric: true, cell: ([, write]) => write(other) },
      ],
    ),
  );
}
