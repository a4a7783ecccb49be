import { assertInput } from '@modeshare/diagnostics';
import { fitSharesByGmm, type Parameter, type ShareFit } from '@modeshare/econometrics';
import { mean } from '@modeshare/numerics';
import { MODELS, type Settings } from '../settings.js';
import { ShareInverter, type History } from './inversion.js';
import type { Markets } from './markets.js';
import { momentsOf, persistenceIn, stayerMoments, type Shocks } from './moments.js';
import type { Tastes } from './population.js';
import { fitPriceProcess } from './price-process.js';

const HIGHEST_SWITCHING = 12;

type Progress = (objective: number) => void;

/**
 * Two-step GMM of the model that the settings name (Donna 2021, appendix C). Unless the method is the paper's, ξ has trends, and a
 * first fit tells how its shocks persist.
 */
export function fitTastes(
  inverter: ShareInverter,
  settings: Settings,
  progress?: Progress,
): { fit: ShareFit; parameters: Parameter[]; shocks: Shocks } {
  const { markets } = inverter;
  const parameters = parametersOf(markets, settings);
  const plain = { hasTrends: settings.method !== 'paper', persistence: [0, 0] };
  if (settings.method === 'paper')
    return { fit: fitBy(inverter, settings, parameters, plain, { progress }), parameters, shocks: plain };

  // Plain forecasts give nearly the same fit as seasonal ones, in a fraction of the time.
  const { prices, firstMonth, process } = markets;
  const rough =
    process.expectations === 'seasonal'
      ? new ShareInverter({ ...markets, process: fitPriceProcess(prices, firstMonth, 'ar') })
      : inverter;
  const first = fitBy(rough, settings, parameters, plain, { steps: 1, progress });
  const history = historyOf(rough, tastesOf(first.names, first.values, settings));
  const shocks = { ...plain, persistence: persistenceIn(history, markets, settings.burnInMonths) };
  const started = parameters.map((parameter, k) => ({ ...parameter, start: first.values[k] }));
  return { fit: fitBy(inverter, settings, started, shocks, { progress }), parameters, shocks };
}

function fitBy(
  inverter: ShareInverter,
  settings: Settings,
  parameters: Parameter[],
  shocks: Shocks,
  options: Parameters<typeof fitSharesByGmm>[1],
): ShareFit {
  const { model, burnInMonths } = settings;
  const { rowsIn, ...moments } = momentsOf(inverter.markets, burnInMonths, shocks);
  const names = parameters.map(({ name }) => name);
  const residuals = (values: number[]): { rows: Float64Array; extra: number[] } | undefined => {
    const history = inverter.historyAt(tastesOf(names, values, settings));
    if (!history) return undefined;
    const extra = MODELS[model].hasSwitching ? stayerMoments(inverter.markets, history, burnInMonths) : [];
    return { rows: rowsIn(history), extra };
  };
  return fitSharesByGmm({ ...moments, parameters, residuals }, options);
}

export function historyOf(inverter: ShareInverter, tastes: Tastes): History {
  const history = inverter.historyAt(tastes);
  assertInput(history, 'No utilities give the observed shares.');
  return history;
}

/** The start and the bounds are in units of the mean cost of a trip, so that the currency does not matter. */
function parametersOf({ routes, prices }: Markets, { model }: Settings): Parameter[] {
  const { hasSpread, hasSwitching } = MODELS[model];
  const cost = mean(routes.map(({ fuel }) => fuel)) * mean(prices);
  return [
    { name: 'cost', start: -0.5 / cost },
    ...(hasSpread ? [{ name: 'spreadSquared', start: (0.2 / cost) ** 2, lower: 0, upper: (6 / cost) ** 2 }] : []),
    ...(hasSwitching
      ? ['switchToCar', 'switchToTransit'].map((name) => ({ name, start: 1, lower: 0, upper: HIGHEST_SWITCHING }))
      : []),
  ];
}

export function tastesOf(names: string[], values: number[], { model, discount, types }: Settings): Tastes {
  const valueOf = (name: string): number => values[names.indexOf(name)] ?? 0;
  return {
    cost: valueOf('cost'),
    spread: Math.sqrt(Math.max(0, valueOf('spreadSquared'))),
    switching: [valueOf('switchToCar'), valueOf('switchToTransit')],
    discount: MODELS[model].looksAhead ? discount : 0,
    types,
  };
}
