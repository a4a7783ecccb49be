import {
  type GeoJSONSource,
  MapLibreMap,
  Marker,
  NavigationControl,
  Popup,
  ScaleControl,
  setWorkerUrl,
  type LngLat,
} from 'maplibre-gl';
import { button, withAttributes } from '../parts/element.js';
import { GROUND, highlight } from './layers.js';
import { linesOfMark, pinsOf, pinsWithRoom } from './marks.js';
import { streetNear, type LonLat } from './places.js';
import type { Layer, Scene, Shown, ShowOnMap } from './scene.js';
import { dotStyle, shadeStyle, sourceOf, strokeStyles } from './webgl-style.js';

/** MapLibre's worker, as text: the build puts it here. */
declare const MAP_WORKER_SOURCE: string;

const FIT = { padding: 16, maxZoom: 16 };
const TILES = 'tiles';
const CLICK_REACH_PX = 10;
const KEYBOARD_REACH_PX = 60;

export function hasWebGl(): boolean {
  const context = document.createElement('canvas').getContext('webgl2');
  context?.getExtension('WEBGL_lose_context')?.loseContext();
  return context !== null;
}

interface MapEvents {
  onChoose(number: number): void;
  /** Gives true if the layer has a use for this place, so that no street need be described. */
  onPick(place: LonLat): boolean;
  /** The map cannot go on, as when its worker is refused. */
  onFailure(): void;
}

/** The map that pans and zooms. Its container is `aria-busy` until what was asked for is drawn. */
export function webGlMap(
  container: HTMLElement,
  scene: Scene,
  first: Shown,
  { onChoose, onPick, onFailure }: MapEvents,
): ShowOnMap {
  let shown = first;
  const glow = (number: number): Omit<Layer, 'legend'> => ({ strokes: [highlight(linesOfMark(scene.marks, number))] });
  const roads = strokeStyles('base');

  // A page opened from disk may not start a module worker from a blob. The ending asks MapLibre for a classic one.
  setWorkerUrl(`${URL.createObjectURL(new Blob([MAP_WORKER_SOURCE], { type: 'text/javascript' }))}#.cjs`);
  const map = new MapLibreMap({
    container,
    style: {
      version: 8,
      sources: {
        base: sourceOf({ strokes: scene.base }),
        glow: sourceOf(glow(shown.chosen)),
        layer: sourceOf(shown.layer),
      },
      layers: [
        { id: 'ground', type: 'background', paint: { 'background-color': GROUND } },
        ...roads,
        shadeStyle('layer'),
        ...strokeStyles('glow'),
        ...strokeStyles('layer'),
        dotStyle('layer'),
      ],
    },
    bounds: shown.bounds,
    fitBoundsOptions: FIT,
    maxZoom: 18,
    maxPitch: 0,
    dragRotate: false,
    renderWorldCopies: false,
    // MapLibre's own control would read the credit as HTML.
    attributionControl: false,
    // On a phone the map fills the width, and one finger must still scroll the page.
    cooperativeGestures: matchMedia('(pointer: coarse)').matches,
    locale: {
      'Map.Title': 'Map. Arrow keys move it, plus and minus zoom, and Enter describes the street at its centre.',
    },
  });
  map.touchZoomRotate.disableRotation();
  map.keyboard.disableRotation();
  map.addControl(new NavigationControl({ showCompass: false }), 'top-right');
  map.addControl(new ScaleControl({ unit: 'metric' }), 'bottom-left');

  let hasFailed = false;
  container.ariaBusy = 'true';
  map.on('movestart', () => (container.ariaBusy = 'true'));
  map.on('idle', () => (container.ariaBusy = 'false'));
  map.on('error', ({ error, ...where }) => {
    // The streets are drawn whether or not the base map can be reached.
    if (hasFailed || ('sourceId' in where && where.sourceId === TILES)) return;
    hasFailed = true;
    console.warn('The map failed, so a plain one takes its place.', error);
    map.remove();
    onFailure();
  });

  const placeMarkers = addMarkers(map, scene, onChoose);
  map.on('zoom', () => placeMarkers(shown));
  placeMarkers(shown);
  const popup = addPopup(map, scene, onPick);

  const styleLoaded = map.once('style.load');
  void styleLoaded.then(() => {
    if (!scene.tiles) return;
    map.addSource(TILES, { type: 'raster', tiles: [scene.tiles], tileSize: 256 });
    map.addLayer(
      { id: TILES, type: 'raster', source: TILES, paint: { 'raster-saturation': -0.8, 'raster-opacity': 0.6 } },
      roads[0].id,
    );
  });
  const replace = async (source: string, drawn: Omit<Layer, 'legend'>): Promise<void> => {
    container.ariaBusy = 'true';
    await styleLoaded;
    map.getSource<GeoJSONSource>(source)?.setData(sourceOf(drawn).data);
    map.triggerRepaint();
  };
  return (next) => {
    const last = shown;
    shown = next;
    placeMarkers(shown);
    if (next.layer !== last.layer) void replace('layer', next.layer);
    if (next.chosen !== last.chosen) void replace('glow', glow(next.chosen));
    if (next.bounds === last.bounds) return;
    popup.remove();
    // The new layer's controls and legend may just have changed the map's height.
    map.resize().fitBounds(next.bounds, { ...FIT, duration: 600 });
  };
}

