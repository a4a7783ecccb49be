import type { FuelElasticities } from '@modeshare/figures';
import { NO_CHANGE, simulate, type Baseline, type Totals } from './simulate.js';

const RISE = 0.01;
const LONG_RUN_MONTHS = 120;

/** From a rise of one per cent, followed month by month. */
export function elasticitiesOf(baseline: Baseline): FuelElasticities<number> {
  const changes = [{}, { fuelChange: RISE }, { fareChange: RISE }, { spike: RISE, spikeMonths: 1 }].map((some) => ({
    ...NO_CHANGE,
    ...some,
  }));
  const [usual, fuel, fare, passing] = simulate(baseline, changes, LONG_RUN_MONTHS);
  const inMonth = (path: Totals[], month: number): FuelElasticities<number>['passingFuel'] => {
    const [car, transit] = path[month - 1].trips.map(
      (trips, mode) => Math.log(trips / usual[month - 1].trips[mode]) / Math.log1p(RISE),
    );
    return { car, transit };
  };
  const overTime = (path: Totals[]): FuelElasticities<number>['fuel'] => ({
    shortRun: inMonth(path, 1),
    oneYear: inMonth(path, 12),
    longRun: inMonth(path, LONG_RUN_MONTHS),
  });
  return { fuel: overTime(fuel), fare: overTime(fare), passingFuel: inMonth(passing, 1) };
}
