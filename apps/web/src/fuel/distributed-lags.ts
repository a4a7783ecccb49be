import type { DistributedLags, FuelFigures } from '@modeshare/contracts';
import { withInterval } from '../parts/cells.js';
import { element, type Child } from '../parts/element.js';
import { scrolling } from '../parts/estimates.js';
import { fixed, percent, plural, range, signed } from '../parts/numbers.js';
import { section } from '../parts/section.js';
import { table } from '../parts/table.js';
import { MODES, pathChart } from './scenario.js';

/** What a rise of 10% does, given an elasticity. */
export const ofTenthRise = (elasticity: number): number => 1.1 ** elasticity - 1;

export function lagsSection({ distributedLags }: FuelFigures): HTMLElement | false {
  const parts = (['transit', 'car'] as const).flatMap((mode) => {
    const own = distributedLags[mode];
    return own ? modePart(mode, own) : [];
  });
  return (
    parts.length > 0 &&
    section(
      'lags',
      'How the counts follow the price',
      element(
        'p',
        'All the units’ trips are set against the price of that month and of those before it, with a trend and the time of year. Each chart is of a lasting rise of 10%.',
      ),
      ...parts,
    )
  );
}

function modePart(mode: keyof typeof MODES, lags: DistributedLags): Child[] {
  const { counts, from, to, monthsEach, lagMonths, cumulative, trend, stability } = lags;
  const growth = (fraction: number): string => signed(percent(fraction));
  const elasticity = (value: number): string => fixed(value, 3);
  const path = cumulative.map((own) => ({
    ...own,
    ...{ estimate: ofTenthRise(own.estimate), lower: ofTenthRise(own.lower), upper: ofTenthRise(own.upper) },
  }));
  const verdict = stability?.isStable
    ? 'The two halves of that time respond alike, as far as the data can tell'
    : 'The two halves of that time do not respond alike';
  return [
    element('h3', MODES[mode]),
    element(
      'p',
      `These are ${counts.join(' and ')}, from ${from} to ${to}. Apart from the price, they changed by ${growth(trend.estimate)} a year (${range(trend, growth)}). `,
      stability
        ? `${verdict} (p = ${fixed(stability.pValue, 2)}).`
        : 'That time is too short to test whether the response is stable.',
    ),
    pathChart(mode, path),
    scrolling(
      `${MODES[mode]} by period`,
      table(
        [lags, ...(stability?.halves ?? [])],
        [
          { heading: 'Elasticity', cell: (row) => `${row.from} to ${row.to}` },
          {
            heading: monthsEach > 1 ? `Within ${monthsEach} months` : 'At once',
            numeric: true,
            cell: (row) => withInterval(row.shortRun, elasticity),
          },
          {
            heading: `After ${plural(lagMonths, 'month')}`,
            numeric: true,
            cell: (row) => withInterval(row.longRun, elasticity),
          },
        ],
      ),
    ),
  ];
}
