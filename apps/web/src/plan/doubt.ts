import type { Check, Draws, PlanReport } from '@modeshare/contracts';
import { element, link, type Child } from '../parts/element.js';
import { scrolling } from '../parts/estimates.js';
import { estimate, percent, plural, range } from '../parts/numbers.js';
import { section } from '../parts/section.js';
import { table } from '../parts/table.js';
import { hasCap } from './limits.js';
import { gained, slowed } from './outlines.js';
import { certainty } from './route-words.js';

/** A corridor is a safe bet if this share of it is chosen, on average. */
const SAFE = 0.8;

const KINDS: Record<Check['kind'], string> = {
  congestion: 'A range, not an interval: the borrowed figure has no error',
  instruments: 'Other estimates of how people respond',
  behaviour: '',
};

/** For the first screen. */
export function doubtLine({ uncertainty, robustness: checks = [] }: PlanReport): HTMLElement | false {
  const gains = checks.map(({ newCyclists }) => newCyclists);
  const broken = checks.filter(({ keepsCaps }) => keepsCaps === false).length;
  return (
    uncertainty !== undefined &&
    element(
      'p',
      link('#doubt', 'How sure?'),
      ` The gain may be from ${range(uncertainty.newCyclists, estimate)} (a ${percent(uncertainty.level)} interval)`,
      checks.length > 0
        ? `; other tests give ${range({ lower: Math.min(...gains), upper: Math.max(...gains) }, estimate)}.`
        : '.',
      uncertainty.chanceOverCap !== undefined &&
        ` The cap is broken in ${percent(uncertainty.chanceOverCap)} of the draws`,
      uncertainty.chanceOverCap !== undefined &&
        (checks.length > 0 ? `, and ${broken} of those ${checks.length} tests.` : '.'),
    )
  );
}

export function doubtSection(plan: PlanReport): HTMLElement {
  const { uncertainty, robustness: checks } = plan;
  return section(
    'doubt',
    'How sure this is',
    !uncertainty &&
      !checks &&
      element(
        'p',
        'These figures take every assumption as right. To test them, run again with ',
        element('code', '--robustness'),
        '.',
      ),
    ...(uncertainty ? drawsView(uncertainty, plan) : []),
    ...(checks ? checksView(checks, plan) : []),
  );
}

function drawsView(
  { draws, drawn, level, newCyclists, worstDelay, chanceOverCap, chosen }: Draws,
  { corridors, routes, figures }: PlanReport,
): Child[] {
  const rows = [
    {
      label: 'More cyclists',
      own: figures.after.cyclists - figures.before.cyclists,
      spread: newCyclists,
      write: gained,
    },
    { label: 'Worst delay', own: figures.worstDelay, spread: worstDelay, write: slowed },
  ];
  const safe = corridors.filter((_, c) => (chosen?.[c] ?? 0) >= SAFE);
  return [
    element(
      'p',
      `The same scheme under ${plural(draws, 'draw')} of ${new Intl.ListFormat('en-GB').format(drawn)}. `,
      draws < 100 && 'With so few, the ends of the ranges are rough.',
    ),
    table(rows, [
      { heading: 'Figure', cell: ({ label }) => label },
      { heading: 'As planned', numeric: true, cell: ({ own, write }) => write(own) },
      { heading: `${percent(level)} interval`, numeric: true, cell: ({ spread, write }) => range(spread, write) },
    ]),
    chanceOverCap !== undefined &&
      element(
        'p',
        `The cap is broken in ${percent(chanceOverCap)} of the draws. `,
        chanceOverCap > 0.1 &&
          'A plan uses all the delay that it is allowed, so for a margin, plan with a tighter cap.',
      ),
    chosen && routes && element('p', 'A plan was also chosen anew under each draw. ', certainty(routes)),
    chosen &&
      !routes &&
      element(
        'p',
        element('strong', 'Safe bets. '),
        `A plan was also chosen anew under each draw. ${safe.length} of the ${plural(corridors.length, 'corridor')} came back in ${percent(SAFE)} or more`,
        safe.length > 0 ? `: ${safe.map(({ number, name }) => `${name} (${number})`).join('; ')}.` : '.',
      ),
  ];
}

function checksView(checks: Check[], { figures, limits }: PlanReport): Child[] {
  const own: Check = {
    kind: 'behaviour',
    name: 'As planned',
    newCyclists: figures.after.cyclists - figures.before.cyclists,
    worstDelay: figures.worstDelay,
    keepsCaps: true,
  };
  const aside = ({ kind, replanned }: Check): string =>
    replanned
      ? `A plan made for these would keep ${percent(replanned.keptShare)} of this one, and bring ${gained(replanned.newCyclists)}`
      : KINDS[kind];
  return [
    element('h3', 'If the model is wrong in other ways'),
    scrolling(
      'Checks',
      table(
        [own, ...checks],
        [
          {
            heading: 'The same scheme, with',
            cell: (check) => element('span', check.name, element('span.aside', aside(check))),
          },
          { heading: 'More cyclists', numeric: true, cell: ({ newCyclists }) => gained(newCyclists) },
          { heading: 'Worst delay', numeric: true, cell: ({ worstDelay }) => slowed(worstDelay) },
          ...(hasCap(limits)
            ? [
                {
                  heading: 'Within the cap',
                  numeric: true,
                  cell: ({ keepsCaps }: Check) => (keepsCaps ? 'Yes' : element('span.borrowed', 'No')),
                },
              ]
            : []),
        ],
      ),
    ),
  ];
}
