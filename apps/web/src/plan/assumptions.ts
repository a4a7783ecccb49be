import type { AssumptionRow } from '@modeshare/contracts';
import { element, link } from '../parts/element.js';
import { rounded } from '../parts/estimates.js';
import { exact } from '../parts/numbers.js';
import { section } from '../parts/section.js';
import { table } from '../parts/table.js';

function isBorrowed({ source }: AssumptionRow): boolean {
  return source.startsWith('Borrowed');
}

export function borrowedCaveat(assumptions: AssumptionRow[]): HTMLElement | false {
  const sources = assumptions.filter(isBorrowed).map(({ source }) => source);
  const borrowed = sources.length;
  const places = new Set(sources.map((source) => /^Borrowed from ([^(.]+)/.exec(source)?.[1].trim() ?? 'elsewhere'));
  return (
    borrowed > 0 &&
    element(
      'p',
      element('strong', `Borrowed from ${new Intl.ListFormat('en-GB').format(places)}. `),
      `${borrowed} of the `,
      link('#assumptions', 'assumptions'),
      ` behind these figures ${borrowed === 1 ? 'was' : 'were'} measured there, not here. Read the figures as a guide to scale, not a forecast.`,
    )
  );
}

export function assumptionsSection(assumptions: AssumptionRow[]): HTMLElement {
  const list = table(assumptions, [
    { heading: 'Assumption', cell: ({ name, meaning }) => element('span', meaning, element('code.aside', name)) },
    {
      heading: 'Value',
      cell: ({ value, stdError, unit }) =>
        element(
          'span',
          stdError === undefined ? exact(value) : `${rounded(value, 3)} (standard error ${rounded(stdError, 2)})`,
          unit !== '' && element('span.aside', unit),
        ),
    },
    { heading: 'Source', cell: (row) => element(isBorrowed(row) ? 'span.borrowed' : 'span', row.source) },
  ]);
  return section(
    'assumptions',
    'Assumptions',
    element('p', 'To change one, run again with ', element('code', '--assume'), ' and the name given beneath it.'),
    list,
  );
}
