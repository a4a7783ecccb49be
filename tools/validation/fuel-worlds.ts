// Generated counts that break the paper's assumptions as real ones do. They share no code with the estimators.
import type { CountPanel, FuelData, MonthlySeries, RouteData } from '@modeshare/fuel-price';
import { mean, normal, seededStream, sum, type Random } from '@modeshare/numerics';

const FIRST_MONTH = 12 * 2005;
/** Prices start this long before the counts. */
const EARLIER_MONTHS = 120;
const UNITS = 6;

export interface CountWorld {
  /** The elasticity so many months after a lasting change. */
  response(months: number): number;
  /** Of the shocks that all units share. */
  persistence: number;
  /** Of the logarithm, in a year. */
  growth: number;
  /** What else the logarithm of every count has in a month. */
  other?(t: number, logPrice: number): number;
}

const MONTHS = 132;
const atOnce = (): number => 0.1;
const partialAdjustment = (months: number): number => 0.25 - 0.2 * 0.85 ** months;

export const COUNT_WORLDS = {
  plain: { response: atOnce, persistence: 0, growth: 0 },
  'persistent shocks': { response: atOnce, persistence: 0.75, growth: 0.02 },
  'a random walk': { response: atOnce, persistence: 1, growth: 0 },
  'partial adjustment': { response: partialAdjustment, persistence: 0.75, growth: -0.01 },
  'a delay of 9 months': { response: (months) => (months < 9 ? 0.03 : 0.2), persistence: 0.5, growth: 0.03 },
  'a pandemic': {
    ...{ response: partialAdjustment, persistence: 0.75, growth: 0.01 },
    other: (t) => (t < 110 ? 0 : -0.4 - 0.9 * 0.9 ** (t - 110)),
  },
  'a pandemic with a recovery': {
    ...{ response: atOnce, persistence: 0.5, growth: 0.01 },
    other: (t) => (t < 80 ? 0 : -([0.15, 0.45, 0.28][t - 80] ?? 0.17 * 0.93 ** (t - 83))),
  },
  'a break': {
    ...{ response: atOnce, persistence: 0.5, growth: 0 },
    other: (t, logPrice) => (t < MONTHS / 2 ? 0 : 0.2 * (logPrice - 1)),
  },
} satisfies Record<string, CountWorld>;

function autoregression(length: number, persistence: number, shock: number, random: Random): number[] {
  let level = 0;
  return Array.from({ length: length + 50 }, () => (level = persistence * level + shock * normal(random))).slice(50);
}

function pricesOf(months: number, random: Random): { logs: number[]; prices: MonthlySeries } {
  const wandering = autoregression(EARLIER_MONTHS + months, 0.96, 0.07, random);
  const logs = wandering.map((own, t) => 1 + own + 0.003 * (t - EARLIER_MONTHS));
  const prices = {
    name: 'fuel',
    months: logs.map((_, t) => FIRST_MONTH - EARLIER_MONTHS + t),
    values: logs.map(Math.exp),
  };
  return { logs, prices };
}

function panelOf(rows: { unit: number; t: number; value: number }[]): CountPanel[] {
  const series = {
    name: 'all days',
    unit: Int32Array.from(rows, ({ unit }) => unit),
    month: Int32Array.from(rows, ({ t }) => FIRST_MONTH + t),
    value: Float64Array.from(rows, ({ value }) => value),
  };
  return [
    {
      name: 'counts',
      units: Array.from({ length: UNITS }, (_, unit) => `U${unit}`),
      rows: rows.length,
      series: [series],
    },
  ];
}

const eachUnit = <Row>(rowsOf: (unit: number) => Row[]): Row[] =>
  Array.from({ length: UNITS }, (_, unit) => rowsOf(unit)).flat();

/** Eleven years of six stations. Some open late, and a twentieth of their months are missing. */
export function countsIn({ response, persistence, growth, other }: CountWorld, seed: number): FuelData {
  const random = seededStream(seed, 0);
  const { logs, prices } = pricesOf(MONTHS, random);
  const shared = autoregression(MONTHS, persistence, 0.015, random).map((shock, t) => {
    const now = EARLIER_MONTHS + t;
    const ofPrices = sum(logs.slice(1, now + 1).map((log, k) => (log - logs[k]) * response(now - k - 1)));
    return ofPrices + (growth * t) / 12 + 0.06 * Math.sin((Math.PI * t) / 6) + shock + (other?.(t, logs[now]) ?? 0);
  });
  const rows = eachUnit((unit) =>
    shared.flatMap((log, t) =>
      t < 20 * (unit - 3) || random() < 0.05
        ? []
        : { unit, t, value: 900 * (unit + 1) * Math.exp(log + 0.02 * normal(random)) },
    ),
  );
  const cpi = { ...prices, values: logs.map(() => 100) };
  return { ridership: panelOf(rows), traffic: [], prices, cpi, instruments: [] };
}

/** Eight years of a plain logit, in which transit grows and shocks persist. Its `elasticity` is transit's, at once and for good. */
export function logitCity(seed: number): { data: RouteData; elasticity: number } {
  const random = seededStream(seed, 0);
  const { prices } = pricesOf(96, random);
  const own = prices.values.slice(EARLIER_MONTHS);
  const [cost, fare, marketSize] = [-0.2, 2, 80_000];
  const shared = [0, 1].map(() => autoregression(own.length, 0.7, 0.012, random));
  const routes = eachUnit((unit) => {
    const appeal = own.map((_, t) =>
      [1 - 0.1 * unit, -0.3 + (0.025 * t) / 12].map((usual, mode) => usual + shared[mode][t] + 0.01 * normal(random)),
    );
    return [{ id: `U${unit}`, marketSize, fuel: 0.25 + 0.1 * unit, fare, appeal }];
  });
  const tripsAt = (fuel: number, price: number, appeal: number[]): number[] => {
    const odds = [appeal[0] + cost * fuel * price, appeal[1] + cost * fare].map(Math.exp);
    return odds.map((one) => (marketSize * one) / (1 + sum(odds)));
  };
  const [traffic, ridership] = [0, 1].map((mode) =>
    panelOf(
      routes.flatMap(({ fuel, appeal }, unit) =>
        own.map((price, t) => ({ unit, t, value: tripsAt(fuel, price, appeal[t])[mode] })),
      ),
    ),
  );
  const [before, after] = [1, 1.01].map((factor) =>
    sum(
      routes.map(({ fuel, appeal }) => {
        const lastYear = [0, 1].map((mode) => mean(appeal.slice(-12).map((month) => month[mode])));
        return tripsAt(fuel, factor * mean(own.slice(-12)), lastYear)[1];
      }),
    ),
  );
  return {
    data: { traffic, ridership, prices, instruments: [], routes },
    elasticity: Math.log(after / before) / Math.log(1.01),
  };
}
