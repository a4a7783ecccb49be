import { element } from './element.js';

export interface Figure {
  label: string;
  value: string;
  detail: string;
  /** The part of a limit that the value uses up, drawn as a bar. */
  used?: number;
}

export function figureList(figures: Figure[]): HTMLElement {
  return element(
    'dl.figures',
    ...figures.map(({ label, value, detail, used }) =>
      element(
        'div',
        element('dt', label),
        element('dd.value', value),
        element('dd.detail', used !== undefined && bar(used), detail),
      ),
    ),
  );
}

/** Only ever beside the number that it draws, so a screen reader loses nothing. */
export function bar(fraction: number): HTMLElement {
  const filled = element('span');
  filled.style.width = `${100 * Math.min(1, Math.max(0, fraction || 0))}%`;
  return element('span.bar', filled);
}
