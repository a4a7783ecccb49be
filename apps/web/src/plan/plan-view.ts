import type { PlanReport } from '@modeshare/contracts';
import { calibrationSections } from '../calibrate/calibration-sections.js';
import { mapPanel } from '../map/map-panel.js';
import { warningsPointer, type View } from '../page.js';
import { element } from '../parts/element.js';
import { figureList } from '../parts/figures.js';
import { assumptionsSection, borrowedCaveat } from './assumptions.js';
import { corridorsSection } from './corridors.js';
import { boundSection, driversSection, gainSection, tripsSection } from './findings.js';
import { answer, headlineFigures } from './headline.js';

/** Lanes that were chosen by `plan`, or given to `evaluate`. */
export function planView(plan: PlanReport, warnings: string[]): View {
  const { figures, limits, assumptions } = plan;
  const { cyclists, drivers } = answer(figures, limits);
  const map = mapPanel(plan);
  const headline = element(
    'div.answer',
    element('h1', cyclists),
    element('p.lead', drivers),
    figureList(headlineFigures(figures, limits)),
    borrowedCaveat(assumptions),
    warningsPointer(warnings),
  );
  return {
    title: limits ? 'Bike lane plan' : 'Effects of the given bike lanes',
    opening: element('div.beside-map', headline, map.element, corridorsSection(plan, map)),
    findings: [
      ...(figures.lengthKm > 0 ? [gainSection(figures), driversSection(figures, limits)] : []),
      ...(limits ? [boundSection(figures, limits)] : []),
      tripsSection(figures),
      ...(plan.calibration ? calibrationSections(plan.calibration) : []),
    ],
    appendices: [assumptionsSection(assumptions)],
    onShown: map.start,
  };
}
