import {
  directionsOf,
  drivingWidthM,
  includesArc,
  namesByClass,
  widthShare,
  type MotorClass,
  type RoadSpace,
  type Street,
} from '@modeshare/city';
import { dot } from '@modeshare/numerics';
import { capacitiesOf, type LaneCapacities } from './capacity.js';
import type { Approaches } from './junctions/approaches.js';
import { signalDelays } from './junctions/delays.js';

export const THETA_NAMES = ['congestion.base', 'congestion.length', 'congestion.width', 'congestion.crowding'] as const;
/** A very short, wide street can fit a negative slope, and the equilibrium needs a positive one (δ in eq. EC.4d). */
export const LEAST_SLOPE = 1e-9;
/**
 * Queues grow as this power of flow ÷ capacity, which follows the Highway Capacity Manual's overflow delay up to this
 * ratio. Beyond it they grow in a straight line, as a queue that never clears does.
 */
export const QUEUE_POWER = 8;
export const QUEUE_LINEAR_ABOVE = 1.25;
/** At capacity, the overflow delay of an hour is this many minutes over the root of the capacity. */
const OVERFLOW_MINUTES = 30;
/** What a modal filter or a no-entry sign adds, so that only a driver with no other way would pass it. */
const CLOSED_MINUTES = 1000;
/** As a mid-block signal of the map. */
const [CROSSING] = signalDelays([0]);
const [SPEED, BACKGROUND] = [namesByClass('speed'), namesByClass('background')];

/** θ, what slows cars on empty roads, and by class the speeds, capacities and other traffic of streets that give none. */
export type DrivingParameters = LaneCapacities &
  Record<
    | (typeof THETA_NAMES)[number]
    | 'freeFlowFactor'
    | 'junctionFactor'
    | 'localSpeedShare'
    | `${'speed' | 'background'}.${MotorClass}`,
    number
  >;

/**
 * Each arc's volume-delay function: `freeMinutes + slope · (background + flow) + queueMinutes · (flow ÷ capacity)⁸`.
 * All are 0 on a street without cars.
 */
export interface DrivingCosts {
  /** With the wait at the junction at its end. */
  freeMinutes: Float64Array;
  /** Minutes that each further vehicle an hour adds (Liu, Siddiq and Zhang 2024, eq. 37), and adds to that wait. */
  slope: Float64Array;
  /** Vehicles an hour that are not routed. */
  background: Float64Array;
  /** Vehicles an hour, along the street or through its junction, whichever is less. */
  capacity: Float64Array;
  queueMinutes: Float64Array;
}

/**
 * Without `approaches`, costs are the paper's: linear, with no capacity or junction, and with other traffic as a fixed flow.
 * Streets that are shared with a `base` keep its costs, which spares a search from deriving a whole city's for each trial.
 */
export function drivingCosts(
  { streets, approaches }: { streets: readonly Street[]; approaches?: Approaches },
  parameters: DrivingParameters,
  base?: { streets: readonly Street[]; costs: DrivingCosts },
): DrivingCosts {
  const start = (name: keyof DrivingCosts): Float64Array =>
    base?.costs[name].slice() ?? new Float64Array(2 * streets.length);
  const costs = {
    freeMinutes: start('freeMinutes'),
    slope: start('slope'),
    background: start('background'),
    capacity: start('capacity'),
    queueMinutes: start('queueMinutes'),
  };
  const theta = THETA_NAMES.map((name) => parameters[name]);
  const { junctionFactor } = approaches ? parameters : { junctionFactor: 0 };
  streets.forEach((street, s) => {
    if (street === base?.streets[s]) return;
    const { roadClass, newCrossings = 0 } = street;
    if (roadClass === 'path' || street.driving === 'none') return;
    const running = runningMinutes(street, roadClass, parameters);
    for (let arc = 2 * s; arc < 2 * s + 2; arc++) {
      costs.freeMinutes[arc] = running + closedMinutes(street, arc);
      costs.slope[arc] = Math.max(dot(theta, congestionFeatures(street, arc, parameters, !!approaches)), LEAST_SLOPE);
      if (!approaches) {
        costs.background[arc] = street.isFiltered ? 0 : (street.backgroundFlow ?? parameters[BACKGROUND[roadClass]]);
        continue;
      }
      const share = Math.min(approaches.share[arc], newCrossings > 0 ? CROSSING.share : Infinity);
      const { midBlock, junction } = capacitiesOf(street, roadClass, arc, share, parameters);
      const fullSeconds = approaches.fullSeconds[arc] + newCrossings * CROSSING.fullSeconds;
      const empty = (junctionFactor * (approaches.emptySeconds[arc] + newCrossings * CROSSING.emptySeconds)) / 60;
      const full = (junctionFactor * fullSeconds) / 60;
      const isControlled = fullSeconds > 0;
      const capacity = (costs.capacity[arc] = isControlled ? Math.min(midBlock, junction) : midBlock);
      costs.freeMinutes[arc] += empty;
      costs.slope[arc] += (full - empty) / junction;
      // At capacity, traffic between junctions moves at half its free speed (Greenshields 1935).
      const along = running + (approaches.isBottleneck[arc] ? OVERFLOW_MINUTES / Math.sqrt(midBlock) : 0);
      costs.queueMinutes[arc] =
        along * (capacity / midBlock) ** QUEUE_POWER +
        (isControlled
          ? ((junctionFactor * OVERFLOW_MINUTES) / Math.sqrt(junction)) * (capacity / junction) ** QUEUE_POWER
          : 0);
    }
  });
  return costs;
}

/** The part of an arc's cost that only keeps drivers off it. */
export function closedMinutes({ isFiltered, driving }: Street, arc: number): number {
  return driving !== 'none' && (isFiltered || !includesArc(driving, arc)) ? CLOSED_MINUTES : 0;
}

function runningMinutes(street: Street, roadClass: MotorClass, parameters: DrivingParameters): number {
  // A limit says little of a street with parked cars and a give-way at each end; at their limit, side streets would
  // draw the traffic off every main road.
  const isLocal = roadClass === 'residential' || roadClass === 'service';
  const speedKph = (street.speedKph ?? parameters[SPEED[roadClass]]) * (isLocal ? parameters.localSpeedShare : 1);
  return (street.lengthM / 1000 / speedKph) * 60 * parameters.freeFlowFactor;
}

/**
 * What θ multiplies (eq. 36). A direction has its share of the width, so its flow counts that many times. The paper
 * measured θ on city streets, and it would bring a busy motorway to a crawl: where there are capacities, those alone slow one.
 */
export function congestionFeatures(street: Street, arc: number, space: RoadSpace, hasCapacities: boolean): number[] {
  if (directionsOf(street) === 0 || (hasCapacities && street.roadClass === 'motorway')) return [0, 0, 0, 0];
  const times = 1 / widthShare(street, arc);
  const widthM = drivingWidthM(street, space);
  return [times, times * street.lengthM, times * widthM, times * (street.lengthM / widthM)];
}

export function minutesOn(costs: DrivingCosts, arc: number, flow: number): number {
  const linear = costs.freeMinutes[arc] + costs.slope[arc] * (costs.background[arc] + flow);
  if (costs.queueMinutes[arc] === 0) return linear;
  const saturation = flow / costs.capacity[arc];
  const curved = Math.min(saturation, QUEUE_LINEAR_ABOVE);
  return (
    linear + costs.queueMinutes[arc] * curved ** (QUEUE_POWER - 1) * (curved + QUEUE_POWER * (saturation - curved))
  );
}
