import type { PlanReport } from '@modeshare/contracts';
import { button, element } from '../parts/element.js';
import { baseMap, otherPlanLayer } from './layers.js';
import { legendOf } from './legend.js';
import { linesOfMark, marksOf } from './marks.js';
import { boundsAround, boundsOf, pointsOf, type Bounds, type LonLat } from './places.js';
import { mapPicture, plainMap } from './plain-map.js';
import type { Layer, Scene, Shown, ShowOnMap } from './scene.js';
import { PRINT_SIZE } from './still.js';
import { streetCard } from './street-card.js';
import { planThemes, themeControls } from './themes.js';
import { hasWebGl, webGlMap } from './webgl-map.js';

/** The map with its switches, legend and credit. */
export interface MapPanel {
  element: HTMLElement;
  /** Draws the map, once the panel is on the page. */
  start(): void;
  /** Shows a route or a corridor by its number, or the whole plan for 0. */
  choose(number: number): void;
  onChoice(listener: (number: number) => void): void;
  /** Shows other new lanes against the plan's, until a layer is chosen again. */
  showOther(name: string, lanes: number[]): void;
  /** Before it starts. */
  useTiles(tiles: { url: string; credit: string }): void;
  /** Adds to what the map says about a street. */
  onCard(add: (street: number, card: HTMLElement) => void): void;
}

export function mapPanel(plan: PlanReport): MapPanel {
  const additions: Parameters<MapPanel['onCard']>[0][] = [];
  const scene: Scene = {
    streets: plan.streets,
    base: baseMap(plan),
    marks: marksOf(plan),
    card(street) {
      const card = streetCard(plan, street);
      for (const add of additions) add(street, card);
      return card;
    },
  };
  const listeners: ((number: number) => void)[] = [];
  const controls = themeControls(planThemes(plan), (isSamePlace) => showLayer(controls.layer(), isSamePlace));
  let shown: Shown = { layer: controls.layer(), chosen: 0, bounds: boundsOf(plan) };
  let showOnMap: ShowOnMap | undefined;

  const frame = element('div.map');
  const printed = element('div.printed-map');
  const legend = element('div.legend', ...legendOf(shown.layer, scene.base));
  const hint = element('span.on-screen', hintOf(shown.layer));
  const credit = element('span', plan.attribution);
  let isStill = false;
  const panel = element(
    'figure.map-panel',
    element(
      'div.map-tools',
      controls.switches,
      button('plain', () => choose(0), 'Whole plan'),
    ),
    controls.details,
    frame,
    printed,
    element('figcaption', legend, element('p.credit', hint, credit)),
  );

  function boundsOfMark(number: number): Bounds {
    const points = linesOfMark(scene.marks, number).flatMap(pointsOf);
    return points.length > 0 ? boundsAround(points) : boundsOf(plan);
  }

  function show(change: Partial<Shown>): void {
    shown = { ...shown, ...change };
    showOnMap?.(shown);
  }

  /** The map stays where the reader has put it, unless this layer or the last has a place of its own. */
  function showLayer(layer: Layer, isSamePlace = false): void {
    legend.replaceChildren(...legendOf(layer, scene.base));
    if (!isStill) hint.textContent = hintOf(layer);
    const stays = isSamePlace || !(layer.bounds ?? shown.layer.bounds);
    show({ layer, bounds: stays ? shown.bounds : (layer.bounds ?? boundsOfMark(shown.chosen)) });
  }

  function showOther(name: string, lanes: number[]): void {
    controls.clear();
    showLayer(otherPlanLayer(plan.streets, name, lanes));
  }

  function onPick(place: LonLat): boolean {
    const option = shown.layer.optionAt?.(place);
    if (option !== undefined) controls.chooseOption(option);
    return option !== undefined;
  }

  function useTiles(tiles: { url: string; credit: string }): void {
    scene.tiles = tiles.url;
    credit.append(` ${tiles.credit}`);
  }

  function choose(number: number): void {
    show({ chosen: number, bounds: boundsOfMark(number) });
    for (const listener of listeners) listener(number);
    panel.scrollIntoView({ block: 'nearest' });
  }

  function fallBack(): void {
    hint.textContent = 'This browser cannot draw the interactive map, so this is a still one.';
    isStill = true;
    showOnMap = plainMap(frame, scene, shown);
  }

  function start(): void {
    addEventListener('beforeprint', () => {
      const { layer } = shown;
      printed.replaceChildren(
        mapPicture(scene, { layer, chosen: 0, bounds: layer.bounds ?? boundsOf(plan) }, PRINT_SIZE),
      );
    });
    if (!hasWebGl()) return fallBack();
    try {
      showOnMap = webGlMap(frame, scene, shown, { onChoose: choose, onPick, onFailure: fallBack });
    } catch (error) {
      console.warn('The map could not start, so a plain one takes its place.', error);
      fallBack();
    }
  }

  return {
    element: panel,
    start,
    choose,
    showOther,
    useTiles,
    onCard: (add) => additions.push(add),
    onChoice: (listener) => listeners.push(listener),
  };
}

function hintOf({ optionAt }: Layer): string {
  return optionAt ? 'Select a zone to see where its trips go.' : 'Select a street for its figures.';
}
