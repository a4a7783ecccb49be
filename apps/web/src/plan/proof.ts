import type { PlanLimits, PlanOutline, PlanReport, ProgramFigures } from '@modeshare/contracts';
import type { MapPanel } from '../map/map-panel.js';
import { element } from '../parts/element.js';
import { scrolling } from '../parts/estimates.js';
import { estimate, fixed, percent, scientific } from '../parts/numbers.js';
import { section } from '../parts/section.js';
import { table } from '../parts/table.js';
import { hasCap, inCurrency, inWords } from './limits.js';
import { mapButton, outlineColumns } from './outlines.js';

const METHODS = {
  'fixed-time': ['Ignore the drivers', 'The most cyclists if driving times stayed as they are'],
  greedy: ['One route at a time', 'The best routes for their length, passing over those that slow cars most'],
  demand: ['Follow today’s cyclists', 'The routes that most people cycle now'],
  potential: ['Follow cycling potential', 'The busiest corridors by the Propensity to Cycle Tool’s Go Dutch potential'],
  geometric: ['Join up the centres', 'A network grown between centres by a greedy triangulation'],
};

export function proofSection(report: PlanReport, map: MapPanel): HTMLElement | false {
  const { frontier: [point] = [], limits } = report;
  if (!limits || !point?.plan) return false;
  const { benchmarks, practices = [] } = point;
  const isForBenefit = limits.objective === 'net-benefit';
  const ofValue = {
    heading: 'Net present value',
    numeric: true,
    cell: ({ plan }: (typeof rows)[number]) => inCurrency(plan.netPresentValue ?? NaN, report.appraisal?.currency),
  };
  const rows: { words: string[]; plan: PlanOutline; keepsLimits: boolean }[] = [
    { words: ['This plan'], plan: point.plan, keepsLimits: true },
    ...[...benchmarks, ...practices].map((plan) => ({
      words: METHODS[plan.method],
      plan,
      keepsLimits: plan.keepsLimits,
    })),
  ];
  return section(
    'bound',
    'Why these streets',
    element(
      'p',
      `Three simpler ways to spend the same budget, ${practices.length > 0 ? 'and two ways in which cities choose, ' : ''}`,
      `each judged by the same model. A plan must keep ${inWords(limits)}.`,
      isForBenefit && ' This plan was chosen for its net present value, and the others for their cyclists.',
      practices.length > 0 &&
        hasUnseenJourneys(report) &&
        ' All gains are measured on journeys that the search did not see.',
    ),
    scrolling(
      'Simpler methods',
      table(rows, [
        {
          heading: 'Method',
          cell: ({ words: [name, aside] }) =>
            element('span', element('strong', name), aside && element('span.aside', aside)),
        },
        ...outlineColumns(({ plan }: (typeof rows)[number]) => plan, limits),
        ...(isForBenefit ? [ofValue] : []),
        {
          heading: 'Within limits',
          numeric: true,
          cell: ({ keepsLimits }) => (keepsLimits ? 'Yes' : element('span.borrowed', 'No')),
        },
        {
          heading: 'See',
          numeric: true,
          onScreen: true,
          cell: ({ words: [name], plan }) => plan !== point.plan && mapButton(map, name, plan),
        },
      ]),
    ),
    element('h3', 'Could any plan do better?'),
    ...boundWords(report, limits).map((words) => element('p', words)),
  );
}

/** The search for routes draws its own journeys between other points of each zone, which a zone of one point does not have. */
function hasUnseenJourneys({ assumptions, zones }: PlanReport): boolean {
  const points = assumptions.find(({ name }) => name === 'pointsPerZone');
  return points?.value !== 1 && zones.some(({ rings }) => rings.length > 0);
}

function boundWords(report: PlanReport, limits: PlanLimits): string[] {
  if (report.routes) {
    return [
      `In this model, no ${limits.hasProjects ? 'choice of these projects' : 'plan'} can have more than about ${estimate(limits.upperBound)} cyclists. That ceiling is proved, but it ignores the budget, so it is very loose and says little of how near this plan is to the best.`,
    ];
  }
  const loose = hasCap(limits)
    ? ', but it counts lanes that the cap would rule out, so it is high when the cap is tight'
    : '';
  return [
    ceiling(limits, report.figures.after.cyclists),
    `The ceiling is proved${loose}. The best plan lies somewhere between this one and the ceiling, and may be this one.`,
  ];
}

function ceiling({ hasProjects, upperBound, certifiedGap, certifiedGapOnGain }: PlanLimits, cyclists: number): string {
  const onGain =
    certifiedGapOnGain === undefined ? '' : `, or ${percent(certifiedGapOnGain)} more if only new cyclists are counted`;
  const gap =
    certifiedGap < 0.0005
      ? 'This plan reaches that ceiling.'
      : `That is ${percent(certifiedGap)} more than this plan’s ${estimate(cyclists)}${onGain}.`;
  return `In this model, no ${hasProjects ? 'choice of these projects' : 'plan on main roads'} within those limits can have more than about ${estimate(upperBound)} cyclists. ${cyclists >= 0.5 ? gap : ''}`;
}

export function programSection({
  pieces,
  seconds,
  isOptimal,
  objective,
  dualBound,
  theoremBound,
  errors,
}: ProgramFigures): HTMLElement {
  const found = Number.isFinite(objective)
    ? `Its plan has ${estimate(objective)} cyclists in the linearised model`
    : 'It found no plan that keeps the limits';
  const proved = isOptimal
    ? ', and is the best there.'
    : Number.isFinite(dualBound)
      ? `, where none can have more than ${estimate(dualBound)}.`
      : ', and it had no bound yet.';
  return section(
    'program',
    'The paper’s program',
    element('p', `HiGHS worked for ${fixed(seconds)}\u00a0s, with ${pieces} pieces to each curve. ${found}${proved}`),
    element(
      'p',
      `By the paper’s Theorem 1, linearising can lose at most ${theoremBound < 1e6 ? estimate(theoremBound) : scientific(theoremBound)} cyclists, where no cap binds. The errors that it makes in today’s travel are:`,
    ),
    table(errors, [
      { heading: 'Pieces', cell: (row) => String(row.pieces) },
      { heading: 'Cyclists', numeric: true, cell: ({ cyclists }) => percent(cyclists) },
      { heading: 'Drivers', numeric: true, cell: ({ drivers }) => percent(drivers) },
      { heading: 'A route’s time', numeric: true, cell: ({ minutes }) => percent(minutes) },
    ]),
  );
}
