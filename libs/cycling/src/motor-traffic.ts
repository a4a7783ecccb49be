import { directionsOf, namesByClass, type MotorClass, type Street } from '@modeshare/city';

const [SPEED, BACKGROUND] = [namesByClass('speed'), namesByClass('background')];
/** A model leaves some streets all but empty that are not. Each has at least this share of its class's usual traffic. */
const LEAST_SHARE_OF_USUAL = 0.5;

export type TrafficParameters = Record<`${'speed' | 'background'}.${MotorClass}` | 'peakShareOfDay', number>;

/** The motor traffic that cyclists meet. */
export interface MotorTraffic {
  /** By street: vehicles a day, in all its directions, and their speed limit. */
  vehicles: Float64Array;
  speedKph: Float64Array;
  /** By junction: 1 where it has signals. */
  isSignalled: Uint8Array;
}

/** `arcFlow` is in vehicles in the peak hour. */
export function motorTraffic(
  streets: readonly Street[],
  arcFlow: Float64Array,
  isSignalled: Uint8Array,
  parameters: TrafficParameters,
): MotorTraffic {
  const [vehicles, speedKph] = [new Float64Array(streets.length), new Float64Array(streets.length)];
  streets.forEach(({ partOf }, own) => {
    const s = partOf ?? own;
    const street = streets[s];
    const { roadClass } = street;
    if (roadClass === 'path') return;
    const usual = street.isFiltered ? 0 : directionsOf(street) * parameters[BACKGROUND[roadClass]];
    const peak = Math.max(arcFlow[2 * s] + arcFlow[2 * s + 1], LEAST_SHARE_OF_USUAL * usual);
    vehicles[own] = peak / parameters.peakShareOfDay;
    speedKph[own] = street.speedKph ?? parameters[SPEED[roadClass]];
  });
  return { vehicles, speedKph, isSignalled };
}

/** The street whose lanes and facilities hold on street `s`: itself, or the whole that it is a part of. */
export function wholeOf(streets: readonly Street[], s: number): Street {
  return streets[streets[s].partOf ?? s];
}

/** A one-way street passes a cyclist as many cars as a two-way street with twice its traffic. */
export function twoWayVehicles(street: Street, vehicles: number): number {
  return street.driving === 'both' ? vehicles : 2 * vehicles;
}
