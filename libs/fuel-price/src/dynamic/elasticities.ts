import type { FuelElasticities } from '@modeshare/figures';
import { NO_CHANGE, simulate, type Baseline, type Totals } from './simulate.js';

const RISE = 0.01;

/** From a rise of one per cent, followed month by month. */
export function elasticitiesOf(baseline: Baseline): FuelElasticities<number> {
  const changes = [{}, { fuelChange: RISE }, { fareChange: RISE }, { spike: RISE, spikeMonths: 1 }].map((some) => ({
    ...NO_CHANGE,
    ...some,
  }));
  const [usual, fuel, fare, passing] = simulate(baseline, changes, 12);
  const [settledFuel, settledFare] = simulate(baseline, changes.slice(1, 3), 1, { isLongRun: true });
  const inMonth = (path: Totals[], month: number): FuelElasticities<number>['passingFuel'] => {
    const [car, transit] = path[month - 1].trips.map(
      (trips, mode) => Math.log(trips / usual[month - 1].trips[mode]) / Math.log1p(RISE),
    );
    return { car, transit };
  };
  const overTime = (path: Totals[], settled: Totals[]): FuelElasticities<number>['fuel'] => ({
    shortRun: inMonth(path, 1),
    oneYear: inMonth(path, 12),
    longRun: inMonth(settled, 1),
  });
  return { fuel: overTime(fuel, settledFuel), fare: overTime(fare, settledFare), passingFuel: inMonth(passing, 1) };
}
