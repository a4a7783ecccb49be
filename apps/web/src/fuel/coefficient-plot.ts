import type { IntervalFigures } from '@modeshare/contracts';
import { axisX, dot, gridX, ruleX, ruleY, text } from '@observablehq/plot';
import { significant } from '../parts/numbers.js';
import { ACCENT, domainOf, GRID, plotFigure, REFERENCE } from '../parts/plot.js';

/** In pixels. */
const LINE_HEIGHT = 17;
const MARGINS = { marginTop: 44, marginRight: 16, marginBottom: 24 };
const TICKS = 5;

type Row = IntervalFigures & { label: string; isHollow: boolean };

interface Group {
  label: string;
  rows: Row[];
}

/** A dot and a line for each estimate and its interval, on one scale. */
export function coefficientPlot(title: string, groups: Group[]): HTMLElement {
  let lines = 0;
  const headings = groups.map(({ label, rows }) => {
    const line = lines + 0.75;
    lines = line + rows.length + 1;
    return { label, line, rows: rows.map((row, k) => ({ ...row, line: line + k + 1 })) };
  });
  const rows = headings.flatMap((heading) => heading.rows);
  const domain = domainOf([0, ...rows.flatMap(({ estimate, lower, upper }) => [estimate, lower, upper])]);
  const axis = { ticks: TICKS, tickSize: 0, tickPadding: 6, tickFormat: (value: number) => significant(value, 2) };
  const place = { x: 'estimate', y: 'line', r: 4, title: ({ estimate }: Row) => significant(estimate, 3) };
  const [solid, hollow] = [rows.filter((row) => !row.isHollow), rows.filter((row) => row.isHollow)];
  return plotFigure(title, (width) => {
    const marginLeft = Math.round(0.4 * width);
    return {
      ...MARGINS,
      marginLeft,
      height: MARGINS.marginTop + LINE_HEIGHT * lines + MARGINS.marginBottom,
      x: { domain, nice: TICKS, label: null },
      y: { domain: [lines, 0], axis: null },
      marks: [
        gridX({ ...GRID, ticks: TICKS }),
        ruleX([0], REFERENCE),
        axisX({ ...axis, anchor: 'top', label: title, labelAnchor: 'center', labelArrow: false }),
        axisX(axis),
        text(headings, { y: 'line', text: 'label', frameAnchor: 'left', dx: -marginLeft, fontWeight: 600 }),
        text(rows, { y: 'line', text: 'label', frameAnchor: 'left', dx: 8 - marginLeft }),
        ruleY(rows, { y: 'line', x1: 'lower', x2: 'upper', stroke: ACCENT, strokeWidth: 2, strokeLinecap: 'round' }),
        dot(solid, { ...place, fill: ACCENT }),
        dot(hollow, { ...place, fill: 'white', stroke: 'var(--ink)' }),
      ],
    };
  });
}
