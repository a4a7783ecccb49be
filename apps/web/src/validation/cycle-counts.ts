import type { CycleCountFit, CycleValidation, ValidatedSite } from '@modeshare/contracts';
import { fitPlot, type Tolerance } from '../calibrate/fit-plot.js';
import { element } from '../parts/element.js';
import { scrolling } from '../parts/estimates.js';
import type { Figure } from '../parts/figures.js';
import { fixed, percent, plural, significant } from '../parts/numbers.js';
import { section } from '../parts/section.js';
import { table } from '../parts/table.js';
import { rowName, withFits, type FitRow } from './pass-rates.js';
import { siteSeries } from './site-series.js';

const FACTOR_OF_TWO: Tolerance = { name: 'Within a factor of 2', around: (count) => [count / 2, 2 * count] };

export function cycleCountsSection(figures: CycleValidation, sites: ValidatedSite[]): HTMLElement {
  const { prior, fitted, crossValidated, paper, checked, expansionFactor } = figures;
  const rows: FitRow<CycleCountFit>[] = [
    { label: 'Before fitting', meaning: 'With the published weights', fit: prior },
    { label: 'Fitted', meaning: 'Sites that the fit saw', fit: fitted },
    { label: 'Cross-validated', meaning: 'Each left out of its fit', fit: crossValidated },
    { label: 'The paper’s model', meaning: 'One route a journey, cross-validated', fit: paper },
    { label: 'Check sites', meaning: 'Kept out of every fit', fit: checked },
  ];
  const fits = table(withFits(rows), [
    { heading: 'Cyclists', cell: rowName },
    { heading: 'Rank correlation', numeric: true, cell: ({ fit }) => fixed(fit.rankCorrelation ?? NaN, 2) },
    { heading: 'Median factor', numeric: true, cell: ({ fit }) => fixed(fit.medianFactor, 2) },
    { heading: 'GEH under\u00a05', numeric: true, cell: ({ fit }) => percent(fit.gehUnder5) },
    { heading: 'Sites', numeric: true, cell: ({ fit }) => fixed(fit.sites) },
  ]);
  fits.classList.add('rates');
  return section(
    'cycle-counts',
    'Validation against cycle counts',
    element(
      'p',
      'The rank correlation is 1 if the model puts the sites in the order of their counts, and 0 if it does no better than ',
      'chance. Half of the sites are missed by less than the median factor. A GEH under 5 is easy to meet where few cycle. ',
      'Only sites that a fit never saw say whether the model is good.',
    ),
    scrolling('Cycle counts', fits),
    element(
      'p',
      element('strong', `The expansion factor is ${significant(expansionFactor, 2)}. `),
      'Modelled cyclists are multiplied by it to compare them with counts of the peak hour, since the trip file has neither ',
      'every trip nor only that hour’s. No other figure in this report is expanded.',
    ),
    fitPlot(siteSeries(sites), 'cyclists an hour', FACTOR_OF_TWO, 'log'),
    element(
      'p.aside',
      'Both scales are logarithmic, and values under 1 are drawn at 1. validation.csv has every site.',
    ),
  );
}

/** For the first screen: the most independent test that there is. */
export function cycleCountFigures({ checked, crossValidated, fitted }: CycleValidation): Figure[] {
  const fit = checked ?? crossValidated ?? fitted;
  if (!fit) return [];
  const sites = plural(fit.sites, checked ? 'check site' : crossValidated ? 'left-out site' : 'fitted site');
  return [
    { label: 'Cycle counts: rank correlation', value: fixed(fit.rankCorrelation ?? NaN, 2), detail: `on ${sites}` },
    { label: 'Cycle counts: median factor', value: fixed(fit.medianFactor, 2), detail: 'half are missed by less' },
  ];
}
