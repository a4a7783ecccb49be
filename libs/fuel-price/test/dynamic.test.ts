import { invertShares } from '@modeshare/econometrics';
import { normal, seededRandom, sum } from '@modeshare/numerics';
import { describe, expect, test } from 'vitest';
import { elasticitiesOf } from '../src/dynamic/elasticities.js';
import { ShareInverter } from '../src/dynamic/inversion.js';
import { Population } from '../src/dynamic/population.js';
import { fitPriceProcess, forecastsOf } from '../src/dynamic/price-process.js';
import { pathOf } from '../src/dynamic/scenario.js';
import { NO_CHANGE } from '../src/dynamic/simulate.js';
import { ValueFunction } from '../src/dynamic/value-function.js';
import { EXPECTATIONS } from '../src/settings.js';

const random = seededRandom(3);
let deviation = 0;
const PRICES = Array.from(
  { length: 84 },
  (_, t) => 3 * Math.exp(0.1 * Math.sin((Math.PI * t) / 6) + (deviation = 0.9 * deviation + 0.08 * normal(random))),
);
const TASTES = { cost: -0.526, spread: 0.308, switching: [2.224, 2.142], discount: 0.99, types: 7 };
const FLOWS = { car: 1.9, carSlope: -0.526, transit: -0.2 };
const logSum = (utilities) => Math.log(sum(utilities.map(Math.exp)));

/** One step of equation C.2, for starting on car, transit and neither. */
function bellman(price, ahead) {
  const utilities = [FLOWS.car + FLOWS.carSlope * price, FLOWS.transit, 0].map(
    (flow, mode) => flow + TASTES.discount * ahead[mode],
  );
  return [0, 1, 2].map((last) =>
    logSum(utilities.map((utility, mode) => utility - (mode === last ? 0 : (TASTES.switching[mode] ?? 0)))),
  );
}

function solved(expectations, t, flows = FLOWS) {
  const forecast = forecastsOf(fitPriceProcess(PRICES, 0, expectations), PRICES, 0, [])[t];
  const nodes = forecast.cycle[0].prices.length;
  const value = new ValueFunction(nodes, TASTES.discount, TASTES.switching);
  value.solve(flows, forecast, { worth: new Float64Array(2 * nodes) });
  return value;
}

describe('the value function', () => {
  test.each(['ar', 'seasonal'] as const)(
    'agrees with plain iteration on a grid of 100 prices, for %s expectations',
    (expectations) => {
      const { means, persistence, shock } = fitPriceProcess(PRICES, 0, expectations);
      const grid = Array.from({ length: 100 }, (_, k) => 1.1 + (5.9 * k) / 99);
      const chances = (price, month) => {
        const centre = means[(month + 1) % 12] + persistence * (Math.log(price) - means[month % 12]);
        const densities = grid.map((next) => Math.exp(-0.5 * ((Math.log(next) - centre) / shock) ** 2) / next);
        return densities.map((density) => density / sum(densities));
      };
      const ahead = (row, values) =>
        [0, 1, 2].map((mode) => row.reduce((total, chance, k) => total + chance * values[k][mode], 0));
      const rows = means.map((_, month) => grid.map((price) => chances(price, month)));
      const values = means.map(() => grid.map(() => [0, 0, 0]));
      for (let month = 71; month >= 0; month--)
        values[month % 12] = grid.map((price, k) =>
          bellman(price, ahead(rows[month % 12][k], values[(month + 1) % 12])),
        );
      for (const t of [0, 17, PRICES.indexOf(Math.max(...PRICES)), PRICES.indexOf(Math.min(...PRICES))]) {
        const [car, transit, neither] = ahead(chances(PRICES[t], t), values[(t + 1) % 12]);
        const ours = solved(expectations, t).ahead;
        expect(Math.abs(ours[0] - TASTES.discount * (car - neither))).toBeLessThan(1e-3);
        expect(Math.abs(ours[1] - TASTES.discount * (transit - neither))).toBeLessThan(1e-3);
      }
    },
  );

  test('with foresight, is the recursion back from the last price held for ever', () => {
    let values = [0, 0, 0];
    for (let t = 400; t > 40; t--) values = bellman(PRICES[Math.min(t, 83)], values);
    expect(solved('foresight', 40).ahead[0]).toBeCloseTo(TASTES.discount * (values[0] - values[2]), 8);
  });

  test.each(EXPECTATIONS)('has the slopes that differences give, for %s expectations', (expectations) => {
    const [here, there] = [0, 1e-6].map((more) => solved(expectations, 5, { ...FLOWS, transit: FLOWS.transit + more }));
    expect(here.response[1]).toBeCloseTo((there.ahead[0] - here.ahead[0]) / 1e-6, 3);
    expect(here.response[3]).toBeCloseTo(1 + (there.ahead[1] - here.ahead[1]) / 1e-6, 3);
  });
});