/** Returns the function that hides the markers with no room, and marks the chosen one. */
function addMarkers(map: MapLibreMap, { marks }: Scene, onChoose: (number: number) => void): (shown: Shown) => void {
  const pins = pinsOf(marks);
  const badges = pins.map(({ number, title, name, at }) => {
    const badge = button('badge', () => onChoose(number), String(number));
    badge.addEventListener('click', (event) => event.stopPropagation());
    new Marker({ element: badge }).setLngLat(at).addTo(map);
    // The table beside the map does the same job by keyboard, without a stop at every marker on the way to it.
    return withAttributes(badge, { 'aria-label': `${title}: ${name}`, title: name, tabindex: -1 });
  });
  return ({ layer, chosen }) => {
    const withRoom = new Set(pinsWithRoom(layer.hidesPins ? [] : pins, chosen, (at) => map.project(at)));
    pins.forEach((pin, k) => {
      badges[k].hidden = !withRoom.has(pin);
      badges[k].classList.toggle('chosen', pin.number === chosen);
    });
  };
}

function addPopup(map: MapLibreMap, { streets, card }: Scene, onPick: MapEvents['onPick']): Popup {
  const popup = new Popup({ closeOnClick: false, focusAfterOpen: false, maxWidth: '320px' });
  const spoken = withAttributes(document.createElement('div'), { class: 'spoken', role: 'status' });
  map.getContainer().append(spoken);

  const describe = (place: LngLat, reachPx: number): void => {
    if (onPick(place.toArray())) return;
    const { x, y } = map.project(place);
    const street = streetNear(streets, place.toArray(), place.distanceTo(map.unproject([x + reachPx, y])));
    if (street === undefined) popup.remove();
    else bringIntoView(map, popup.setLngLat(place).setDOMContent(card(street)).addTo(map));
    spoken.replaceChildren(street === undefined ? 'No street here.' : withoutButtons(card(street)));
  };
  map.on('click', ({ lngLat }) => describe(lngLat, CLICK_REACH_PX));
  map.getCanvas().addEventListener('keydown', ({ key }) => {
    if (key === 'Enter') describe(map.getCenter(), KEYBOARD_REACH_PX);
    if (key === 'Escape') popup.remove();
  });
  return popup;
}

/** A card can be taller than the room on either side of its street. */
function bringIntoView(map: MapLibreMap, popup: Popup): void {
  const [card, frame] = [popup.getElement(), map.getContainer()].map((part) => part.getBoundingClientRect());
  const hidden = Math.max(0, card.bottom - frame.bottom) || Math.min(0, card.top - frame.top);
  if (hidden !== 0) map.panBy([0, hidden + Math.sign(hidden) * FIT.padding]);
}

/** The card is also spoken, and its buttons must not be there twice. */
function withoutButtons(card: HTMLElement): HTMLElement {
  for (const control of card.querySelectorAll('button')) control.remove();
  return card;
}
