import type { FuelMonth, FuelScenarioEffects } from '@modeshare/figures';
import { sum } from '@modeshare/numerics';
import type { Settings } from '../settings.js';
import { withIntervals, type Fit } from './estimate.js';
import { ShareInverter } from './inversion.js';
import type { Markets } from './markets.js';
import { NO_CHANGE, simulate, type Baseline, type Change } from './simulate.js';

export type Scenario = Change & { months: number };

export function scenarioEffects(
  markets: Markets,
  fit: Fit,
  settings: Settings,
  scenario: Scenario,
): FuelScenarioEffects {
  const path = withIntervals(markets, fit, settings, new ShareInverter(markets), (baseline) =>
    pathOf(baseline, scenario),
  );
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
