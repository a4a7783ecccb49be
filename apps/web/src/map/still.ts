import { svgElement } from '../parts/element.js';
import { roundNumberBelow } from '../parts/numbers.js';
import { GROUND } from './layers.js';
import { eastScale, METRES_PER_DEGREE, type Bounds, type LonLat, type Pixel } from './places.js';

export interface Size {
  width: number;
  height: number;
}

export type Project = (at: LonLat) => Pixel;

export const PRINT_SIZE: Size = { width: 720, height: 460 };
const LONGEST_SCALE_BAR_PX = 110;

/** A map in SVG that fits the bounds, with a scale bar. */
export function stillMap(
  label: string,
  [west, south, east, north]: Bounds,
  { width, height }: Size,
  draw: (project: Project) => SVGElement[],
): SVGElement {
  const [midLon, midLat] = [(west + east) / 2, (south + north) / 2];
  const pxPerDegree = Math.min(width / ((east - west) * eastScale(midLat)), height / (north - south));
  const project: Project = ([lon, lat]) => ({
    x: width / 2 + (lon - midLon) * eastScale(midLat) * pxPerDegree,
    y: height / 2 - (lat - midLat) * pxPerDegree,
  });
  return svgElement(
    'svg',
    { class: 'map-picture', viewBox: `0 0 ${width} ${height}`, role: 'img', 'aria-label': `Map: ${label}` },
    svgElement('rect', { width, height, fill: GROUND }),
    ...draw(project),
    scaleBar(pxPerDegree / METRES_PER_DEGREE, height),
  );
}

export function pin({ x, y }: Pixel, text: string, title?: string): SVGElement {
  return svgElement(
    'g',
    { class: 'pin' },
    title && svgElement('title', {}, title),
    svgElement('circle', { cx: x, cy: y, r: 11 }),
    svgElement('text', { x, y }, text),
  );
}

/** Keeps a picture the size of its container. Gives a function that draws it again. */
export function keepDrawn(container: HTMLElement, picture: (size: Size) => SVGElement): () => void {
  const draw = (): void => {
    const { clientWidth: width, clientHeight: height } = container;
    if (width > 0 && height > 0) container.replaceChildren(picture({ width, height }));
  };
  container.ariaBusy = 'false';
  new ResizeObserver(draw).observe(container);
  return draw;
}

function scaleBar(pxPerMetre: number, mapHeight: number): SVGElement {
  const metres = roundNumberBelow(LONGEST_SCALE_BAR_PX / pxPerMetre);
  return svgElement(
    'g',
    { class: 'scale' },
    svgElement('path', { d: `M12 ${mapHeight - 18}v6h${metres * pxPerMetre}v-6` }),
    svgElement('text', { x: 18, y: mapHeight - 18 }, metres < 1000 ? `${metres} m` : `${metres / 1000} km`),
  );
}
