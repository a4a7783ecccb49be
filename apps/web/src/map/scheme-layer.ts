import type { PlanReport } from '@modeshare/contracts';
import { fixed } from '../parts/numbers.js';
import { BLUES, INK, linesWhere, NEW_LANE, newLanes, ORANGES, PAINTED_LANE } from './layers.js';
import { eastScale, METRES_PER_DEGREE, pointsOf } from './places.js';
import type { Dots, Layer, Stroke } from './scene.js';

const WHITE = '#ffffff';
const [CONTRAFLOW, BUS_LANE] = ['#009e73', '#a8329b'];
const EXISTING_LANE = '#2b7bba';
const ARROWHEAD_M = 18;

type Works = NonNullable<PlanReport['works']>;

/** The lanes that there are, and all that the scheme does. */
export function schemeLayer({
  streets,
  works = [],
  paintedLanes = [],
  busLanes = [],
  hasCommittedBase,
}: PlanReport): Layer {
  const { lane, corridor, roadClass } = streets;
  const where = (status: 'existing' | 'new', isPath: boolean): number[][] =>
    linesWhere(streets, (street) => lane[street] === status && (roadClass[street] === 'path') === isPath);
  const joins = linesWhere(streets, (street) => lane[street] === 'none' && corridor[street] > 0);
  const existing = hasCommittedBase ? 'Existing or committed lane' : 'Existing lane';
  const oneWay = linesOf(works, 'one-way');
  const linesAt = (some: number[]): number[][] => some.map((street) => streets.line[street]);
  const unprotected = new Set([...paintedLanes, ...busLanes]);
  const tracks = linesWhere(streets, (s) => lane[s] === 'new' && roadClass[s] !== 'path' && !unprotected.has(s));
  const contraflows = linesOf(works, 'contraflow');
  const withNewLane = new Set(newLanes(streets).map(String));
  return {
    legend: works.length > 0 ? 'The scheme' : 'Bike lanes',
    strokes: [
      ...speedLimits(works),
      { label: 'Traffic-free path', colour: BLUES[0], width: 1.1, lines: where('existing', true) },
      { label: existing, colour: EXISTING_LANE, width: 1.9, lines: where('existing', false) },
      { colour: WHITE, width: 6, lines: newLanes(streets) },
      // A contraflow shows on either side of its street's new lane.
      { colour: CONTRAFLOW, width: 7.6, lines: contraflows.filter((line) => withNewLane.has(String(line))) },
      { label: 'Joining street, no new lane', colour: ORANGES[0], width: 2.6, lines: joins },
      { label: 'Contraflow cycling', colour: CONTRAFLOW, width: 2.6, lines: contraflows },
      { label: 'New path or bridge', colour: ORANGES[3], width: 3.6, lines: where('new', true) },
      { label: 'New bus lane', colour: BUS_LANE, width: 3.6, lines: linesAt(busLanes) },
      { label: 'New painted lane', colour: PAINTED_LANE, width: 3.6, lines: linesAt(paintedLanes) },
      { label: unprotected.size > 0 ? 'New track' : 'New lane', colour: NEW_LANE, width: 3.6, lines: tracks },
      { label: 'One-way for cars', colour: INK, width: 1.6, lines: [...oneWay, ...oneWay.map(arrowhead)] },
    ],
    dots: worksDots(works),
  };
}

export function worksDots(works: Works = []): Dots[] {
  return [
    { label: 'Crossing', colour: WHITE, outline: INK, places: linesOf(works, 'crossing').flatMap(pointsOf) },
    { label: 'Modal filter', colour: INK, outline: WHITE, places: linesOf(works, 'filter').flatMap(pointsOf) },
  ];
}

function linesOf(works: Works, wanted: string): number[][] {
  return works.filter(({ treatment }) => treatment === wanted).map(({ line }) => line);
}

function speedLimits(works: Works): Stroke[] {
  const speeds = [...new Set(works.flatMap(({ speedKph }) => speedKph ?? []))].sort((a, b) => a - b);
  const label = `New speed limit: ${speeds.map((kph) => fixed(kph)).join(' or ')}\u00a0km/h`;
  return [{ label, colour: '#d9b8e6', width: 5, lines: linesOf(works, 'speed-limit') }];
}

/** Two barbs at the end of a line. */
function arrowhead(line: number[]): number[] {
  const [fromLon, fromLat, lon, lat] = line.slice(-4);
  const back = Math.atan2(fromLat - lat, (fromLon - lon) * eastScale(lat));
  const size = ARROWHEAD_M / METRES_PER_DEGREE;
  const barb = (turn: number): number[] => [
    lon + (size * Math.cos(back + turn)) / eastScale(lat),
    lat + size * Math.sin(back + turn),
  ];
  return [...barb(Math.PI / 6), lon, lat, ...barb(-Math.PI / 6)];
}
