import type { CalibrateReport, CongestionFigures } from '@modeshare/contracts';
import { warningsPointer, type View } from '../page.js';
import { element } from '../parts/element.js';
import { figureList, type Figure } from '../parts/figures.js';
import { percent, plural } from '../parts/numbers.js';
import { assumptionsSection, borrowedCaveat } from '../plan/assumptions.js';
import { cycleCountFigures } from '../validation/cycle-counts.js';
import { passRateFigures } from '../validation/pass-rates.js';
import { validationSections } from '../validation/validation-sections.js';
import { calibrationSections } from './calibration-sections.js';

const OF_CONGESTION = { theta: 'how traffic slows its streets', scale: 'how congested it is overall', none: '' };

export function calibrateView(report: CalibrateReport, warnings: string[]): View {
  const { congestion, assumptions, validation } = report;
  const rates = validation ? passRateFigures(validation.figures) : [];
  const ofLanes = assumptions.some(({ name, stdError }) => name === 'choice.coverage' && stdError !== undefined);
  const ofRoutes = assumptions.some(({ name, stdError }) => name.startsWith('cycling.') && stdError !== undefined);
  const cycling = validation?.figures.cycling;
  const figures = [
    ...(rates.length === 0 && congestion ? fitFigures(congestion.figures) : rates),
    ...(cycling ? cycleCountFigures(cycling) : []),
  ];
  const measured = [
    OF_CONGESTION[congestion?.figures.identified ?? 'none'],
    ofLanes ? 'how people respond to lanes' : '',
    ofRoutes ? 'how cyclists choose their routes' : '',
  ].filter(Boolean);
  const opening = element(
    'div.answer.alone',
    element(
      'h1',
      measured.length > 0
        ? `The city’s data show ${measured.join(', and ')}.`
        : 'The city’s data do not show how traffic slows its streets, or how people respond to lanes.',
    ),
    figures.length > 0 && figureList(figures),
    validation?.figures.traffic === 'assumed' &&
      element(
        'p.caveat.traffic',
        element('strong', 'Motor traffic is assumed, not counted. '),
        'To fit it, give counts of vehicles.',
      ),
    borrowedCaveat(assumptions),
    warningsPointer(warnings),
  );
  return {
    title: 'Calibration',
    opening,
    findings: [...(validation ? validationSections(validation) : []), ...calibrationSections(report, validation)],
    appendices: [assumptionsSection(assumptions)],
  };
}

/** For a stored report that has no validation. */
function fitFigures({ counts, times, flowError, timeErrors }: CongestionFigures): Figure[] {
  const detail =
    times.heldOut > 0 ? `on ${plural(times.heldOut, 'held-out route')}` : `on ${plural(times.fitted, 'fitted route')}`;
  const ofTimes = timeErrors.filter(({ predictor }, row) => row === 0 || predictor === 'Free flow, scaled');
  return [
    ...(counts.matched > 0
      ? [{ label: 'Flow error', value: percent(flowError), detail: `on ${plural(counts.matched, 'count')}` }]
      : []),
    ...ofTimes.map(({ predictor, weighted }) => ({
      label: `Time error: ${predictor.toLowerCase()}`,
      value: percent(weighted),
      detail,
    })),
  ];
}
