// Observable Plot, fitted to these pages: their policy, their width, print and screen readers.
import {
  axisX,
  axisY,
  gridY,
  plot,
  type AxisXOptions,
  type AxisYOptions,
  type Markish,
  type PlotOptions,
  type ScaleOptions,
} from '@observablehq/plot';
import { element, withAttributes } from './element.js';
import { roundNumberBelow } from './numbers.js';
import { wrapped } from './wrapped.js';

/** A4 within its margins, in CSS pixels. */
const PRINTED_WIDTH = 688;
/** In pixels, on the generous side: Plot does not fit its margins to the labels. */
const LETTER_WIDTH = 9;

export const ACCENT = 'var(--accent)';
export const GRID = { stroke: 'var(--rule)', strokeOpacity: 1 };
/** A line to compare with, such as 0. */
export const REFERENCE = { stroke: 'currentColor', strokeDasharray: '4 4' };

export interface Axis {
  label: string;
  write(value: number): string;
}

const redraws = new WeakMap<Element, (width: number) => void>();

/** A chart that is drawn again for each width, so that its text keeps its size. `summary` is for a reader who cannot see it. */
export function plotFigure(summary: string, optionsAt: (width: number) => PlotOptions): HTMLElement {
  const draw = (width: number): Element => {
    const svg = plot({ ...optionsAt(width), width, ariaLabel: summary });
    // The page's policy allows no style sheet but its own.
    svg.querySelector('style')?.remove();
    // Plot names each group of marks, which ARIA forbids on an element with no role.
    for (const group of svg.querySelectorAll('[aria-label]')) group.removeAttribute('aria-label');
    return withAttributes(svg, { role: 'img' });
  };
  const figure = element('figure.plot', draw(PRINTED_WIDTH));
  const redraw = (width: number): void => {
    if (width > 0) figure.firstChild?.replaceWith(draw(width));
  };
  redraws.set(figure, redraw);
  new ResizeObserver(() => redraw(figure.clientWidth)).observe(figure);
  return figure;
}

function redrawAll(widthOf: (figure: Element) => number): void {
  for (const figure of document.querySelectorAll('.plot')) redraws.get(figure)?.(widthOf(figure));
}

// No observer is told of the size of a printed page.
addEventListener('beforeprint', () => redrawAll(() => PRINTED_WIDTH));
addEventListener('afterprint', () => redrawAll((figure) => figure.clientWidth));

export interface PlotOnAxes {
  summary: string;
  height: number;
  /** Of both scales. */
  type?: 'linear' | 'log';
  x: Axis & { domain: [number, number]; ticks?: ScaleOptions['ticks'] };
  /** Unless its ticks are listed, it is widened to round numbers, and until no two ticks are written alike. */
  y: Axis & { domain: [number, number]; ticks?: number | number[] };
  marks: Markish[];
}

/** Plot chooses ticks without regard to how they are written, so on a short axis it would give 0, 0, 1, 1. */
function longEnoughToLabel({ domain: [low, high], write }: PlotOnAxes['y'], ticks: number): [number, number] {
  const repeatsNear = (end: number, step: number): boolean =>
    new Set([-2, -1, 0, 1, 2].map((k) => write(step * (Math.round(end / step) + k)))).size < 5;
  let step = roundNumberBelow((high - low) / ticks);
  while (Number.isFinite(step) && (repeatsNear(low, step) || repeatsNear(high, step)))
    step = roundNumberBelow(3 * step);
  return [low, Math.max(high, low + ticks * step)];
}

/** Marks on two labelled axes, over a grid. */
export function plotOnAxes({ summary, height, type = 'linear', x, y, marks }: PlotOnAxes): HTMLElement {
  const { ticks = Math.round(height / 55) } = y;
  const nice = Array.isArray(ticks) ? undefined : ticks;
  const yDomain = nice === undefined ? y.domain : longEnoughToLabel(y, nice);
  const axis = ({ write }: Axis): AxisXOptions & AxisYOptions => ({
    labelArrow: false,
    tickSize: 0,
    tickPadding: 10,
    // Plot also passes the tick's index, which `fixed` would take for a number of decimals.
    tickFormat: (value: number) => write(value),
  });
  const marginRight = Math.max(12, (LETTER_WIDTH * x.write(x.domain[1]).length) / 2);
  const marginLeft = Math.max(48, ...yDomain.map((end) => 4 + LETTER_WIDTH * y.write(end).length));
  return plotFigure(summary, (width) => {
    const [above, below] = [wrapped(y.label, width), wrapped(x.label, width - marginLeft - marginRight)];
    return {
      height: height + above.extraHeight + below.extraHeight,
      marginTop: 32 + above.extraHeight,
      marginRight,
      marginBottom: x.label ? 46 + below.extraHeight : 26,
      marginLeft,
      x: { type, domain: x.domain },
      y: { type, domain: yDomain, nice, clamp: true },
      marks: [
        gridY({ ...GRID, ticks }),
        axisY({ ...axis(y), label: above.text, ticks }),
        axisX({
          ...axis(x),
          label: below.text,
          ticks: x.ticks,
          labelAnchor: 'center',
          labelOffset: 42 + below.extraHeight,
        }),
        ...marks,
      ],
    };
  });
}

/** From the least to the greatest of the values that are numbers. It is never empty, since a scale needs a length. */
export function domainOf(values: (number | undefined)[]): [number, number] {
  const sorted = Float64Array.from(values.filter(Number.isFinite).map(Number)).sort();
  const [low = 0, high = low] = [sorted.at(0), sorted.at(-1)];
  return [low, high > low ? high : low + (Math.abs(low) / 2 || 1)];
}
