import { svgElement } from '../parts/element.js';
import { highlight } from './layers.js';
import { linesOfMark, pinsOf, pinsWithRoom } from './marks.js';
import { pointsOf, type Pixel } from './places.js';
import { dotSize, type Dots, type Scene, type Shade, type Shown, type ShowOnMap, type Stroke } from './scene.js';
import { keepDrawn, pin, stillMap, type Project, type Size } from './still.js';

/** For a browser without WebGL. It does not pan, but it has the same layers and moves to what is chosen. */
export function plainMap(container: HTMLElement, scene: Scene, first: Shown): ShowOnMap {
  let shown = first;
  const draw = keepDrawn(container, (size) => mapPicture(scene, shown, size));
  return (next) => {
    shown = next;
    draw();
  };
}

/** A still map, which also serves for print, where it stays sharp. */
export function mapPicture({ base, marks }: Scene, { layer, chosen, bounds }: Shown, size: Size): SVGElement {
  const { legend, shades = [], strokes, dots = [] } = layer;
  return stillMap(legend, bounds, size, (project) => [
    ...base.map((stroke) => pathOf(stroke, project, size)),
    ...shades.flatMap((shade) => zonesOf(shade, project)),
    ...[highlight(linesOfMark(marks, chosen)), ...strokes].map((stroke) => pathOf(stroke, project, size)),
    ...dots.flatMap((some) => circlesOf(some, project)),
    ...pinsWithRoom(layer.hidesPins ? [] : pinsOf(marks), chosen, project).map(({ number, at }) =>
      pin(project(at), String(number)),
    ),
  ]);
}

const through = (pixels: Pixel[]): string =>
  `M${pixels.map(({ x, y }) => `${x.toFixed(1)} ${y.toFixed(1)}`).join('L')}`;

export function zonesOf({ zones, colour }: Shade, project: Project): SVGElement[] {
  return zones.map((rings) => {
    const d = rings.map((ring) => `${through(pointsOf(ring).map(project))}Z`).join('');
    return svgElement('path', { class: 'zone', fill: colour, d });
  });
}

export function circlesOf(dots: Dots, project: Project): SVGElement[] {
  const { radius, outline } = dotSize(dots);
  const look = { r: radius, fill: dots.colour, stroke: dots.outline, 'stroke-width': outline };
  return dots.places.map(project).map(({ x, y }) => svgElement('circle', { cx: x, cy: y, ...look }));
}

export function pathOf({ lines, colour, width, dashed }: Stroke, project: Project, size: Size): SVGElement {
  const isBeyondAnEdge = (pixels: Pixel[]): boolean =>
    pixels.every(({ x }) => x < 0) ||
    pixels.every(({ x }) => x > size.width) ||
    pixels.every(({ y }) => y < 0) ||
    pixels.every(({ y }) => y > size.height);
  const d = lines
    .map((line) => pointsOf(line).map(project))
    .filter((pixels) => !isBeyondAnEdge(pixels))
    .map(through)
    .join('');
  return svgElement('path', { d, stroke: colour, 'stroke-width': width, ...(dashed && { 'stroke-dasharray': '4 3' }) });
}
