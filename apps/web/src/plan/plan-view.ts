import type { PlanReport } from '@modeshare/contracts';
import { calibrationSections } from '../calibrate/calibration-sections.js';
import { mapPanel } from '../map/map-panel.js';
import { warningsPointer, type View } from '../page.js';
import { element } from '../parts/element.js';
import { figureList } from '../parts/figures.js';
import { validationSections } from '../validation/validation-sections.js';
import { appraisalSections, valuesSection } from './appraisal.js';
import { assumptionsSection } from './assumptions.js';
import { beyondTodaySection } from './beyond-today.js';
import { busesSection } from './buses.js';
import { collisionsSection } from './collisions.js';
import { corridorsSection } from './corridors.js';
import { diversionSection } from './diversion.js';
import { driversSection, gainSection, treatmentsSection, tripsSection } from './findings.js';
import { doubtSection } from './doubt.js';
import { answer, headlineFigures } from './headline.js';
import { modeShiftSection } from './mode-shift.js';
import { phasesSection } from './phases.js';
import { programSection, proofSection } from './proof.js';
import { sheetsSection } from './route-sheets.js';
import { routesSection } from './routes.js';
import { baseWords, changesStreets, isOnlyLanes } from './scheme-words.js';
import { stressSection } from './stress.js';
import { comparisonSection, frontierExplorer, frontierSection } from './trade-offs.js';
import { trustList } from './trust.js';
import { trafficSection, whoGainsSection } from './who-gains.js';

/** Lanes that were chosen by `plan`, or given to `evaluate`. */
export function planView(plan: PlanReport, warnings: string[]): View {
  const { figures, limits, assumptions, validation, routes = [] } = plan;
  const hasRoutes = routes.length > 0;
  const treatments = !isOnlyLanes(figures) && treatmentsSection(plan);
  const { cyclists, drivers } = answer(plan);
  const map = mapPanel(plan);
  const tools = element('div.stack', frontierExplorer(plan, map));
  const headline = element(
    'div.answer',
    element('h1', cyclists),
    element('p.lead', drivers),
    plan.hasCommittedBase &&
      element(
        'p',
        element('strong', 'Judged against a committed base: '),
        'the city with the schemes that are already agreed, not as it is today.',
      ),
    figureList(headlineFigures(plan)),
    trustList(plan),
    warningsPointer(warnings),
  );
  return {
    title: plan.title ?? titleOf(plan),
    opening: element(
      'div.beside-map',
      headline,
      map.element,
      element(
        'div.stack',
        ...(hasRoutes
          ? [routesSection(plan, routes, map), tools]
          : [tools, treatments, (figures.lengthKm > 0 || limits) && corridorsSection(plan, map)]),
      ),
    ),
    findings: [
      ...(changesStreets(figures) ? appraisalSections(plan) : []),
      hasRoutes && sheetsSection(plan, routes),
      hasRoutes && treatments,
      comparisonSection(plan, map),
      proofSection(plan, map),
      frontierSection(plan, map),
      phasesSection(plan, map),
      ...(changesStreets(figures)
        ? [
            doubtSection(plan),
            whoGainsSection(plan),
            beyondTodaySection(plan),
            collisionsSection(plan),
            figures.stress && stressSection(plan, figures.stress),
            gainSection(plan),
            figures.modeShift && modeShiftSection(plan, figures.modeShift),
            driversSection(plan),
            plan.diversion && diversionSection(plan.diversion),
            plan.buses && busesSection(plan.buses, baseWords(plan)),
            trafficSection(plan),
          ]
        : []),
      plan.program && programSection(plan.program),
      tripsSection(plan),
      ...(validation ? validationSections(validation) : []),
      ...(plan.calibration ? calibrationSections(plan.calibration, validation) : []),
    ].flatMap((one) => one || []),
    appendices: [assumptionsSection(assumptions), ...(plan.appraisal ? [valuesSection(plan.appraisal)] : [])],
    onShown: map.start,
    lanes: { map, tools },
  };
}

function titleOf({ figures, limits, routes = [] }: PlanReport): string {
  if (limits) return routes.length > 0 ? 'Cycle network plan' : 'Bike lane plan';
  return `Effects of the given ${isOnlyLanes(figures) && changesStreets(figures) ? 'bike lanes' : 'scheme'}`;
}
