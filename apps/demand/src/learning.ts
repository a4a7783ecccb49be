import type { PricePanel } from '@modeshare/price-index';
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
    const options = { ...model.assumptionsOf(request.assume), likelihood, reference, marketSize, seed };
    const { figures, learned, notices } = model.estimateLearning(await store.read(request.panel), options);
    notify(notices);
    return { learned: learned && (await store.write(learned)), learning: figures && (await store.write(figures)) };
  },
);
