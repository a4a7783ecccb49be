import type { FuelFigures, FuelReport, IntervalFigures } from '@modeshare/contracts';
import { warningsPointer, type View } from '../page.js';
import { element } from '../parts/element.js';
import { figureList, type Figure } from '../parts/figures.js';
import { percent, range, signed } from '../parts/numbers.js';
import { assumptionsSection } from '../plan/assumptions.js';
import { chosenModel, elasticitiesSection, marketsSection, modelsSection, scenarioSection } from './dynamic.js';
import { dataSection, labelOf, reducedSection } from './reduced-form.js';

/** What a rise of 10% does, given an elasticity. */
const ofTenth = (elasticity: number): string => signed(percent(1.1 ** elasticity - 1));
const figureOf = (label: string, one: IntervalFigures): Figure => ({
  label,
  value: ofTenth(one.estimate),
  detail: range(one, ofTenth),
});

export function fuelView({ figures }: FuelReport, warnings: string[]): View {
  const sections = [scenarioSection, elasticitiesSection, reducedSection, modelsSection, marketsSection, dataSection];
  return {
    title: 'Fuel prices',
    opening: element('div.answer.alone', ...headline(figures), warningsPointer(warnings)),
    findings: sections.map((section) => section(figures)).filter((section) => section !== false),
    appendices: figures.assumptions.length > 0 ? [assumptionsSection(figures.assumptions)] : [],
  };
}

function headline(figures: FuelFigures): HTMLElement[] {
  const model = chosenModel(figures);
  if (model) {
    const { shortRun, longRun } = model.elasticities.fuel;
    return [
      element(
        'h1',
        `If fuel cost 10% more for good, transit trips would change by ${ofTenth(shortRun.transit.estimate)} at once, and ${ofTenth(longRun.transit.estimate)} in the long run.`,
      ),
      element(
        'p.lead',
        `That is by the ${model.model} model, whose form, price process and discount factor are Modeshare’s choices. The ranges are 95% intervals.`,
      ),
      figureList([
        figureOf('Transit, first month', shortRun.transit),
        figureOf('Transit, long run', longRun.transit),
        figureOf('Driving, first month', shortRun.car),
        figureOf('Driving, long run', longRun.car),
      ]),
    ];
  }
  const fitted = figures.series
    .map((series) => ({ series, fits: series.regressions.flatMap(({ fit }) => fit ?? []) }))
    .filter(({ fits }) => fits.length > 0);
  const [{ series, fits }] = fitted;
  const estimates = fits.map(({ estimate }) => estimate);
  const firsts = fitted.filter((one, k) => fitted.findIndex((other) => other.series.panel === one.series.panel) === k);
  return [
    element('h1', `When fuel cost 10% more, ${labelOf(series)} changed by ${ofTenth(fits[0].estimate)}.`),
    element(
      'p.lead',
      `That allows for each unit and the time of year. Over all the specifications it runs from ${ofTenth(Math.min(...estimates))} to ${ofTenth(Math.max(...estimates))}. ` +
        'These are responses within the month: the long run needs the dynamic model. The ranges are 95% intervals.',
    ),
    figureList(
      (firsts.length > 1 ? firsts : fitted).slice(0, 4).map((one) => figureOf(labelOf(one.series), one.fits[0])),
    ),
  ];
}
