import type { HeadlineFigures, RideHailFigures, RideHailReport } from '@modeshare/contracts';
import { warningsPointer, type View } from '../page.js';
import { element, link } from '../parts/element.js';
import { figureList, type Figure } from '../parts/figures.js';
import { estimate, fixed, money, percent, plural, range } from '../parts/numbers.js';
import { assumptionsSection } from '../plan/assumptions.js';
import { checksSection, estimatesSection, valueOfTimeSection } from './demand.js';
import { coverageSection, filesSection, missingSection, servicesSection, surgeSection } from './evidence.js';
import { asChange, scenarioSection } from './scenario.js';
import { surplusSection } from './welfare.js';
import { zoneMap } from './zone-map.js';

export function rideHailView(report: RideHailReport, warnings: string[]): View {
  const { figures } = report;
  const map = zoneMap(report);
  const headline = element(
    map ? 'div.answer' : 'div.answer.alone',
    element('h1', answer(figures)),
    element('p.lead', lead(figures)),
    figureList(headlineFigures(figures)),
    figures.missing.length > 0 && element('p.caveat', 'Some outputs need ', link('#missing', 'further inputs'), '.'),
    warningsPointer(warnings),
  );
  const findings = [
    surplusSection,
    () => scenarioSection(report),
    valueOfTimeSection,
    estimatesSection,
    checksSection,
    servicesSection,
    coverageSection,
    surgeSection,
    missingSection,
  ];
  return {
    title: 'Ride-hail',
    opening: map ? element('div.beside-map', headline, map.element) : headline,
    findings: findings.map((section) => section(figures)).filter((section) => section !== false),
    appendices: [filesSection(figures), assumptionsSection(figures.assumptions)],
    onShown: map?.start,
  };
}

const isSound = ({ demand, missing }: RideHailFigures): boolean =>
  demand !== undefined && !missing.some(({ output }) => output === 'Welfare');

function answer(figures: RideHailFigures): string {
  const { demand, welfare, services, quotes } = figures;
  const surplus = welfare?.benchmark ?? welfare?.logSum ?? welfare?.taxiApp;
  if (surplus)
    return `App riders gain ${welfare?.benchmark ? 'at least ' : ''}${money(surplus.perTrip.estimate)} a trip, or ${percent(surplus.perFare.estimate)} of what they pay.`;
  if (demand?.valueOfTime && isSound(figures))
    return `Riders would pay ${money(demand.valueOfTime.estimate)} to wait a minute less.`;
  const total = (rows: { records: number }[]): number => rows.reduce((all, { records }) => all + records, 0);
  const held = services.length > 0 ? plural(total(services), 'trip') : plural(total(quotes), 'quote');
  return `These files describe ${held}. They do not say how riders trade fare against waiting.`;
}

function lead(figures: RideHailFigures): string {
  const { demand, welfare, missing } = figures;
  const currency = 'Money is in the currency of the fares.';
  if (welfare?.benchmark)
    return `That is against each rider’s best other option, a taxi or transit, and leaves out their own likings. ${currency}`;
  if (welfare?.logSum) return `That is what they would lose if the apps left, by the log-sum. ${currency}`;
  if (welfare) return `That is against transit, or a taxi hailed by app. ${currency}`;
  if (isSound(figures)) return currency;
  return demand
    ? 'The model was fitted, but its estimates are too weak to rely on.'
    : `That would take ${missing.at(0)?.needs}.`;
}

function headlineFigures(figures: RideHailFigures): Figure[] {
  const { demand, welfare, evidence } = figures;
  const one = (label: string, value: HeadlineFigures | undefined, write = money): Figure[] => {
    if (!value) return [];
    const [central, interval] = [write(value.estimate), range(value, write)];
    return [
      value.range
        ? { label, value: range(value.range, write), detail: `Over assumptions. Estimate ${central} (${interval})` }
        : { label, value: central, detail: interval },
    ];
  };
  const modelled = [
    ...one('A minute of waiting is worth', isSound(figures) ? demand?.valueOfTime : undefined),
    ...one('Gain a trip, against the best other option', welfare?.benchmark?.perTrip),
    ...one('Gain a trip, by the log-sum', welfare?.logSum?.perTrip),
    ...one('Your scenario: all trips', welfare?.scenario?.totalTripsChange, asChange),
    ...one('Your scenario: fees a day', welfare?.scenario?.feesADay, estimate),
  ];
  if (modelled.length > 0 || evidence.shares.length < 2) return modelled;
  return evidence.shares
    .toSorted((a, b) => b.share - a.share)
    .slice(0, 3)
    .map(({ company, share, tripsADay }) => ({
      label: company,
      value: percent(share),
      detail: `${fixed(tripsADay)} trips a day in the files`,
    }));
}
