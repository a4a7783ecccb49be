import type { Band, IndexFigures } from '@modeshare/contracts';
import { assumptionsOf, estimateLearning } from '@modeshare/learning';
import { normal, seededStream, sum } from '@modeshare/numerics';
import { indexBlock, prepare, publish, settingsOf } from '@modeshare/price-index';
import { readSales } from '@modeshare/price-inputs';
import { rideMarketFiles, type PriceTruth, type World } from '@modeshare/synthetic';

export const FIVE = ['unit-value', 'hedonic', 'fe-price', 'fe-quality', 'learning'];

/** Simulates a market, and computes the paper's five indexes from its file as a study does. `seconds` are the learning model's. */
export async function simulated(
  size: { blocks: number; weeks: number },
  seed: number,
  world: World,
  likelihood: 'filter' | 'paper' = 'filter',
): Promise<{ truth: PriceTruth; figures: IndexFigures; seconds: number }> {
  const [fares, truth] = rideMarketFiles(size, seed, world);
  const sales = (await readSales([{ name: fares.name, bytes: Buffer.from(fares.text) }], {})).value;
  const settings = settingsOf({ methods: likelihood === 'paper' ? ['paper'] : FIVE });
  const { panels, data } = prepare(sales, settings);
  let seconds = 0;
  const blocks = panels.map((panel) => {
    const start = performance.now();
    const { figures, learned } = estimateLearning(panel, {
      ...assumptionsOf({}),
      likelihood,
      reference: '',
      marketSize: 0,
      seed,
    });
    seconds += (performance.now() - start) / 1000;
    return { ...indexBlock(panel, settings, seed, learned).block, learning: figures };
  });
  return {
    truth: JSON.parse(truth.text),
    figures: publish({ isDated: true, data, blocks }, settings).report.figures,
    seconds,
  };
}

/** Of an index against the true one, over the periods after the first: in log points, and the share that its band covers. */
export function errorsOf(
  { indexes, bands }: Pick<IndexFigures, 'indexes' | 'bands'>,
  method: string,
  truth: number[],
): { rms: number; last: number; covered: number } {
  const later = [...truth.keys()].slice(1);
  const errors = later.map((t) => 100 * Math.log(indexes[method][t] / truth[t]));
  return {
    rms: Math.hypot(...errors) / Math.sqrt(later.length),
    last: errors[errors.length - 1],
    covered: shareCovered(bands[method], truth),
  };
}

/** Of the periods after the first. */
export function shareCovered(band: Band | undefined, truth: number[]): number {
  return (
    truth.filter((value, t) => t > 0 && band && band.lower[t] <= value && value <= band.upper[t]).length /
    (truth.length - 1)
  );
}

/**
 * A year of trips, drawn each month from the same routes, of which the long ones are seldom taken. From July each fare is
 * times `factor`, plus `fee`. The true index is the cost of all the routes, in their usual proportions.
 */
export async function thinRoutes(
  seed: number,
  { fee = 0, factor = 1, trips = 2000 },
): Promise<{ truth: number[]; figures: IndexFigures; warnings: string[] }> {
  const random = seededStream(seed, 0);
  const routes = Array.from({ length: 2000 }, () => {
    const km = Math.exp(1.5 + 0.8 * normal(random));
    return { km, fare: (4 + 2.2 * km) * Math.exp(0.08 * normal(random)), draw: Math.exp(normal(random)) / km ** 1.5 };
  });
  const draws = sum(routes.map(({ draw }) => draw));
  const charged = (fare: number, month: number): number => (month > 6 ? factor * fare + fee : fare);
  const lines = ['period,product,price,quantity,distance'];
  const costs = Array.from({ length: 12 }, (_, t) => {
    routes.forEach(({ km, fare, draw }, route) => {
      for (let due = -Math.log(random()); due < (trips * draw) / draws; due -= Math.log(random())) {
        const detour = Math.exp(0.1 * normal(random) - 0.005);
        lines.push([t + 1, `route ${route}`, charged(fare * detour, t + 1), 1, km * detour].join());
      }
    });
    return sum(routes.map(({ fare, draw }) => draw * charged(fare, t + 1)));
  });
  const sales = (await readSales([{ name: 'fares.csv', bytes: Buffer.from(lines.join('\n')) }], {})).value;
  const { panels, methods, data } = prepare(sales, settingsOf({}));
  const settings = settingsOf({ methods });
  const { report, notices } = publish(
    { isDated: false, data, blocks: [indexBlock(panels[0], settings, seed).block] },
    settings,
  );
  return {
    truth: costs.map((cost) => cost / costs[0]),
    figures: report.figures,
    warnings: notices.filter(({ level }) => level === 'warning').map(({ kind }) => kind),
  };
}
