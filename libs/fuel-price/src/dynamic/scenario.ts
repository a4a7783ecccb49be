import { withRange } from '@modeshare/econometrics';
import type { FuelMonth, FuelScenarioEffects, HeadlineFigures } from '@modeshare/figures';
import { sum } from '@modeshare/numerics';
import type { Scenario } from '../inputs.js';
import type { ModelName, Settings } from '../settings.js';
import { withIntervals, type Fit } from './estimate.js';
import { ShareInverter } from './inversion.js';
import type { Markets } from './markets.js';
import { NO_CHANGE, simulate, type Baseline } from './simulate.js';

/** `others` are the fits of the models that give the range. */
export function scenarioEffects(
  markets: Markets,
  fit: Fit,
  settings: Settings,
  scenario: Scenario,
  others: { model: ModelName; fit: Fit }[] = [],
): FuelScenarioEffects {
  const [own, ...paths] = [{ model: settings.model, fit }, ...others].map((one) =>
    withIntervals(new ShareInverter(markets), one.fit, { ...settings, model: one.model }, (baseline) =>
      pathOf(baseline, scenario),
    ),
  );
  const path = own.map((month, t) => {
    const ranged = (key: keyof FuelMonth): HeadlineFigures =>
      withRange(month[key], Object.fromEntries(others.map(({ model }, k) => [`the ${model} model`, paths[k][t][key]])));
    return {
      carChange: ranged('carChange'),
      transitChange: ranged('transitChange'),
      fareRevenueADay: ranged('fareRevenueADay'),
      taxRevenueADay: ranged('taxRevenueADay'),
      surplusADay: ranged('surplusADay'),
    };
  });
  return { changes: { ...scenario }, path };
}

/**
 * Surplus is the area under the demand curve, by Simpson's rule on half the change and the whole. Unlike the log-sum over
 * α, that has a meaning for types whose coefficient on cost is near 0.
 */
export function pathOf(baseline: Baseline, { months, ...change }: Scenario): FuelMonth<number>[] {
  const { fuelTax, fuelChange, fareChange, spike } = change;
  const half = {
    ...change,
    fuelTax: fuelTax / 2,
    fuelChange: fuelChange / 2,
    fareChange: fareChange / 2,
    spike: spike / 2,
  };
  const [usual, halfway, changed] = simulate(baseline, [NO_CHANGE, half, change], months);
  return changed.map((after, t) => {
    const before = usual[t];
    const losses = after.routes.flatMap(({ trips, costs }, r) =>
      costs.map(
        (cost, mode) =>
          ((cost - before.routes[r].costs[mode]) *
            (before.routes[r].trips[mode] + 4 * halfway[t].routes[r].trips[mode] + trips[mode])) /
          6,
      ),
    );
    return {
      carChange: after.trips[0] / before.trips[0] - 1,
      transitChange: after.trips[1] / before.trips[1] - 1,
      fareRevenueADay: after.fareRevenue - before.fareRevenue,
      taxRevenueADay: fuelTax * after.fuelUsed,
      surplusADay: -sum(losses),
    };
  });
}
