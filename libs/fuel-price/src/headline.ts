import { withRange } from '@modeshare/econometrics';
import type { FuelFigures, FuelModelRow, OverTime, ReducedForm } from '@modeshare/figures';
import { MODEL_NAMES, MODELS, type ModelName } from './settings.js';

type Fitted = Exclude<FuelModelRow, { problem: string }>;

/**
 * The data cannot tell the discount factor, so the first model's range takes in one that differs in that, if it converged.
 * Without switching costs the factor does not matter.
 */
export function rangeModels([chosen, ...others]: FuelModelRow[]): (Fitted & { model: ModelName })[] {
  const own = MODELS[MODEL_NAMES.find((name) => name === chosen.model) ?? 'static'];
  const model: ModelName = own.looksAhead ? 'myopic' : 'dynamic';
  return others.flatMap((row) =>
    own.hasSwitching && row.model === model && 'converged' in row && row.converged ? { ...row, model } : [],
  );
}

/** `models` are the dynamic ones, with the chosen one first. */
export function headlineElasticities(
  { distributedLags }: ReducedForm,
  models: FuelModelRow[] = [],
): FuelFigures['elasticity'] {
  const [chosen] = models;
  if (!chosen || 'problem' in chosen) {
    const [transit, car] = [distributedLags.transit, distributedLags.car].map(
      (own) => own && { shortRun: own.shortRun, longRun: own.longRun },
    );
    return (transit ?? car) && { source: 'distributedLags', transit, car };
  }
  const overTime = (mode: 'car' | 'transit'): OverTime => {
    const [shortRun, longRun] = (['shortRun', 'longRun'] as const).map((run) => {
      const others = rangeModels(models).map((row) => [`the ${row.model} model`, row.elasticities.fuel[run][mode]]);
      return withRange(chosen.elasticities.fuel[run][mode], Object.fromEntries(others));
    });
    return { shortRun, longRun };
  };
  return { source: 'dynamic', transit: overTime('transit'), car: overTime('car') };
}
