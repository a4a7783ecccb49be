import { assertInput, InputError, noEffects, type Notice } from '@modeshare/diagnostics';
import type { FuelMonth, FuelScenarioEffects } from '@modeshare/figures';
import { sum } from '@modeshare/numerics';
import type { Settings } from '../settings.js';
import { withIntervals, type Fit } from './estimate.js';
import { ShareInverter } from './inversion.js';
import type { Markets } from './markets.js';
import { NO_CHANGE, simulate, type Baseline, type Change } from './simulate.js';

const USUAL = { months: 60, spikeMonths: 3 };
const MOST_MONTHS = 240;

export type Scenario = Change & { months: number };

/** With its defaults; undefined if it changes nothing. */
export function scenarioOf(given: Scenario | undefined): Scenario | undefined {
  if (!given) return undefined;
  const { fuelTax, fuelChange, fareChange, spike } = given;
  const [months, spikeMonths] = [given.months || USUAL.months, spike ? given.spikeMonths || USUAL.spikeMonths : 0];
  if (
    ![fuelChange, spike].every((change) => change > -1 && change <= 5) ||
    !(fareChange >= -1 && fareChange <= 5) ||
    !Number.isFinite(fuelTax)
  )
    throw new InputError('A change in a price must be from −100% to 500%, written as 10% or 0.1. Fuel cannot be free.');
  assertInput(Math.max(months, spikeMonths) <= MOST_MONTHS, `A scenario can last at most ${MOST_MONTHS} months.`);
  return fuelTax || fuelChange || fareChange || spike
    ? { fuelTax, fuelChange, fareChange, spike, spikeMonths, months }
    : undefined;
}

export function scenarioEffects(
  markets: Markets,
  fit: Fit,
  settings: Settings,
  scenario: Scenario,
): { effects: FuelScenarioEffects; notices: Notice[] } {
  const path = withIntervals(markets, fit, settings, new ShareInverter(markets), (baseline) =>
    pathOf(baseline, scenario),
  );
  return {
    effects: { changes: { ...scenario }, path },
    notices: noEffects([!scenario.spike, ['spikeMonths'], 'the scenario has no --spike']),
  };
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
