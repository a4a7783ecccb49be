import type { MappedRoute, PlanReport, SectionRow } from '@modeshare/contracts';
import { baseMap } from '../map/layers.js';
import { legendOf } from '../map/legend.js';
import { routePicture, sheetLayer } from '../map/route-picture.js';
import type { Stroke } from '../map/scene.js';
import { keepDrawn, type Size } from '../map/still.js';
import { element, withAttributes } from '../parts/element.js';
import { figureList, type Figure } from '../parts/figures.js';
import { estimate, fixed, kilometres, plural, range, signed } from '../parts/numbers.js';
import { section } from '../parts/section.js';
import { table } from '../parts/table.js';
import { ratio } from './appraisal.js';
import { inAll } from './collisions.js';
import { inCurrency } from './limits.js';
import { slowed } from './outlines.js';
import { certainty, joinsWords, listed, sectionLength, sumOver, treatmentWords, whatMustGive } from './route-words.js';
import { baseWords } from './scheme-words.js';
import { STRESS_LEVELS } from './stress.js';

/** It leaves the first page room for a short route's sections. */
const PRINTED_MAP: Size = { width: 720, height: 340 };
/** Less than this between a route's length and that of its sections is rounding. */
const LEAST_BESIDE_KM = 0.001;

export function sheetsSection(plan: PlanReport, routes: MappedRoute[]): HTMLElement {
  // Zones mean nothing at the scale of a route.
  const base = baseMap({ ...plan, zones: [] });
  return section(
    'sheets',
    'A sheet for each route',
    element('div', ...routes.map((route) => sheet(plan, route, base))),
  );
}

/** Folded, and its map is not drawn until it is opened or printed: each has to go through the city's streets. */
function sheet(plan: PlanReport, route: MappedRoute, base: Stroke[]): HTMLElement {
  const { number, name, phase, lengthKm, sections } = route;
  const [frame, printed, legend] = [element('div.sheet-map'), element('div.printed-map'), element('div.legend')];
  const besideKm = sumOver(sections, (row) => row.lengthKm) - lengthKm;
  const folder = withAttributes(document.createElement('details'), { class: 'sheet', id: `route-${number}` });
  folder.append(
    element(
      'summary',
      element('h3', element('span.badge', String(number)), ' ', element('span', name || 'Unnamed streets')),
      element('span.aside', `Phase ${phase}`),
    ),
    element(
      'div.stack',
      element('figure', frame, printed, element('figcaption', legend, element('p.credit', plan.attribution))),
      figureList(sheetFigures(plan, route)),
      element('p', joinsWords(route), ' ', certainty([route])),
      sectionsTable(sections, plan.limits?.currency),
      element(
        'p.aside',
        'Sections run from A to B. The width left is the least that moving traffic keeps. ',
        besideKm >= LEAST_BESIDE_KM &&
          `The last ${kilometres(besideKm)} are works beside the route, such as the far side of a roundabout.`,
      ),
    ),
  );

  function picture(size: Size): SVGElement {
    const layer = sheetLayer(plan, route);
    legend.replaceChildren(...legendOf(layer, []));
    return routePicture(route, base, layer, size);
  }
  folder.addEventListener('toggle', () => keepDrawn(frame, picture), { once: true });
  let wasOpen = false;
  addEventListener('beforeprint', () => {
    if (!folder.isConnected) return;
    if (!printed.hasChildNodes()) printed.append(picture(PRINTED_MAP));
    [wasOpen, folder.open] = [folder.open, true];
  });
  addEventListener('afterprint', () => (folder.open = wasOpen));
  return folder;
}

function sheetFigures(plan: PlanReport, route: MappedRoute): Figure[] {
  const { lengthKm, newLaneKm, cost, crossings, filters, without, delay, stress, parkingSpacesLost, sections } = route;
  const { appraisal, collisions } = route;
  const places = [
    ...(crossings > 0 ? [plural(crossings, 'crossing')] : []),
    ...(filters > 0 ? [plural(filters, 'modal filter')] : []),
  ];
  const sharesWorks = sections.some(({ sharedWith }) => sharedWith !== undefined);
  const figures: (Figure | undefined)[] = [
    { label: 'Length', value: kilometres(lengthKm), detail: 'from end to end' },
    { label: 'New lanes', value: kilometres(newLaneKm), detail: places.length > 0 ? `and ${listed(places)}` : '' },
    { label: 'Cost', value: inCurrency(cost, plan.limits?.currency), detail: sharesWorks ? 'less shared works' : '' },
    {
      label: 'Cyclists',
      value: estimate(route.cyclistsAfter),
      detail: `from ${estimate(route.cyclistsBefore)} ${baseWords(plan).today}`,
    },
    without && { label: 'Without it', value: signed(estimate(-without.cyclistsLost)), detail: 'cyclists in all' },
    appraisal?.bcrRange && {
      label: 'Benefit-cost ratio',
      value: ratio(appraisal.bcr),
      detail: range(appraisal.bcrRange, ratio),
    },
    collisions && {
      label: 'Casualties',
      value: fixed(collisions.casualties),
      detail: `in ${plural(inAll(collisions.collisions), 'collision')} along it`,
    },
    { label: 'Delay', value: slowed(delay), detail: 'to drive along it' },
    { label: 'Highest stress', value: `${stress} of 4`, detail: suits(stress) },
    { label: 'Parking lost', value: fixed(parkingSpacesLost), detail: 'mapped spaces' },
  ];
  return figures.flatMap((figure) => figure ?? []);
}

const suits = (stress: number): string => STRESS_LEVELS[stress - 1]?.replace(/^\d:/, 'suits') ?? '';

function sectionsTable(sections: SectionRow[], currency?: string): HTMLElement {
  const costCell = ({ cost, sharedWith }: SectionRow): HTMLElement | string => {
    const own = cost > 0 && inCurrency(cost, currency);
    if (sharedWith === undefined) return own || '–';
    return element('span', own, element('span.aside', `shared with route\u00a0${sharedWith}`));
  };
  return table(sections, [
    { heading: 'Street', cell: ({ name }) => name || 'Unnamed' },
    { heading: 'Treatment', cell: treatmentWords },
    { heading: 'Length', numeric: true, cell: sectionLength },
    {
      heading: 'Width left',
      cell: ({ widthLeftM, widthSource }) =>
        widthLeftM === undefined ? '–' : `${fixed(widthLeftM, 1)}\u00a0m, ${widthSource}`,
    },
    { heading: 'What must give', cell: whatMustGive },
    { heading: 'Cost', numeric: true, cell: costCell },
  ]);
}
