import { element, svgElement } from '../parts/element.js';
import { plural, powerOfTen, roundNumberBelow, scientific } from '../parts/numbers.js';

/** Across in per cent of the plot and down in pixels, so that it fits any width and its text keeps its size. */
const FRAME = { left: 0, right: 97, top: 28, bottom: 250, height: 296 };
/** A gap below the precision of a double, or of exactly 0, is drawn at that precision. */
const SMALLEST_GAP = 1e-16;
const MOST_DOTS = 60;

export function convergencePlot(gapByRound: number[]): HTMLElement {
  const rounds = gapByRound.length;
  const exponents = gapByRound.map((gap) => Math.log10(Math.max(gap, SMALLEST_GAP)));
  const low = Math.floor(Math.min(...exponents));
  const high = Math.max(low + 1, Math.ceil(Math.max(...exponents)));
  const x = (round: number): string => `${FRAME.left + ((FRAME.right - FRAME.left) * round) / rounds}%`;
  const y = (exponent: number): number => FRAME.top + ((FRAME.bottom - FRAME.top) * (high - exponent)) / (high - low);

  const label = `The relative gap over ${plural(rounds, 'round')}, from ${scientific(gapByRound[0])} to ${scientific(gapByRound[rounds - 1])}`;
  const plot = svgElement('svg', { width: '100%', height: FRAME.height, role: 'img', 'aria-label': label });
  for (let exponent = high; exponent >= low; exponent -= Math.ceil((high - low) / 6)) {
    plot.append(
      svgElement('line', { class: 'grid', x1: x(0), x2: x(rounds), y1: y(exponent), y2: y(exponent) }),
      svgElement('text', { x: -44, y: y(exponent) + 4 }, powerOfTen(exponent)),
    );
  }
  const tick = roundNumberBelow(Math.max(1, rounds / 4));
  for (let round = tick; round <= rounds; round += tick) {
    plot.append(svgElement('text', { x: x(round), y: FRAME.bottom + 22, 'text-anchor': 'middle' }, String(round)));
  }
  exponents.forEach((exponent, k) => {
    if (k > 0)
      plot.append(
        svgElement('line', { class: 'trace', x1: x(k), y1: y(exponents[k - 1]), x2: x(k + 1), y2: y(exponent) }),
      );
    if (rounds <= MOST_DOTS) plot.append(svgElement('circle', { cx: x(k + 1), cy: y(exponent), r: 3.5 }));
  });
  plot.append(
    svgElement('text', { x: -44, y: 12 }, 'Relative gap'),
    svgElement('text', { x: '50%', y: FRAME.height - 4, 'text-anchor': 'middle' }, 'Round'),
  );
  return element('figure.plot', plot);
}
