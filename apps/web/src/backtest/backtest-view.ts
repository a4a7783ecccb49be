import type { BacktestFigures, BacktestReport, LanesOpened } from '@modeshare/contracts';
import { warningsPointer, type View } from '../page.js';
import { element } from '../parts/element.js';
import { figureList, type Figure } from '../parts/figures.js';
import { estimate, fixed, kilometres, percent, range, signed } from '../parts/numbers.js';
import { assumptionsSection } from '../plan/assumptions.js';
import { validationSections } from '../validation/validation-sections.js';
import { changeMap } from './change-map.js';
import { errorsSection, placesSection, regressionSection, scatterSection } from './evidence.js';

const ANSWERS: Record<BacktestFigures['finding'], string> = {
  effect: 'cycling grew more where the lanes were forecast to help',
  'placebo-effect': 'cycling grew more where lanes were forecast to help, even those not yet built',
  'no-effect-found': 'no effect of the lanes can be told from growth in proportion',
  'opposite-effect': 'cycling grew less where the lanes were forecast to help',
};

export function backtestView(report: BacktestReport, warnings: string[]): View {
  const { figures, validation } = report;
  const map = changeMap(report);
  const answer = element(
    'div.answer',
    element('h1', `From ${figures.from} to ${figures.to}, ${ANSWERS[figures.finding]}.`),
    figureList(headlineFigures(figures)),
    element('p.lead', figures.verdict),
    warningsPointer(warnings),
  );
  return {
    title: figures.model === 'paper' ? 'Back-test of the paper’s model' : 'Back-test',
    opening: element('div.beside-map', answer, map.element),
    findings: [scatterSection(report), regressionSection(figures), errorsSection(figures)],
    appendices: [
      placesSection(report),
      ...(validation ? validationSections(validation) : []),
      assumptionsSection(figures.assumptions),
    ],
    onShown: map.start,
  };
}

function headlineFigures({ from, to, observed, forecast, placebo, lanes, coefficients }: BacktestFigures): Figure[] {
  const { before, after, shareBefore, shareAfter } = observed;
  const ofLanes = (label: string, { growth }: typeof forecast, { modelledKm, lengthKm }: LanesOpened): Figure => ({
    label,
    value: signed(percent(growth)),
    detail: `${kilometres(modelledKm)} modelled, of ${kilometres(lengthKm)}`,
  });
  return [
    {
      label: 'Observed, from all causes',
      value: signed(percent(observed.growth)),
      detail:
        shareBefore && shareAfter
          ? `at each zone’s commuters of ${from}; in all, ${percent(shareBefore)} to ${percent(shareAfter)} cycled`
          : `${estimate(before)} to ${estimate(after)} cyclists`,
    },
    ofLanes(`Forecast, from lanes of ${from} to ${to - 1}`, forecast, lanes.forecast),
    {
      label: 'Observed for each one forecast',
      value: fixed(coefficients.forecast.estimate, 1),
      detail: range(coefficients.forecast, (value) => fixed(value, 1)),
    },
    ...(placebo ? [ofLanes(`Placebo, from lanes after ${to}`, placebo, lanes.placebo)] : []),
  ];
}
