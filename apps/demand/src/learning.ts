import { note, warning } from '@modeshare/diagnostics';
import { inBlock, type PricePanel } from '@modeshare/price-index';
import { step, type Artifact } from '@modeshare/service';
import * as model from '@modeshare/learning';

interface Request {
  /** With complete rows. */
  panel: Artifact<PricePanel>;
  reference?: string;
  marketSize?: number;
  likelihood: 'filter' | 'paper';
  assume: Record<string, number>;
  seed: number;
}

/** Nothing is `learned` where the data show no learning, and there are no figures where the model cannot be estimated. */
export const estimateLearning = step(
  async ({ reference = '', marketSize = 0, likelihood, seed, ...request }: Request, { store, notify }) => {
    const panel = await store.read(request.panel);
    const assumptions = model.assumptionsOf(request.assume);
    const obstacle = model.obstacleTo(panel);
    if (obstacle) {
      const message = `The learning model was not estimated: ${obstacle}. The two indexes with fixed effects are given instead.`;
      notify(inBlock(panel.block, [warning('no-learning', message)]));
      return {};
    }
    if (!marketSize && !panel.marketSize) {
      const taken = `it is taken as ${assumptions.marketMultiple} times the sales at their busiest`;
      notify([note('market-assumed', `No market size was given, so ${taken}. To change that, give --market-size.`)]);
    }
    const market = model.marketOf(panel, model.marketSizeOf(panel, marketSize, assumptions.marketMultiple), reference);
    const { figures, learned, notices } = model.estimate(market, { ...assumptions, likelihood, seed });
    notify(inBlock(panel.block, notices));
    return { learned: learned && (await store.write(learned)), learning: await store.write(figures) };
  },
);
