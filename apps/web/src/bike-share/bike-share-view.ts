import type { BikeShareFigures, BikeShareReport, HeadlineFigures } from '@modeshare/contracts';
import { warningsPointer, type View } from '../page.js';
import { element, link } from '../parts/element.js';
import { figureList, type Figure } from '../parts/figures.js';
import { estimate, percent, plural, range, signed } from '../parts/numbers.js';
import { assumptionsSection } from '../plan/assumptions.js';
import { estimatesSection, historySection, rangeSection, robustnessSection } from './evidence.js';
import { changesSection, hoursSection, sitesSection, stationsSection, walkingSection } from './findings.js';
import { fullDocksSection, movesSection } from './operations.js';
import { stationMap } from './station-map.js';

/** The range over assumptions, where there is one. */
const spanOf = (effect: HeadlineFigures): { lower: number; upper: number } => effect.range ?? effect;

export function bikeShareView(report: BikeShareReport, warnings: string[]): View {
  const { figures } = report;
  const { history, effects } = figures;
  const hasStockOuts = history.availability < 1;
  const map = stationMap(report);
  const headline = element(
    'div.answer',
    element(
      'h1',
      hasStockOuts
        ? `Empty stations cost ${range(spanOf(effects.lostADay), estimate)} trips a day, beside the ${estimate(history.tripsADay)} that are made.`
        : `The system has ${estimate(history.tripsADay)} trips a day. Its data show no stock-outs.`,
    ),
    hasStockOuts && element('p.lead', comparison(figures)),
    figureList(headlineFigures(figures)),
    borrowedCaveat(figures),
    warningsPointer(warnings),
  );
  return {
    title: 'Bike-share',
    opening: element('div.beside-map', headline, map.element, sitesSection(figures)),
    findings: [
      changesSection(figures),
      stationsSection(figures),
      movesSection(figures),
      fullDocksSection(figures),
      hoursSection(figures),
      walkingSection(figures),
      rangeSection(figures),
      estimatesSection(figures),
      robustnessSection(figures),
      historySection(figures),
    ].filter((section) => section !== false),
    appendices: [assumptionsSection(figures.assumptions)],
    onShown: map.start,
  };
}

function comparison({
  history,
  effects: { moreStations, availabilityTotal, availabilityNet },
}: BikeShareFigures): string {
  if (history.isShort)
    return `${plural(history.days, 'day')} of history are too few to say whether more stations or more availability would bring more trips.`;
  const both = [availabilityTotal, availabilityNet].map(spanOf);
  const verdict = both.every(({ lower }) => lower > spanOf(moreStations).upper)
    ? '10% more availability would bring more trips than 10% more stations.'
    : both.every(({ upper }) => upper < spanOf(moreStations).lower)
      ? '10% more stations would bring more trips than 10% more availability.'
      : 'The data do not say whether 10% more stations or 10% more availability would bring more trips.';
  const net =
    availabilityNet.estimate < availabilityTotal.lower
      ? ` Less the trips now made from a station’s last few bikes, availability would bring ${percent(availabilityNet.estimate)} (${range(spanOf(availabilityNet), percent)}).`
      : '';
  return `${verdict}${net} What each would cost is not in the model.`;
}

function headlineFigures({ history, effects }: BikeShareFigures): Figure[] {
  const gain = (label: string, effect: HeadlineFigures, more = ''): Figure => ({
    label,
    value: signed(percent(effect.estimate)),
    detail: range(spanOf(effect), percent) + more,
  });
  const stations = gain('Trips from 10% more stations', effects.moreStations);
  if (history.availability === 1) return [stations];
  return [
    {
      label: 'Trips lost a day',
      value: estimate(effects.lostADay.estimate),
      detail: `95% interval ${range(effects.lostADay, estimate)}`,
    },
    stations,
    gain(
      'Trips from 10% more availability',
      effects.availabilityTotal,
      `; ${percent(effects.availabilityShortTerm.estimate)} at once`,
    ),
    {
      label: 'Go to another station',
      value: percent(effects.substitution.estimate),
      detail: `${range(spanOf(effects.substitution), percent)}, of those who find theirs empty`,
    },
  ];
}

function borrowedCaveat({ coefficients }: BikeShareFigures): HTMLElement | false {
  const isBorrowed = (prefix: string): boolean =>
    Object.entries(coefficients).some(([name, { source }]) => name.startsWith(prefix) && source === 'borrowed');
  const what = [
    isBorrowed('walk.') && 'the cost of walking',
    isBorrowed('share.availability') && 'the long-term effect of availability',
  ].filter(Boolean);
  return (
    what.length > 0 &&
    element(
      'p.caveat',
      element('strong', 'Borrowed from Paris. '),
      `These data do not pin down ${what.join(', or ')}. The `,
      link('#estimates', 'estimates'),
      ' say which figures are the city’s own.',
    )
  );
}
