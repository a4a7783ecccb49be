import { seededStream, sum } from '@modeshare/numerics';
import { withoutEffects } from '../src/estimation/window-effects.js';
import { DEFAULTS, parts } from '../src/index.js';
import { Nest } from '../src/space/nest.js';
import { peopleIn } from '../src/space/residents.js';
import { placeAt, scattered, stationsAt } from './systems.js';
import { Matrix, solve } from 'ml-matrix';
import { expect, test } from 'vitest';

function smallInversion({ nesting = 1, ...settings }, market = 30_000) {
  const random = seededStream(2, 0);
  const city = {
    stations: stationsAt(scattered(8, 800, 1)),
    places: scattered(12, 900, 2).map(([x, y]) => ({ place: placeAt(x, y), category: 'rail', weight: 1 })),
  };
  const geography = parts.geographyOf(city, { ...DEFAULTS, gridM: 60 });
  const density = parts.densityOf(
    geography,
    { present: Float64Array.from(city.stations, () => 0.3 + 0.6 * random()), renting: new Float64Array(8).fill(1) },
    Float64Array.of(24),
    false,
  );
  const observations = geography.neighbours.flatMap((others, station) =>
    [0.6, 0.3].map((weight) => ({
      station,
      window: 0,
      unit: station,
      rivals: Int32Array.from(others, (other) => (random() < 0.6 ? other : -1)),
      presence: Float64Array.from(others, (_, n) => (n % 3 ? 1 : 0.7)),
      weight,
      tripsAnHour: 20 + 30 * random(),
      counts: true,
    })),
  );
  return new parts.Inversion(
    geography,
    parts.walkingTerms({ ...DEFAULTS, ...settings }),
    density,
    observations,
    market,
    nesting,
  );
}

test.each([{}, { form: 'linear' }, { form: 'quadratic' }, { railOutside: true }, { nesting: 0.4 }])(
  'the Jacobian of δ is that of finite differences: %o',
  (settings) => {
    const inversion = smallInversion(settings);
    const parameters = Float64Array.of(...inversion.terms.map(({ paris }) => paris.estimate), 0.5, 0.3, 0.2);
    const deltaAt = (point) => inversion.solve(point, new Float64Array(16).fill(-2), 1e-12);
    inversion.jacobian(parameters, deltaAt(parameters), 1e-12).forEach((column, k) => {
      const [below, above] = [-1e-5, 1e-5].map((step) => deltaAt(parameters.with(k, parameters[k] + step)));
      column.forEach((slope, o) => expect(slope).toBeCloseTo((above[o] - below[o]) / 2e-5, 5));
    });
  },
);

test("a nest's powers are those of `**`", () => {
  for (const nesting of [0.1, 0.47, 1.25])
    for (const total of [1e-120, 3e-7, 0.999, 1, 1.5, 7e30])
      expect(new Nest(nesting).power(total) / total ** nesting).toBeCloseTo(1, 8);
  expect(new Nest(0.5).rides(0)).toBe(0);
});

test('no δ exists where use exceeds the catchment', () => {
  expect(parts.startOf(smallInversion({}, 2000), Float64Array.of(-2.7, -15.734, 0.5, 0.3, 0.2))).toBeUndefined();
});

test('taking out the effects equals a weighted regression on dummies that add up to 0 in each district', () => {
  const random = seededStream(3, 0);
  const rows = Array.from({ length: 60 }, (_, o) => ({
    window: o % 3,
    district: Math.floor(o / 3) % 2,
    weight: 0.1 + random(),
    y: random(),
  }));
  const design = rows.map(({ window, district }) => [
    1,
    ...[0, 1].flatMap((d) => [0, 1].map((w) => (district === d ? (window === w) - (window === 2) : 0))),
  ]);
  const rooted = (values) => new Matrix(values).mulColumnVector(rows.map(({ weight }) => Math.sqrt(weight)));
  const fitted = new Matrix(design).mmul(solve(rooted(design), rooted(rows.map(({ y }) => [y])))).to1DArray();
  const clear = withoutEffects(
    rows.map(({ window }) => window),
    rows.map(({ district }) => district),
    Float64Array.from(rows, ({ weight }) => weight),
  );
  clear(Float64Array.from(rows, ({ y }) => y)).forEach((residual, o) =>
    expect(residual).toBeCloseTo(rows[o].y - fitted[o], 10),
  );
});

test("an area's residents are spread over it, and those off the grid are not brought onto it", () => {
  const cells = [...Array(100).keys()].map((k) => placeAt(50 * (k % 10) + 25, 50 * Math.floor(k / 10) + 25));
  const square = (west) => ({
    people: 800,
    centre: placeAt(west + 100, 100),
    rings: [
      [
        [0, 0],
        [200, 0],
        [200, 200],
        [0, 200],
        [0, 0],
      ].map(([x, y]) => placeAt(west + x, y)),
    ],
  });
  expect(sum(peopleIn(cells, 50, [square(100)]))).toBeCloseTo(800, 2);
  expect(sum(peopleIn(cells, 50, [square(-100)]))).toBeCloseTo(400, 2);
});
