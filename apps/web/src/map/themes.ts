import type { PlanReport } from '@modeshare/contracts';
import { element, withAttributes } from '../parts/element.js';
import { desireLinesTheme, flowTheme } from './bands.js';
import { delayLayer, trafficLayer } from './layers.js';
import { routesLayer } from './routes-layer.js';
import type { Layer, Theme, View } from './scene.js';
import { schemeLayer, worksDots } from './scheme-layer.js';
import { reachTheme, stressTheme } from './stress.js';
import { layerSwitch } from './switch.js';

const VIEW_NAMES: Record<View, string> = { before: 'Before', after: 'After', change: 'Change' };

/** Those for which the report has the data. */
export function planThemes(plan: PlanReport): Theme[] {
  const { streets, figures, works = [], zones, lowStressPairs, desireLines = [], routes = [] } = plan;
  const themes = [
    routes.length > 0
      ? { name: 'Routes', layer: () => routesLayer(plan, routes) }
      : { name: works.length > 0 ? 'Scheme' : 'Lanes', layer: () => schemeLayer(plan) },
    flowTheme(plan),
    desireLines.length > 0 && desireLinesTheme(plan, desireLines),
    streets.stress && stressTheme(plan, streets.stress),
    lowStressPairs && zones.some(({ rings }) => rings.length > 0) && reachTheme(plan, lowStressPairs),
    { name: 'Driving time', layer: () => delayLayer(streets) },
  ].flatMap((theme) => theme || []);
  if (works.length === 0 && !figures.filters) return themes;
  const traffic = { name: 'Traffic', layer: () => ({ ...trafficLayer(streets), dots: worksDots(works) }) };
  // A stored report may not say where its filters are, and then only the traffic that they move shows them.
  return works.length > 0 || figures.lengthKm > 0 ? [...themes, traffic] : [traffic, ...themes];
}

export interface ThemeControls {
  /** Chooses a theme. */
  switches: HTMLElement;
  /** Chooses among the theme's views and options. */
  details: HTMLElement;
  layer(): Layer;
  chooseOption(option: number): void;
  /** For while the map shows something else. */
  clear(): void;
}

/** `onChange` is told whether only the view changed. */
export function themeControls(themes: Theme[], onChange: (isSamePlace: boolean) => void): ThemeControls {
  const all = themes.map((theme) => controlsOf(theme, onChange));
  let current = all[0];
  const details = element('div.map-tools.map-details', ...current.parts);
  const switches = layerSwitch(all, (chosen) => {
    current = chosen;
    details.replaceChildren(...current.parts);
    onChange(false);
  });
  switches.classList.add('wrapping');
  return {
    switches,
    details,
    layer: () => current.layer(),
    chooseOption: (option) => current.chooseOption(option),
    clear() {
      for (const input of switches.querySelectorAll('input')) input.checked = false;
      details.replaceChildren();
    },
  };
}

function controlsOf(
  { name, views = [], list, layer }: Theme,
  onChange: (isSamePlace: boolean) => void,
): Pick<ThemeControls, 'layer' | 'chooseOption'> & { name: string; parts: HTMLElement[] } {
  let view = views.at(-1) ?? 'after';
  const named = views.map((one) => ({ name: VIEW_NAMES[one], view: one }));
  const onSwitch = (chosen: (typeof named)[number]): void => {
    view = chosen.view;
    onChange(true);
  };
  const select = document.createElement('select');
  select.append(...(list?.options ?? []).map((option) => element('option', option)));
  select.addEventListener('change', () => onChange(false));
  return {
    name,
    parts: [
      views.length > 0 && withAttributes(layerSwitch(named, onSwitch, views.length - 1), { 'aria-label': 'When' }),
      list && element('label.chooser', list.label, select),
    ].flatMap((part) => part || []),
    layer: () => layer(view, select.selectedIndex),
    chooseOption(option) {
      select.selectedIndex = option;
      onChange(true);
    },
  };
}
