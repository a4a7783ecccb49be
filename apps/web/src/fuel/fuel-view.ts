import type { FuelFigures, FuelReport, HeadlineFigures } from '@modeshare/contracts';
import { warningsPointer, type View } from '../page.js';
import { element } from '../parts/element.js';
import { figureList, type Figure } from '../parts/figures.js';
import { percent, range, signed } from '../parts/numbers.js';
import { assumptionsSection } from '../plan/assumptions.js';
import { lagsSection, ofTenthRise } from './distributed-lags.js';
import { chosenModel, elasticitiesSection, marketsSection, modelsSection } from './dynamic.js';
import { dataSection, labelOf, reducedSection } from './reduced-form.js';
import { MODES, scenarioSection } from './scenario.js';

const SECTIONS = [
  scenarioSection,
  elasticitiesSection,
  lagsSection,
  reducedSection,
  modelsSection,
  marketsSection,
  dataSection,
];

const ofTenth = (elasticity: number): string => signed(percent(ofTenthRise(elasticity)));
const figureOf = (label: string, one: HeadlineFigures): Figure => ({
  label,
  value: ofTenth(one.estimate),
  detail: `${one.range ? `Range ${range(one.range, ofTenth)}; ` : ''}95% interval ${range(one, ofTenth)}`,
});

export function fuelView(report: FuelReport, warnings: string[]): View {
  const figures = report.figures.method ? report.figures : ofFirstRelease(report.figures);
  return {
    title: 'Fuel prices',
    opening: element('div.answer.alone', ...(headline(figures) ?? withinTheMonth(figures)), warningsPointer(warnings)),
    findings: SECTIONS.map((section) => section(figures)).filter((section) => section !== false),
    appendices: figures.assumptions.length > 0 ? [assumptionsSection(figures.assumptions)] : [],
  };
}

/** Release 0.1.0 had only the paper's method, and took its headline from the dynamic model. */
function ofFirstRelease(figures: FuelFigures): FuelFigures {
  const fuel = chosenModel(figures)?.elasticities.fuel;
  const elasticity = fuel && {
    source: 'dynamic' as const,
    car: { shortRun: fuel.shortRun.car, longRun: fuel.longRun.car },
    transit: { shortRun: fuel.shortRun.transit, longRun: fuel.longRun.transit },
  };
  return { ...figures, method: 'paper', distributedLags: {}, elasticity };
}

function headline(figures: FuelFigures): HTMLElement[] | undefined {
  const modes = (['transit', 'car'] as const).flatMap((mode) => {
    const own = figures.elasticity?.[mode];
    return own ? { name: MODES[mode], ...own } : [];
  });
  if (modes.length === 0) return undefined;
  const [{ name, shortRun, longRun }] = modes;
  const model = chosenModel(figures);
  const over = [...new Set(modes.flatMap((own) => own.shortRun.range?.over ?? []))];
  const isUnstable = !model && Object.values(figures.distributedLags).some((own) => own?.stability?.isStable === false);
  return [
    element(
      'h1',
      `If fuel cost 10% more for good, ${name.toLowerCase()} would change by ${ofTenth(shortRun.estimate)} at once${longRun ? `, and ${ofTenth(longRun.estimate)} in the long run` : ''}.`,
    ),
    element(
      'p.lead',
      model
        ? `That is by the ${model.model} model, whose form, price process and discount factor are Modeshare’s choices. `
        : 'That is by distributed lags of the price, with a trend. ',
      isUnstable && element('strong', 'The response has not been stable over time. '),
      over.length > 0 && `Each range also takes in ${over.join('; ')}.`,
    ),
    figureList(
      modes.flatMap((own) => [
        figureOf(`${own.name}, at once`, own.shortRun),
        ...(own.longRun ? [figureOf(`${own.name}, long run`, own.longRun)] : []),
      ]),
    ),
  ];
}

/** For counts that are too few for lags. */
function withinTheMonth(figures: FuelFigures): HTMLElement[] {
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
        'These are responses within the month. This run has no estimate of the long run.',
    ),
    figureList(
      (firsts.length > 1 ? firsts : fitted).slice(0, 4).map((one) => figureOf(labelOf(one.series), one.fits[0])),
    ),
  ];
}
