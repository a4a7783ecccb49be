import type { MappedRoute, PlanReport } from '@modeshare/contracts';
import { BLUES, INK, linesWhere, NEW_LANE, PAINTED_LANE } from './layers.js';
import type { Layer, Stroke } from './scene.js';
import { worksDots } from './scheme-layer.js';

const [EDGE_PX, FILL_PX] = [6, 3.8];

/** The last is on top. A treatment that none of them lists is one of the other works. */
const KINDS = [
  { label: 'Quiet street, as it is', colour: '#ffffff', treatments: ['quiet-street'] },
  { label: 'Existing track or path', colour: BLUES[1], treatments: ['existing'] },
  { label: 'Calming or contraflow', colour: '#3fd0a0', treatments: [] },
  { label: 'New painted lane', colour: PAINTED_LANE, treatments: ['lane', 'bus-lane'] },
  { label: 'New track', colour: NEW_LANE, treatments: ['track', 'path'] },
];
const OTHER_WORKS = KINDS.find(({ treatments }) => treatments.length === 0);

/** Each route has one dark edge from end to end, and is filled by what is done to each of its sections. */
export function routesLayer({ streets, hasCommittedBase }: PlanReport, routes: MappedRoute[]): Layer {
  const sections = routes.flatMap((route) => route.sections);
  const stretches = sections.filter(({ lengthKm }) => lengthKm > 0);
  const kindOf = (treatment: string): typeof OTHER_WORKS =>
    KINDS.find(({ treatments }) => treatments.includes(treatment)) ?? OTHER_WORKS;
  const fills = KINDS.map((kind): Stroke => {
    const lines = stretches.filter(({ treatment }) => kindOf(treatment) === kind).map(({ line }) => line);
    return { label: kind.label, colour: kind.colour, width: FILL_PX, edge: INK, lines };
  });
  return {
    legend: 'The routes',
    strokes: [
      {
        label: `Other ${hasCommittedBase ? 'existing or committed' : 'existing'} lanes and paths`,
        colour: BLUES[0],
        width: 1.3,
        lines: linesWhere(streets, (street) => streets.lane[street] === 'existing'),
      },
      { colour: INK, width: EDGE_PX, lines: [...routes, ...stretches].map(({ line }) => line) },
      ...fills,
    ],
    dots: worksDots(sections).map((dots) => ({ ...dots, isSmall: true })),
  };
}
