import { directionsOf, drivingWidthM, type MotorClass, type RoadSpace, type Street } from '@modeshare/city';
import { dot } from '@modeshare/numerics';

export const THETA_NAMES = ['congestion.base', 'congestion.length', 'congestion.width', 'congestion.crowding'] as const;
/** A very short, wide street can fit a negative slope, and the equilibrium needs a positive one (δ in eq. EC.4d). */
export const LEAST_SLOPE = 1e-9;

/** θ, what slows cars on empty roads, and by class the speeds and other traffic of streets that give none. */
export type DrivingParameters = RoadSpace &
  Record<
    (typeof THETA_NAMES)[number] | 'freeFlowFactor' | 'localSpeedShare' | `${'speed' | 'background'}.${MotorClass}`,
    number
  >;

/** Each arc's volume-delay function: `freeMinutes + slope · (background + flow)`. All are 0 on a street without cars. */
export interface DrivingCosts {
  freeMinutes: Float64Array;
  /** Minutes that each further vehicle an hour adds (Liu, Siddiq and Zhang 2024, eq. 37). */
  slope: Float64Array;
  /** Vehicles an hour that are not modelled trips. */
  background: Float64Array;
}

/** Streets that are shared with a `base` keep its costs, which spares a search from deriving a whole city's for each trial. */
export function drivingCosts(
  streets: readonly Street[],
  parameters: DrivingParameters,
  base?: { streets: readonly Street[]; costs: DrivingCosts },
): DrivingCosts {
  const start = (name: keyof DrivingCosts): Float64Array =>
    base?.costs[name].slice() ?? new Float64Array(2 * streets.length);
  const costs = { freeMinutes: start('freeMinutes'), slope: start('slope'), background: start('background') };
  const theta = THETA_NAMES.map((name) => parameters[name]);
  streets.forEach((street, s) => {
    if (street === base?.streets[s]) return;
    const { roadClass, lengthM } = street;
    if (roadClass === 'path' || street.driving === 'none') return;
    // A limit says little of a street with parked cars and a give-way at each end; at their limit, side streets would
    // draw the traffic off every main road.
    const isLocal = roadClass === 'residential' || roadClass === 'service';
    const speedKph = (street.speedKph ?? parameters[`speed.${roadClass}`]) * (isLocal ? parameters.localSpeedShare : 1);
    const bothWays = (values: Float64Array, value: number): Float64Array => values.fill(value, 2 * s, 2 * s + 2);
    bothWays(costs.freeMinutes, (lengthM / 1000 / speedKph) * 60 * parameters.freeFlowFactor);
    bothWays(costs.slope, Math.max(dot(theta, congestionFeatures(street, parameters)), LEAST_SLOPE));
    bothWays(costs.background, street.backgroundFlow ?? parameters[`background.${roadClass}`]);
  });
  return costs;
}

/** What θ multiplies (eq. 36). Each direction has its share of the width, so its flow counts that many times. */
export function congestionFeatures(street: Street, space: RoadSpace): number[] {
  const [directions, widthM] = [directionsOf(street), drivingWidthM(street, space)];
  return [1, street.lengthM, widthM, street.lengthM / widthM].map((value) => directions && directions * value);
}

export function minutesOn({ freeMinutes, slope, background }: DrivingCosts, arc: number, flow: number): number {
  return freeMinutes[arc] + slope[arc] * (background[arc] + flow);
}
