import { normal, seededRandom } from '@modeshare/numerics';
import type { ImpactPanel } from '../src/index.js';

/** Monthly counts from January 2018. Those of the first counters rise by a fifth when they open, and `drift` a year before. */
export function panelOf({
  counters = 8,
  months = 30,
  openings = [14, 18, 18, 25],
  gaps = 0.05,
  drift = 0,
} = {}): ImpactPanel {
  const random = seededRandom(1);
  const cells = Array.from({ length: counters * months }, (_, cell) => {
    const [unit, period] = [Math.floor(cell / months), cell % months];
    const own = unit < openings.length ? (drift * period) / 12 + 0.2 * Number(period >= openings[unit]) : 0;
    return {
      unit,
      period,
      count: Math.round(Math.exp(7 + unit / 5 + Math.sin(period) / 3 + own + 0.05 * normal(random))),
    };
  }).filter(() => random() >= gaps);
  return {
    names: { outcome: 'cyclists', period: '1 month' },
    units: Array.from({ length: counters }, (_, k) => ({
      name: `C${k + 1}`,
      opensAt: openings[k] ?? Infinity,
      opened: '',
      cluster: k,
    })),
    periods: Array.from({ length: months }, (_, step) => ({
      label: String(step),
      step,
      start: Date.UTC(2018, step),
      end: Date.UTC(2018, step + 1),
    })),
    unit: Int32Array.from(cells, ({ unit }) => unit),
    period: Int32Array.from(cells, ({ period }) => period),
    outcome: Float64Array.from(cells, ({ count }) => count),
    rows: new Int32Array(cells.length).fill(1),
    controls: {},
    conditions: {},
    rowsInFile: cells.length,
    leftOut: {},
  };
}
