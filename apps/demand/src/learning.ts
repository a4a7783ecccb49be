import type * as rpc from '@modeshare/contracts';
import { assertInput, note, warning } from '@modeshare/diagnostics';
import { inBlock, type PricePanel } from '@modeshare/price-index';
import type { Step } from '@modeshare/service';
import * as model from '@modeshare/learning';

export const estimateLearning: Step<rpc.EstimateLearningRequest, rpc.EstimateLearningResponse> = {
  check: ({ market }) => assertInput(market >= 0 && market < Infinity, 'The size of the market must be above 0.'),

  async run({ reference, market, simulated, seed, ...request }, { store, notify }) {
    const panel = await store.read<PricePanel>(request.panel);
    const assumptions = model.assumptionsOf(request.assumptions);
    const obstacle = model.obstacleTo(panel);
    if (obstacle) {
      notify(
        inBlock(panel.block, [
          warning(
            'no-learning',
            `The learning model was not estimated: ${obstacle}. The two indexes with fixed effects are given instead.`,
          ),
        ]),
      );
      return { learned: '', report: '' };
    }
    if (!market && !panel.marketSize)
      notify([
        note(
          'market-assumed',
          `No market size was given, so it is taken as ${assumptions.marketMultiple} times the sales at their busiest. To change that, give --market-size.`,
        ),
      ]);
    const sized = model.marketOf(panel, model.marketSizeOf(panel, market, assumptions.marketMultiple), reference);
    const { figures, learned, notices } = model.estimate(sized, {
      ...assumptions,
      likelihood: simulated ? 'paper' : 'filter',
      seed,
    });
    notify(inBlock(panel.block, notices));
    return { learned: learned ? await store.write(learned) : '', report: await store.write(figures) };
  },
};