const process = fitPriceProcess(PRICES, 0, 'ar');
const shares = PRICES.map(() => [0.45 + 0.1 * random(), 0.15 + 0.05 * random()]);
const route = { id: 'r', marketSize: 1000, fuel: 0.8, fare: 2, fares: PRICES.map(() => 2), shares };
const MARKETS = { firstMonth: 0, prices: PRICES, exogenousPrices: PRICES, process, routes: [route], stayers: [] };
const STATIC = { ...TASTES, spread: 0, switching: [0, 0] };

test('with no switching costs, looking ahead changes nothing, and the model is the static logit', () => {
  const [ahead, still, plain] = [{ switching: [0, 0] }, { switching: [0, 0], discount: 0 }, STATIC].map(
    (changes) => new ShareInverter(MARKETS).historyAt({ ...TASTES, ...changes })!.routes[0],
  );
  shares.forEach(([car, transit], t) => {
    expect(ahead[t].meanUtility[0]).toBeCloseTo(still[t].meanUtility[0], 9);
    expect(plain[t].meanUtility[0] + TASTES.cost * 0.8 * PRICES[t]).toBeCloseTo(Math.log(car / (1 - car - transit)), 9);
  });
});

test('the shares are inverted where the plain contraction swings for ever', () => {
  const costs = { price: 3, fuel: 0.8, fixed: 0, fare: 2, forecast: forecastsOf(process, PRICES, 0, [])[0] };
  const population = new Population(
    { ...TASTES, switching: [6, 6], spread: 0 },
    [0.02, 0.02],
    costs.forecast.cycle[0].prices.length,
  );
  const predict = (meanUtility) => population.predict(meanUtility, costs);
  const observed = [0.1, 0.1];
  const gap = (meanUtility) =>
    Math.max(...predict(meanUtility).shares.map((share, mode) => Math.abs(Math.log(observed[mode] / share))));
  let plain = Float64Array.of(1, 1);
  for (let step = 0; step < 500; step++)
    plain = predict(plain).shares.map((share, mode) => plain[mode] + Math.log(observed[mode] / share));
  expect(gap(plain)).toBeGreaterThan(0.1);
  const meanUtility = Float64Array.of(1, 1);
  expect(invertShares(observed, meanUtility, predict)).toBe(true);
  expect(gap(meanUtility)).toBeLessThan(1e-8);
});

describe('a scenario', () => {
  const baseline = (tastes) => ({
    markets: MARKETS,
    tastes,
    price: 3,
    routes: [{ meanUtility: Float64Array.of(1.5, 0.5), fare: 2 }],
  });

  test("in the static logit has the log-sum's surplus, and its shares' revenues", () => {
    const [month] = pathOf(baseline(STATIC), { ...NO_CHANGE, fuelTax: 1, fareChange: -0.25, months: 1 });
    const [before, after] = [
      [2.4, 2],
      [3.2, 1.5],
    ].map((costs) => [1.5 + TASTES.cost * costs[0], 0.5 + TASTES.cost * costs[1], 0]);
    const trips = (utilities, mode) => 1000 * Math.exp(utilities[mode] - logSum(utilities));
    expect(month.surplusADay / ((1000 * (logSum(after) - logSum(before))) / 0.526)).toBeCloseTo(1, 3);
    expect(month.fareRevenueADay).toBeCloseTo(1.5 * trips(after, 1) - 2 * trips(before, 1), 6);
    expect(month.taxRevenueADay).toBeCloseTo(0.8 * trips(after, 0), 6);
  });

  test('has the long run that balances the flows between modes, however slow they are', () => {
    // Without foresight, that is where a mode's share is exp(u − φ) times its own sum of exponentials.
    const cars = (price) => {
      const weights = [Math.exp(10 + TASTES.cost * 0.8 * price), Math.exp(9 + TASTES.cost * 2), 1];
      const entering = weights.map((weight, mode) => weight * (mode < 2 ? Math.exp(-17) : 1));
      const shares = entering.map((own, mode) => own * (sum(entering) - own + weights[mode]));
      return shares[0] / sum(shares);
    };
    const { fuel } = elasticitiesOf({
      ...baseline({ ...STATIC, switching: [17, 17], discount: 0 }),
      routes: [{ meanUtility: Float64Array.of(10, 9), fare: 2 }],
    });
    expect(fuel.longRun.car).toBeCloseTo(Math.log(cars(3.03) / cars(3)) / Math.log(1.01), 6);
  });

  test('with switching costs builds up if it lasts, and dies away slowly if it passes', () => {
    const [lasting, passing] = [{ fuelChange: 0.2 }, { spike: 0.2, spikeMonths: 2 }].map((change) =>
      pathOf(baseline(TASTES), { ...NO_CHANGE, ...change, months: 60 }).map(({ carChange }) => -carChange),
    );
    expect(lasting[59]).toBeGreaterThan(1.5 * lasting[0]);
    expect(passing[0]).toBeLessThan(lasting[0]);
    expect(passing[2]).toBeGreaterThan(0.2 * passing[1]);
    expect(passing[59]).toBeCloseTo(0, 6);
  });
});
