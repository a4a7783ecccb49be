import type { ValidatedSite, ValidationReport } from '@modeshare/contracts';
import { fitPlot, type Tolerance } from '../calibrate/fit-plot.js';
import { element } from '../parts/element.js';
import { scrolling } from '../parts/estimates.js';
import { fixed, plural, signed } from '../parts/numbers.js';
import { section } from '../parts/section.js';
import { table, type Column } from '../parts/table.js';
import { cycleCountsSection } from './cycle-counts.js';
import { errorMap, GEH_LIMIT } from './error-map.js';
import { journeyTimesSection } from './journey-times.js';
import { matrixSection } from './matrix-change.js';
import { passRateTables } from './pass-rates.js';
import { siteSeries } from './site-series.js';

const SITES_SHOWN = 20;

/** The roots of 2(M − C)² = GEH² (M + C). */
const GEH_BAND: Tolerance = {
  name: `GEH under ${GEH_LIMIT}`,
  around(count) {
    const shift = GEH_LIMIT ** 2 / 4;
    const spread = Math.sqrt(shift ** 2 + GEH_LIMIT ** 2 * count);
    return [Math.max(0, count + shift - spread), count + shift + spread];
  },
};

/** The model against counts and timed routes, and what fitting it did to the matrix. */
export function validationSections(validation: ValidationReport): HTMLElement[] {
  const { sites, cycleSites = [], routes, figures } = validation;
  return [
    ...(sites.length > 0 ? [flowsSection(validation), errorsSection(validation)] : []),
    ...(routes.length > 0 ? [journeyTimesSection(validation)] : []),
    ...(figures.matrix ? [matrixSection(figures.matrix)] : []),
    ...(figures.cycling ? [cycleCountsSection(figures.cycling, cycleSites)] : []),
  ];
}

function flowsSection({ figures, sites }: ValidationReport): HTMLElement {
  return section(
    'validation',
    'Validation against counts',
    element(
      'p',
      'A site passes if its GEH is under 5, or if it meets the flow criterion: within 100 vehicles an hour of a count ',
      'under 700, 15% of one up to 2,700, and 400 of one above. Guidance (TAG unit M3.1) asks that over 85% pass. ',
      figures.traffic === 'assumed'
        ? 'The model was not fitted to any count, so these sites test the traffic that was assumed.'
        : 'A matrix can be fitted to almost any counts, so only sites that were left out say whether the model is good.',
    ),
    ...passRateTables(figures),
    fitPlot(siteSeries(sites), 'vehicles an hour', GEH_BAND),
  );
}

function criteriaCell({ geh, meetsFlowCriterion }: ValidatedSite): HTMLElement {
  if (geh < GEH_LIMIT) return element('span.met', meetsFlowCriterion ? '✓ Both' : '✓ GEH');
  return meetsFlowCriterion ? element('span.met', '✓ Flow') : element('span.missed', '✗ Neither');
}

function nameCell({ name, site, kind, use }: ValidatedSite): HTMLElement {
  const details = [
    name !== '' && name !== site && site,
    kind === 'junction' && 'junction',
    use === 'check' && 'check site',
  ];
  return element('span', name || site, element('span.aside', details.filter(Boolean).join(', ')));
}

function errorsSection(validation: ValidationReport): HTMLElement {
  const { sites } = validation;
  const isCrossValidated = sites.some(({ crossValidated }) => crossValidated);
  const worst = sites.toSorted((a, b) => b.geh - a.geh).slice(0, SITES_SHOWN);
  const columns: Column<ValidatedSite>[] = [
    { heading: 'Site', cell: nameCell },
    { heading: 'Count', numeric: true, cell: ({ observed }) => fixed(observed) },
    { heading: 'Model', numeric: true, cell: ({ modelled }) => fixed(modelled) },
    {
      heading: 'Difference',
      numeric: true,
      cell: ({ observed, modelled }) => signed(fixed(Math.round(modelled) - Math.round(observed))),
    },
    { heading: 'GEH', numeric: true, cell: ({ geh }) => fixed(geh, 1) },
    { heading: 'Criteria met', numeric: true, cell: criteriaCell },
  ];
  if (isCrossValidated)
    columns.push({
      heading: 'Cross-validated GEH',
      numeric: true,
      cell: (row) => fixed(row.crossValidated?.geh ?? NaN, 1),
    });
  return section(
    'errors',
    'Errors by site',
    errorMap(validation),
    element(
      'p',
      sites.length > SITES_SHOWN
        ? `These ${SITES_SHOWN} of the ${plural(sites.length, 'site')} have the largest GEH; validation.csv has them all. `
        : 'The largest GEH comes first; validation.csv has the same sites. ',
      'Flows are vehicles in the peak hour, in all the directions that were counted.',
    ),
    scrolling('Sites', table(worst, columns)),
  );
}
