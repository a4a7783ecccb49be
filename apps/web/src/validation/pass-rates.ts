import type { CountFit, TimeFit, ValidationFigures } from '@modeshare/contracts';
import { GUIDANCE, meetsGuidance } from '@modeshare/figures';
import { element, link, type Child } from '../parts/element.js';
import { scrolling } from '../parts/estimates.js';
import type { Figure } from '../parts/figures.js';
import { fixed, percent, plural } from '../parts/numbers.js';
import { table } from '../parts/table.js';

/** A rate near the guidance gets a decimal, so that it never reads as 85% and passes. */
export function passRate(share: number): string {
  return Math.abs(share - GUIDANCE) < 0.01 ? `${fixed(100 * share, 1)}%` : percent(share);
}

export function passCell({ passing }: CountFit | TimeFit): HTMLElement {
  return element(
    'span',
    element('strong', passRate(passing)),
    element(
      meetsGuidance(passing) ? 'span.aside.met' : 'span.aside.missed',
      meetsGuidance(passing) ? '✓ Meets' : '✗ Short',
    ),
  );
}

export interface FitRow<Fit> {
  label: string;
  meaning: string;
  fit?: Fit;
}

/** The rows that have something to show. */
export function withFits<Fit>(rows: FitRow<Fit>[]): Required<FitRow<Fit>>[] {
  return rows.flatMap(({ fit, ...row }) => (fit ? [{ ...row, fit }] : []));
}

export const rowName = ({ label, meaning }: FitRow<unknown>): HTMLElement =>
  element('span', label, element('span.aside', meaning));

const BY_DIRECTION = {
  heading: 'Pass by direction',
  numeric: true,
  cell: ({ fit }: Required<FitRow<CountFit>>): string => passRate(fit.passingByDirection ?? fit.passing),
};

function ratesTable(heading: string, all: FitRow<CountFit>[]): Child[] {
  const rows = withFits(all);
  if (rows.length === 0) return [];
  const rates = table(rows, [
    { heading: 'Flows', cell: rowName },
    { heading: 'Pass', numeric: true, cell: ({ fit }) => passCell(fit) },
    ...(rows.some(({ fit }) => fit.passingByDirection !== undefined) ? [BY_DIRECTION] : []),
    { heading: 'GEH under\u00a05', numeric: true, cell: ({ fit }) => passRate(fit.gehUnder5) },
    { heading: 'Flow criterion', numeric: true, cell: ({ fit }) => passRate(fit.withinFlowCriterion) },
    { heading: 'Median GEH', numeric: true, cell: ({ fit }) => fixed(fit.medianGeh, 1) },
    { heading: 'Model ÷ count', numeric: true, cell: ({ fit }) => fixed(fit.totalRatio, 2) },
    { heading: 'Sites', numeric: true, cell: ({ fit }) => fixed(fit.sites) },
  ]);
  rates.classList.add('rates');
  return [element('h3', heading), scrolling(heading, rates)];
}

/** Sites that the model saw are kept apart from those that test it. */
export function passRateTables({ prior, fitted, crossValidated, checked }: ValidationFigures): Child[] {
  return [
    ...ratesTable('Calibration: sites that the model was fitted to', [
      { label: 'Before fitting', meaning: 'With the prior matrix', fit: prior },
      { label: 'Fitted', meaning: 'After matrix estimation', fit: fitted },
    ]),
    ...ratesTable('Validation: sites that the fit never saw', [
      { label: 'Cross-validated', meaning: 'Each left out of its fit', fit: crossValidated },
      { label: 'Check sites', meaning: 'Kept out of every fit', fit: checked },
    ]),
  ];
}

/** For the first screen, the independent tests first. */
export function passRateFigures(figures: ValidationFigures): Figure[] {
  const rates: [string, CountFit | TimeFit | undefined][] = [
    ['Check sites that pass', figures.checked],
    ['Cross-validated sites that pass', figures.crossValidated],
    ['Fitted sites that pass', figures.fitted],
    ['Held-out routes that pass', figures.heldOutTimes],
    ['Fitted routes that pass', figures.fittedTimes],
  ];
  return rates.flatMap(([label, fit]) => {
    if (!fit) return [];
    const number = 'sites' in fit ? plural(fit.sites, 'site') : plural(fit.routes, 'route');
    const detail = `of ${number}; ${meetsGuidance(fit.passing) ? 'meets' : 'short of'} guidance (over 85%)`;
    return [{ label, value: passRate(fit.passing), detail, used: fit.passing }];
  });
}

/** What a plan's delays rest on, to follow the sentence that gives them. */
export function trafficCaveat({ traffic, checked, crossValidated }: ValidationFigures): HTMLElement {
  const test = checked ?? crossValidated;
  const sites = test && plural(test.sites, checked ? 'check site' : 'left-out site');
  const result = test && `${passRate(test.passing)} of ${sites} pass`;
  if (traffic === 'assumed') {
    return element(
      'p.traffic',
      element('strong', 'Traffic is assumed, not counted, '),
      'so these delays are only a guide.',
      ...(result ? [' ', link('#validation', result), '.'] : []),
    );
  }
  return element(
    'p.traffic',
    'Traffic is fitted to counts',
    ...(result
      ? [': ', link('#validation', result), '; guidance asks for over 85%.']
      : [', but ', link('#validation', 'no site was left out'), ' to test it.']),
  );
}
