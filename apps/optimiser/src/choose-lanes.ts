import * as bikeLanes from '@modeshare/bike-lanes';
import { Limits, type ChooseLanesRequest, type ChooseLanesResponse } from '@modeshare/contracts';
import { demand, type Step } from '@modeshare/service';

export const chooseLanes: Step<ChooseLanesRequest, ChooseLanesResponse> = {
  check({ limits, effort }) {
    demand(effort >= 0 && effort <= 100, 'The effort must be from 0 to 100.');
    demand(limits, 'A plan needs limits: a budget and a cap on delay.');
    demand(limits.budgetM >= 0 && limits.budgetM < Infinity, 'The budget must be 0 or more.');
    demand(limits.maxDelay >= 0 && limits.maxDelay <= 100, 'The cap on delay must be from 0 to 10,000%.');
  },

  async run({ model, limits = Limits.create(), seed, effort }, { store, progress, notify }) {
    const choice = bikeLanes.chooseLanes(await store.read(model), limits, {
      seed,
      effort: effort || 1,
      onProgress: progress,
    });
    notify(choice.notices);
    return { lanes: await store.write(choice.lanes), upperBound: choice.upperBound };
  },
};
