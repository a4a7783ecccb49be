import {
  type GeoJSONSource,
  MapLibreMap,
  Marker,
  NavigationControl,
  Popup,
  ScaleControl,
  setWorkerUrl,
  type GeoJSONSourceSpecification,
  type LineLayerSpecification,
  type LngLat,
} from 'maplibre-gl';
import { button, withAttributes } from '../parts/element.js';
import { GROUND, highlight, type Stroke } from './layers.js';
import { boundsOf, pinsWithRoom, pointsOf, streetNear } from './places.js';
import type { Scene, StreetMap } from './scene.js';

/** MapLibre's worker, as text: the build puts it here. */
declare const MAP_WORKER_SOURCE: string;

const FIT = { padding: 16, maxZoom: 16 };
const THIN_PX = 1;
const TILES = 'tiles';
const CLICK_REACH_PX = 10;
const KEYBOARD_REACH_PX = 60;

export function hasWebGl(): boolean {
  const context = document.createElement('canvas').getContext('webgl2');
  context?.getExtension('WEBGL_lose_context')?.loseContext();
  return context !== null;
}

interface MapEvents {
  onChoose(corridor: number): void;
  /** The map cannot go on, as when its worker is refused. */
  onFailure(): void;
}

/** The map that pans and zooms. Its container is `aria-busy` until what was asked for is drawn. */
export function webGlMap(container: HTMLElement, scene: Scene, { onChoose, onFailure }: MapEvents): StreetMap {
  const { streets, base, layers } = scene;
  const glow = highlight(streets, 0);
  const always = [...base, glow];
  const strokes = [...new Set([...always, ...layers.flatMap((layer) => layer.strokes)])];
  const idOf = (stroke: Stroke): string => `stroke-${strokes.indexOf(stroke)}`;
  const drawn = new Map(strokes.map((stroke) => [stroke, stroke.lines]));
  let [shown, chosen] = [layers[0], 0];
  const visibility = (stroke: Stroke): 'visible' | 'none' =>
    always.includes(stroke) || shown.strokes.includes(stroke) ? 'visible' : 'none';

  // A page opened from disk may not start a module worker from a blob. The ending asks MapLibre for a classic one.
  setWorkerUrl(`${URL.createObjectURL(new Blob([MAP_WORKER_SOURCE], { type: 'text/javascript' }))}#.cjs`);
  const map = new MapLibreMap({
    container,
    style: {
      version: 8,
      sources: Object.fromEntries(strokes.map((stroke) => [idOf(stroke), sourceOf(stroke)])),
      layers: [
        { id: 'ground', type: 'background', paint: { 'background-color': GROUND } },
        ...strokes.map((stroke) => lineLayer(idOf(stroke), stroke, visibility(stroke))),
      ],
    },
    bounds: boundsOf(streets, 0),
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
  map.on('zoom', () => placeMarkers(chosen));
  placeMarkers(chosen);
  const popup = addPopup(map, scene);

  const styleLoaded = map.once('style.load');
  void styleLoaded.then(() => {
    if (!scene.tiles) return;
    map.addSource(TILES, { type: 'raster', tiles: [scene.tiles], tileSize: 256 });
    map.addLayer(
      { id: TILES, type: 'raster', source: TILES, paint: { 'raster-saturation': -0.8, 'raster-opacity': 0.6 } },
      idOf(strokes[0]),
    );
  });
  const restyle = async (change: () => unknown): Promise<void> => {
    container.ariaBusy = 'true';
    await styleLoaded;
    change();
    map.triggerRepaint();
  };
  return {
    showLayer(layer) {
      shown = layer;
      void restyle(() => {
        for (const stroke of strokes) {
          if (drawn.get(stroke) !== stroke.lines)
            map.getSource<GeoJSONSource>(idOf(stroke))?.setData(sourceOf(stroke).data);
          drawn.set(stroke, stroke.lines);
          map.setLayoutProperty(idOf(stroke), 'visibility', visibility(stroke));
        }
      });
    },
    showCorridor(corridor) {
      chosen = corridor;
      popup.remove();
      placeMarkers(chosen);
      map.fitBounds(boundsOf(streets, corridor), { ...FIT, duration: 600 });
      void restyle(() =>
        map.getSource<GeoJSONSource>(idOf(glow))?.setData(sourceOf(highlight(streets, corridor)).data),
      );
    },
  };
}

function sourceOf({ lines }: Stroke): GeoJSONSourceSpecification {
  // At the usual tolerance, short streets vanish from a view of the whole city and leave holes in the lanes.
  return { type: 'geojson', tolerance: 0.1, data: { type: 'MultiLineString', coordinates: lines.map(pointsOf) } };
}

function lineLayer(
  id: string,
  { colour, width, dashed }: Stroke,
  visibility: 'visible' | 'none',
): LineLayerSpecification {
  return {
    id,
    type: 'line',
    source: id,
    // Round ends and corners take more triangles, and do not show on the thin lines that most streets are.
    layout: { visibility, ...(!dashed && width > THIN_PX && { 'line-cap': 'round', 'line-join': 'round' }) },
    paint: {
      'line-color': colour,
      'line-width': [
        'interpolate',
        ['linear'],
        ['zoom'],
        9,
        0.6 * width,
        12,
        width,
        15,
        1.3 * width + 1,
        18,
        2 * width + 5,
      ],
      ...(dashed && { 'line-dasharray': [4, 3] }),
    },
  };
}

/** Returns the function that hides the markers with no room, and marks the chosen one. */
function addMarkers(map: MapLibreMap, { pins }: Scene, onChoose: (corridor: number) => void): (chosen: number) => void {
  const badges = pins.map(({ number, name, at }) => {
    const badge = button('badge', () => onChoose(number), String(number));
    badge.addEventListener('click', (event) => event.stopPropagation());
    new Marker({ element: badge }).setLngLat(at).addTo(map);
    // The table of corridors does the same job by keyboard, without a stop at every marker on the way to it.
    return withAttributes(badge, { 'aria-label': `Corridor ${number}: ${name}`, title: name, tabindex: -1 });
  });
  return (chosen) => {
    const withRoom = new Set(pinsWithRoom(pins, chosen, (at) => map.project(at)));
    pins.forEach((pin, k) => {
      badges[k].hidden = !withRoom.has(pin);
      badges[k].classList.toggle('chosen', pin.number === chosen);
    });
  };
}

function addPopup(map: MapLibreMap, { streets, card }: Scene): Popup {
  const popup = new Popup({ closeOnClick: false, focusAfterOpen: false, maxWidth: '320px' });
  const spoken = withAttributes(document.createElement('div'), { class: 'spoken', role: 'status' });
  map.getContainer().append(spoken);

  const describe = (place: LngLat, reachPx: number): void => {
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
