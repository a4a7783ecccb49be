// The still map of a route's sheet.
import type { MappedRoute, PlanReport } from '@modeshare/contracts';
import { svgElement } from '../parts/element.js';
import { fromTheMiddle } from './marks.js';
import { boundsAround, pointsOf, type LonLat, type Pixel } from './places.js';
import { circlesOf, pathOf } from './plain-map.js';
import { routesLayer } from './routes-layer.js';
import type { Layer, Stroke } from './scene.js';
import { pin, stillMap, type Project, type Size } from './still.js';

const MOST_NAMES = 8;
/** The room that a name is taken to need, and how far from its street it starts. */
const NAME_PX = { letter: 7, height: 16, gap: 14 };
const PIN_PX = 12;

interface Box {
  left: number;
  right: number;
  y: number;
}

/** One route, over the plan's others. */
export function sheetLayer(plan: PlanReport, route: MappedRoute): Layer {
  const { strokes, dots } = routesLayer(plan, [route]);
  const [existing, ...own] = strokes;
  const lines = (plan.routes ?? []).filter((other) => other !== route).map(({ line }) => line);
  return {
    legend: `Route ${route.number}, from A to B`,
    strokes: [existing, { label: 'The plan’s other routes', colour: '#e9b48f', width: 3, lines }, ...own],
    dots,
  };
}

export function routePicture(route: MappedRoute, base: Stroke[], layer: Layer, size: Size): SVGElement {
  const { legend, strokes, dots = [] } = layer;
  const points = pointsOf(route.line);
  const ends = [points[0], points[points.length - 1]];
  const bounds = boundsAround(route.sections.flatMap(({ line }) => pointsOf(line)));
  return stillMap(legend, bounds, size, (project) => [
    ...[...base, ...strokes].map((stroke) => pathOf(stroke, project, size)),
    ...dots.flatMap((some) => circlesOf(some, project)),
    ...streetNames(route, ends.map(project), project, size),
    ...ends.map((end, k) => pin(project(end), 'AB'[k])),
  ]);
}

/** Of its longest streets, those whose names have room clear of each other, of the pins and of the route. */
function streetNames({ sections, line }: MappedRoute, pins: Pixel[], project: Project, { width }: Size): SVGElement[] {
  const taken = [
    ...pins.flatMap(({ x, y }) =>
      [y - PIN_PX / 2, y + PIN_PX / 2].map((y) => ({ left: x - PIN_PX, right: x + PIN_PX, y })),
    ),
    ...pointsOf(line)
      .map(project)
      .map(({ x, y }): Box => ({ left: x, right: x, y })),
  ];
  const hasRoom = ({ left, right, y }: Box): boolean =>
    left > 0 &&
    right < width &&
    taken.every((box) => box.right < left || box.left > right || Math.abs(box.y - y) > NAME_PX.height);
  return longestStreets(sections).flatMap(({ name, at }) => {
    const { x, y } = project(at);
    const { letter, height, gap } = NAME_PX;
    const long = letter * name.length;
    const [above, below] = [y - height - gap / 2, y + height + gap / 2];
    const box = [y, above, below]
      .flatMap((y) => [x + gap, x - gap - long, x - long / 2].map((left): Box => ({ left, right: left + long, y })))
      .find(hasRoom);
    if (!box) return [];
    taken.push(box);
    return svgElement('text', { class: 'street-name', x: (box.left + box.right) / 2, y: box.y }, name);
  });
}

function longestStreets(sections: MappedRoute['sections']): { name: string; at: LonLat }[] {
  return [...new Set(sections.map(({ name }) => name))]
    .flatMap((name) => {
      const own = sections.filter((section) => section.name === name);
      const at = fromTheMiddle(own.map(({ line }) => line)).at(0);
      return name && at ? { name, at, km: own.reduce((all, { lengthKm }) => all + lengthKm, 0) } : [];
    })
    .sort((a, b) => b.km - a.km)
    .slice(0, MOST_NAMES);
}
