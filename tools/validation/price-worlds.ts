import type { IndexFigures } from '@modeshare/contracts';
import { assumptionsOf, estimateLearning } from '@modeshare/learning';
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
  const settings = settingsOf({ methods: FIVE });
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
  const covered = later.filter((t) => bands[method]?.lower[t] <= truth[t] && truth[t] <= bands[method].upper[t]);
  return {
    rms: Math.hypot(...errors) / Math.sqrt(later.length),
    last: errors[errors.length - 1],
    covered: covered.length / later.length,
  };
}
