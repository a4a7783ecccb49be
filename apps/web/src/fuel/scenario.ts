import type { FuelFigures, FuelMonth, IntervalFigures } from '@modeshare/contracts';
import { withInterval } from '../parts/cells.js';
import { chart } from '../parts/chart.js';
import { element } from '../parts/element.js';
import { scrolling } from '../parts/estimates.js';
import { estimate, money, percent, plural, range, signed, significant } from '../parts/numbers.js';
import { section } from '../parts/section.js';
import { table } from '../parts/table.js';

export const MODES = { transit: 'Transit', car: 'Driving' };

/** Changes in a mode's trips, as fractions, from the first month of a change in a price. */
export function pathChart(mode: keyof typeof MODES, path: IntervalFigures[]): HTMLElement {
  return chart({
    summary: `${MODES[mode]} by month, with its 95% interval`,
    x: {
      label: 'Months after the change',
      write: String,
      end: path.length,
      tick: path.length > 24 ? 12 * Math.ceil(path.length / 96) : Math.ceil(path.length / 8),
    },
    y: { label: `Change in ${MODES[mode].toLowerCase()}`, write: (share) => `${significant(100 * share, 3)}%` },
    line: [{ x: 0, y: 0 }, ...path.map(({ estimate: y, lower, upper }, t) => ({ x: t + 1, y, lower, upper }))],
  });
}

export function scenarioSection(figures: FuelFigures): HTMLElement | false {
  const scenario = figures.dynamic?.scenario ?? figures.scenario;
  if (!scenario) return false;
  const { changes } = scenario;
  const path: Partial<FuelMonth>[] = scenario.path;
  const last = path[path.length - 1];
  const { fuelTax, fuelChange, fareChange, spike, spikeMonths } = changes;
  const change = (fraction: number): string => signed(percent(fraction));
  const said = [
    fuelTax && `a tax of ${money(fuelTax)} on fuel`,
    fuelChange && `fuel ${change(fuelChange)}`,
    fareChange && `fares ${change(fareChange)}`,
    spike && `fuel ${change(spike)} for ${plural(spikeMonths, 'month')}`,
  ].filter(Boolean);
  const plot = (mode: 'car' | 'transit'): HTMLElement | undefined =>
    last[`${mode}Change`] &&
    pathChart(
      mode,
      path.flatMap((month) => month[`${mode}Change`] ?? []),
    );
  const amount = (value: number): string => signed(estimate(value));
  const rows: [string, keyof FuelMonth, (value: number) => string][] = [
    ['Driving', 'carChange', change],
    ['Transit', 'transitChange', change],
    ['Fare revenue, a day', 'fareRevenueADay', amount],
    ['Tax revenue, a day', 'taxRevenueADay', amount],
    ['Travellers’ surplus, a day', 'surplusADay', amount],
  ];
  const months = [...new Set([1, 12, path.length])].filter((month) => month <= path.length);
  const ofRange = {
    heading: 'Its range',
    numeric: true,
    cell: ([, key, write]: (typeof rows)[number]): string => (last[key]?.range ? range(last[key].range, write) : ''),
  };
  return section(
    'scenario',
    'Your scenario',
    element(
      'p',
      `With ${said.join(', and ')}, against the last year’s mean prices. Money is real. Nothing else changes: not congestion, crowding, or the cars that people own.`,
    ),
    plot('transit'),
    plot('car'),
    scrolling(
      'Scenario',
      table(
        rows.filter(([, key]) => last[key] && (key !== 'taxRevenueADay' || fuelTax)),
        [
          { heading: 'Change in', cell: ([label]) => label },
          ...months.map((month) => ({
            heading: `Month ${month}`,
            numeric: true,
            cell: ([, key, write]: (typeof rows)[number]) => withInterval(path[month - 1][key], write),
          })),
          ...(Object.values(last).some((own) => own?.range) ? [ofRange] : []),
        ],
      ),
    ),
  );
}
