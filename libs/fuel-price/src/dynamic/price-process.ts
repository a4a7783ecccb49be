import { InputError } from '@modeshare/diagnostics';
import { fitLinear, INTERCEPT } from '@modeshare/econometrics';
import { gaussHermite, sum, mean } from '@modeshare/numerics';
import type { Expectations } from '../settings.js';

const NODES = 8;
const SHOCKS = gaussHermite(9);
/** Above this a sample cannot tell the price from a random walk, whose mean is anywhere. */
const MOST_PERSISTENT = 0.995;

/** The logarithm of the price is its calendar month's mean, plus a deviation that follows an AR(1). */
export interface PriceProcess {
  expectations: Expectations;
  /** Twelve. They are all the same unless expectations are seasonal. */
  means: number[];
  persistence: number;
  shock: number;
}

export function fitPriceProcess(prices: number[], firstMonth: number, expectations: Expectations): PriceProcess {
  const logs = prices.map(Math.log);
  if (Math.max(...logs) - Math.min(...logs) < 1e-6)
    throw new InputError('The price of fuel does not vary, so nothing can be learnt of its effect.');
  const means = Array.from({ length: 12 }, (_, season) =>
    mean(logs.filter((_, t) => expectations !== 'seasonal' || (firstMonth + t) % 12 === season)),
  );
  const deviations = Float64Array.from(logs, (log, t) => log - means[(firstMonth + t) % 12]);
  const { coefficients, ssr, n } = fitLinear({
    outcome: deviations.subarray(1),
    regressors: { last: deviations.subarray(0, -1) },
  });
  const persistence = Math.min(MOST_PERSISTENT, coefficients['last']?.estimate ?? 0);
  const shift = persistence < MOST_PERSISTENT ? coefficients[INTERCEPT].estimate / (1 - persistence) : 0;
  return { expectations, means: means.map((level) => level + shift), persistence, shock: Math.sqrt(ssr / (n - 2)) };
}

/** A month ahead: the prices that it might have, and for each price of the month before, the weights that give its expectation. */
export interface Stage {
  prices: number[];
  weights: Float64Array;
}

/** What a traveller expects: the `stages` in turn, and then the `cycle` for ever. The first stage has one row of weights. */
export interface PriceForecast {
  stages: Stage[];
  cycle: Stage[];
}

/** The forecast in each month of a path of prices. `cover` has any other prices that the nodes must span. */
export function forecastsOf(
  process: PriceProcess,
  path: number[],
  firstMonth: number,
  cover: number[],
): PriceForecast[] {
  if (process.expectations === 'foresight') {
    const stages = path.map((price) => ({ prices: [price], weights: Float64Array.of(1) }));
    // After the last change the price stays, so the stages can end there.
    const settled = path.findLastIndex((price) => price !== path[path.length - 1]) + 1;
    return path.map((_, t) => ({
      stages: stages.slice(Math.min(t + 1, settled), settled + 1),
      cycle: [stages[settled]],
    }));
  }
  const { means, persistence, shock } = process;
  const logs = [...path, ...cover].map(Math.log);
  const margin = 3 * shock + 0.05;
  const [low, high] = [
    Math.min(...logs) - Math.max(...means) - margin,
    Math.max(...logs) - Math.min(...means) + margin,
  ];
  const nodes = Array.from(
    { length: NODES },
    (_, k) => (low + high) / 2 + ((high - low) / 2) * Math.cos((Math.PI * (k + 0.5)) / NODES),
  );
  const weightsFrom = (deviation: number): number[] =>
    nodes.map((node) =>
      sum(
        SHOCKS.map(
          ({ at, weight }) =>
            weight * lagrange(nodes, node, Math.max(low, Math.min(high, persistence * deviation + shock * at))),
        ),
      ),
    );
  const weights = Float64Array.from(nodes.flatMap(weightsFrom));
  const seasons = means.map((level) => ({ prices: nodes.map((node) => Math.exp(level + node)), weights }));
  return path.map((price, t) => {
    const month = firstMonth + t;
    const cycle = Array.from(
      { length: process.expectations === 'seasonal' ? 12 : 1 },
      (_, k) => seasons[(month + 2 + k) % 12],
    );
    return {
      stages: [
        {
          prices: seasons[(month + 1) % 12].prices,
          weights: Float64Array.from(weightsFrom(Math.log(price) - means[month % 12])),
        },
      ],
      cycle,
    };
  });
}

/** The polynomial that is 1 at this node and 0 at the others. */
function lagrange(nodes: number[], node: number, at: number): number {
  return nodes.reduce((product, other) => (other === node ? product : (product * (at - other)) / (node - other)), 1);
}
