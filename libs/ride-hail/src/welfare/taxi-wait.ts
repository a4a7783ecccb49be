import { fitLinear } from '@modeshare/econometrics';
import type { RideWelfare } from '@modeshare/figures';
import { median, normal, type Random } from '@modeshare/numerics';
import type { Sample } from './sample.js';

const LEAST_HOURS = 10;

/** Minutes for 1,000 more taxi trips an hour, above the capacity. */
export interface WaitRelation {
  capacity: number;
  rush: number;
  other: number;
}

/** Equation 15, on the hours above the capacity, which is the median hour's trips if it is 0. */
export function fitTaxiWait({ hours }: Sample, given: number): RideWelfare['taxiWait'] {
  const seen = hours.filter(({ trips, hailedWait }) => trips > 0 && hailedWait >= 0);
  const capacity = given || median(seen.map(({ trips }) => trips));
  const [rush, other] = [true, false].map((isRush) => {
    const busy = seen.filter((hour) => hour.isRush === isRush && hour.trips > capacity);
    if (new Set(busy.map(({ trips }) => trips)).size < LEAST_HOURS) return undefined;
    const { coefficients } = fitLinear({
      outcome: Float64Array.from(busy, ({ hailedWait }) => hailedWait),
      regressors: { trips: Float64Array.from(busy, ({ trips }) => trips / 1000) },
      errors: 'hetero',
    });
    return { ...coefficients['trips'], hours: busy.length };
  });
  return (rush ?? other) && { capacity, rush, other };
}

/** The estimates, or with `random` a draw. Hours with too few above the capacity are taken to have no relation. */
export function relationOf(fit: RideWelfare['taxiWait'], random?: Random): WaitRelation | undefined {
  if (!fit) return undefined;
  const [rush, other] = [fit.rush, fit.other].map((slope) =>
    slope ? slope.estimate + (random ? slope.stdError * normal(random) : 0) : 0,
  );
  return { capacity: fit.capacity, rush, other };
}
