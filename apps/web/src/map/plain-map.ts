import { svgElement } from '../parts/element.js';
import { roundNumberBelow } from '../parts/numbers.js';
import { GROUND, highlight, type Layer, type Stroke } from './layers.js';
import { boundsOf, eastScale, METRES_PER_DEGREE, pinsWithRoom, pointsOf, type LonLat, type Pixel } from './places.js';
import type { Scene, StreetMap } from './scene.js';

interface Size {
  width: number;
  height: number;
}

const LONGEST_SCALE_BAR_PX = 110;

/** For a browser without WebGL. It does not pan, but it has the same layers and moves to a chosen corridor. */
export function plainMap(container: HTMLElement, scene: Scene): StreetMap {
  let [shown, chosen] = [scene.layers[0], 0];
  const draw = (): void => {
    const { clientWidth: width, clientHeight: height } = container;
    if (width > 0 && height > 0) container.replaceChildren(mapPicture(scene, shown, chosen, { width, height }));
  };
  container.ariaBusy = 'false';
  new ResizeObserver(draw).observe(container);
  return {
    showLayer(layer) {
      shown = layer;
      draw();
    },
    showCorridor(corridor) {
      chosen = corridor;
      draw();
    },
  };
}

/** A still map, which also serves for print, where it stays sharp. */
export function mapPicture({ streets, base, pins }: Scene, layer: Layer, corridor: number, size: Size): SVGElement {
  const { width, height } = size;
  const [west, south, east, north] = boundsOf(streets, corridor);
  const [midLon, midLat] = [(west + east) / 2, (south + north) / 2];
  const pxPerDegree = Math.min(width / ((east - west) * eastScale(midLat)), height / (north - south));
  const project = ([lon, lat]: LonLat): Pixel => ({
    x: width / 2 + (lon - midLon) * eastScale(midLat) * pxPerDegree,
    y: height / 2 - (lat - midLat) * pxPerDegree,
  });

  const markers = pinsWithRoom(pins, corridor, project).map(({ number, at }) => {
    const { x, y } = project(at);
    return svgElement(
      'g',
      { class: 'pin' },
      svgElement('circle', { cx: x, cy: y, r: 11 }),
      svgElement('text', { x, y }, String(number)),
    );
  });
  return svgElement(
    'svg',
    { class: 'map-picture', viewBox: `0 0 ${width} ${height}`, role: 'img', 'aria-label': `Map: ${layer.legend}` },
    svgElement('rect', { width, height, fill: GROUND }),
    ...[...base, highlight(streets, corridor), ...layer.strokes].map((stroke) => pathOf(stroke, project, size)),
    ...markers,
    scaleBar(pxPerDegree / METRES_PER_DEGREE, height),
  );
}

function pathOf({ lines, colour, width, dashed }: Stroke, project: (at: LonLat) => Pixel, size: Size): SVGElement {
  const isBeyondAnEdge = (pixels: Pixel[]): boolean =>
    pixels.every(({ x }) => x < 0) ||
    pixels.every(({ x }) => x > size.width) ||
    pixels.every(({ y }) => y < 0) ||
    pixels.every(({ y }) => y > size.height);
  const d = lines
    .map((line) => pointsOf(line).map(project))
    .filter((pixels) => !isBeyondAnEdge(pixels))
    .map((pixels) => `M${pixels.map(({ x, y }) => `${x.toFixed(1)} ${y.toFixed(1)}`).join('L')}`)
    .join('');
  return svgElement('path', { d, stroke: colour, 'stroke-width': width, ...(dashed && { 'stroke-dasharray': '4 3' }) });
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
