import { normal, seededRandom } from '@modeshare/numerics';
import { factorOf, fitRegression, parseRegression, type Frame, type Specification } from '../src/index.js';

export type Table = Record<string, number[]>;

/** 15 units over 40 periods, with a tenth of the rows absent, in no order. Unit 3 counts nothing. */
export function panelTable(): Table {
  const random = seededRandom(7);
  const rows = Array.from({ length: 15 }, (_, unit) => {
    let [x, shock] = [0, 0];
    const level = normal(random);
    return Array.from({ length: 40 }, (_, t) => {
      x = 0.6 * x + normal(random);
      shock = 0.7 * shock + 0.3 * normal(random);
      const [z, hours, w] = [normal(random), 1 + 3 * random(), 0.5 + random()];
      const p = z + shock + 0.5 * normal(random);
      const y = level + Math.sin(t / 3) + 0.5 * x - 0.3 * p + shock;
      const trips = unit === 3 ? 0 : Math.floor(-Math.log(random()) * hours * Math.exp(y));
      const rel = unit < 5 ? -1000 : Math.max(-2, Math.min(1, t - 2 * unit));
      return { unit, t, region: unit % 4, kind: Math.floor(3 * random()), rel, x, z, p, hours, w, y, trips };
    });
  })
    .flat()
    .filter(({ unit }) => unit === 0 || random() > 0.1)
    .sort((a, b) => a.w - b.w);
  return Object.fromEntries(Object.keys(rows[0]).map((name) => [name, rows.map((row) => row[name])]));
}

export const rowsWhere = (table: Table, isKept: (row: number) => boolean): Table =>
  Object.fromEntries(Object.entries(table).map(([name, values]) => [name, values.filter((_, row) => isKept(row))]));

export const panelFrame = (table: Table): Frame => ({
  rows: Object.values(table)[0].length,
  numbers: Object.entries(table).map(([name, values]) => ({ name, values: Float64Array.from(values) })),
  factors: Object.entries(table).map(([name, values]) => factorOf(name, values)),
  periods: { steps: Float64Array.from(table.t ?? []), step: 'a step of 1' },
});

export const fitTable = (table: Table, specification: Specification) =>
  fitRegression(panelFrame(table), parseRegression(specification));
