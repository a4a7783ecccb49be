import { expect, it } from 'vitest';
import { sum } from '@modeshare/numerics';
import { distanceScale, instrumentsOf } from '../src/instruments.js';
import { region } from './region.js';

const { pairs, zones } = region(25, 20_000);
const byZone = (of) => zones.x.map((_, z) => of(z));
const [density, income, parks, bars] = [
  byZone((z) => 1 + z),
  byZone((z) => (z * 7) % 11),
  byZone((z) => z % 3),
  byZone((z) => z % 2),
];
const pointsOfInterest = [
  { kind: 'park', counts: parks },
  { kind: 'bar', counts: bars },
];
const data = { pairs, zones: { ...zones, density, income, pointsOfInterest } };
const traitsOf = (z) => [density[z], parks[z], bars[z], (parks[z] + bars[z]) * density[z], income[z]];
const ends = Array.from(pairs.origin, (i, w) => ({ i, j: pairs.destination[w], w }));
const dis = (a, b) => Math.hypot(zones.x[a] - zones.x[b], zones.y[a] - zones.y[b]);
const ring = ({ i, j }, a, b) =>
  ends.filter((other) => [dis(other.i, i), dis(other.j, j)].every((d) => d >= a && d <= b));
const linked = (own, opposite) =>
  [...zones.x.keys()].filter(
    (h) => ends.some(({ i, j }) => (i === h && j === own) || (i === own && j === h)) && dis(h, opposite) > 8000,
  );
const means = (rows) => rows[0]?.map((_, c) => sum(rows.map((row) => row[c])) / rows.length);

it.each([
  ['ring', (w) => means(ring(w, 500, 8000).map(({ i, j }) => [...traitsOf(i), ...traitsOf(j)]))],
  ['hausman', (w) => means(ring(w, 1500, 7500).map(({ w }) => [pairs.coverage[w], pairs.drivingMinutes[w]]))],
  ['network', ({ i, j }) => [...means(linked(i, j).map(traitsOf)), ...means(linked(j, i).map(traitsOf))]],
] as const)("gives the %s instruments of the paper's formula, taken pair by pair", (family, formula) => {
  const { columns, isolated } = instrumentsOf(family, data, 1);
  const expected = ends.map(formula);
  const average = means(expected.filter(Boolean));
  expect(isolated).toBe(expected.filter((row) => !row).length);
  expect(columns).toHaveLength(average.length);
  expected.forEach((row = average, w) => row.forEach((value, c) => expect(columns[c][w]).toBeCloseTo(value, 9)));
});

it('gives a small city the same instruments whatever its size', () => {
  const [small, smaller] = [region(25, 4000), region(25, 1000)];
  expect(distanceScale(data)).toBe(1);
  expect(distanceScale(small)).toBeCloseTo(4 * distanceScale(smaller), 12);
  const [a, b] = [small, smaller].map((city) => instrumentsOf('hausman', city, distanceScale(city)));
  expect(a).toEqual(b);
  expect(a.isolated).toBe(0);
});
