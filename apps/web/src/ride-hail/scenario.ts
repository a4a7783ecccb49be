import type { RideHailReport } from '@modeshare/contracts';
import { ifKnown } from '../parts/cells.js';
import { element } from '../parts/element.js';
import { scrolling } from '../parts/estimates.js';
import { estimate, fixed, money, percent, plural, signed } from '../parts/numbers.js';
import { section } from '../parts/section.js';
import { table } from '../parts/table.js';
import { nestingText, withRange } from './ranges.js';

const ZONES_LISTED = 15;

export const asChange = (value: number): string => signed(percent(value));
const asGain = (value: number): string => signed(estimate(value));

export function scenarioSection({ figures: { welfare }, zones }: RideHailReport): HTMLElement | false {
  if (!welfare?.scenario) return false;
  const { changes, surplusADay, feesADay, tripsChange, totalTripsChange, elasticity } = welfare.scenario;
  // A run of release 0.1.0 has no blocks, zones or total.
  const blocks = Object.entries(welfare.scenario.byBlock ?? {});
  const { fee, taxiFee, feeRows, surgeCap, extraWait } = changes;
  const said = [
    fee && `a fee of ${money(fee)} on each app trip`,
    taxiFee && `a fee of ${money(taxiFee)} on each taxi trip`,
    feeRows && `your table of fees (${plural(feeRows, 'row')})`,
    surgeCap && `surge capped at ${surgeCap}`,
    extraWait && `${extraWait} minutes more of waiting for an app`,
  ].filter(Boolean);
  const rows: [string, HTMLElement | string][] = [
    ...Object.entries(tripsChange).map(([service, one]): [string, HTMLElement | string] => [
      `Trips by ${service}`,
      withRange(one, asChange),
    ]),
    ['Riders’ surplus, a day', withRange(surplusADay, asGain)],
    ['Fees raised, a day', withRange(feesADay, estimate)],
  ];
  if (totalTripsChange) rows.unshift(['All trips', withRange(totalTripsChange, asChange)]);
  if (elasticity)
    rows.push(['Trips over prices: the market’s elasticity', withRange(elasticity, (value) => fixed(value, 2))]);
  const affected = zones
    .flatMap(({ name, scenario }) => (scenario && scenario.tripsADay > 0 ? [{ name, ...scenario }] : []))
    .sort((a, b) => Math.abs(b.surplusADay) - Math.abs(a.surplusADay));
  return section(
    'scenario',
    'Your scenario',
    element(
      'p',
      `With ${said.join(', and ')}. Riders change service or do not ride, but keep their times and destinations. Drivers do not respond: no other fare or wait changes. ${nestingText(welfare)}`,
    ),
    table(rows, [
      { heading: 'Change in', cell: ([label]) => label },
      { heading: 'With 95% intervals', numeric: true, cell: ([, cell]) => cell },
    ]),
    blocks.length > 0 && element('h3', 'By time block'),
    blocks.length > 0 &&
      scrolling(
        'The scenario by time block',
        table(blocks, [
          { heading: 'Block', cell: ([name]) => name },
          { heading: 'Trips', numeric: true, cell: ([, one]) => withRange(one.tripsChange, asChange) },
          { heading: 'Fees, on the mean day', numeric: true, cell: ([, one]) => withRange(one.feesADay, estimate) },
        ]),
      ),
    affected.length > 0 && element('h3', 'By pick-up zone'),
    affected.length > ZONES_LISTED &&
      element('p', `These are the ${ZONES_LISTED} whose riders are most affected. zones.csv has them all.`),
    affected.length > 0 &&
      scrolling(
        'The scenario by zone',
        table(affected.slice(0, ZONES_LISTED), [
          { heading: 'Zone', cell: ({ name }) => name },
          { heading: 'Trips a day now', numeric: true, cell: ({ tripsADay }) => estimate(tripsADay) },
          { heading: 'Change', numeric: true, cell: (zone) => ifKnown(zone.tripsChange, asChange) },
          { heading: 'Fees a day', numeric: true, cell: (zone) => estimate(zone.feesADay) },
        ]),
      ),
  );
}
