import { facilityOf, hasCycleFacility, includesArc, type Street, type StreetMap } from '@modeshare/city';
import { twoWayVehicles, wholeOf, type MotorTraffic } from './motor-traffic.js';
import { SIGNAL_M, turnMetres, type Turns } from './turns.js';

/** The typical main road, on which discomfort is 1: the middle of Portland's band of 10,000 to 20,000 vehicles a day. */
const MAIN_ROAD = { vehicles: 15_000, speedKph: 50 };
/** A rider's speed falls by this share for each 1% uphill, and rises by this for each 1% down (Parkin and Rotheram 2010). */
const [SLOWER_UP, FASTER_DOWN] = [0.4002 / 6.01, 0.2379 / 6.01];
/** As shares of the speed on the flat: that of pushing the bicycle, and the most that is reached. */
const [SLOWEST, FASTEST] = [0.3, 1.6];
/**
 * Portland's commuters saw a climb of 3%, 5% and over 6% as 37%, 123% and 324% longer. What the slower speed leaves of
 * that is about this much for each square of the gradient above 2%, up to the steepest.
 */
const [EFFORT, EASY_GRADIENT, STEEPEST] = [0.08, 2, 10];
/** Assumed: how much longer each surface seems, and the metres that a gate or a chicane is worth. */
const SURFACE = { rough: 0.25, loose: 0.6 };
const BARRIER_M = 50;
const LEVEL = [0];

export type ComfortParameters = Record<
  'cyclingSpeedKph' | `discomfort.${'quietStreet' | 'cycleStreet' | 'paintedLane' | 'busLane' | 'most'}`,
  number
>;

/** The parts of what it costs to cycle, all in minutes and by arc. */
export interface CyclingCosts {
  /** Infinity where cycling is not allowed. */
  minutes: Float64Array;
  /** The minutes times their discomfort. */
  discomfort: Float64Array;
  /** The effort of climbing, beyond its time. No facility removes it, nor the `hindrance` of surfaces, gates and crossings. */
  climb: Float64Array;
  hindrance: Float64Array;
  /** By turn. The paper's model has none. */
  junctions?: { turns: Turns; minutes: Float64Array };
}

/** What each part of the cost counts for, where a minute of riding counts 1. */
export type Weights = Record<`cycling.${'discomfort' | 'climb' | 'junctions'}`, number>;

export function cyclingCosts(
  map: StreetMap,
  turns: Turns,
  traffic: MotorTraffic,
  parameters: ComfortParameters,
): CyclingCosts {
  const { streets } = map;
  const perMetre = 60 / (1000 * parameters.cyclingSpeedKph);
  const costs = emptyCosts(streets);
  for (let s = 0; s < streets.length; s++) {
    const { lengthM, gradients = LEVEL, ferry, cycleBarriers = 0, midBlockSignals = 0 } = streets[s];
    const whole = wholeOf(streets, s);
    const { cycling, surface } = whole;
    const flat = lengthM * perMetre;
    for (let arc = 2 * s; arc < 2 * s + 2; arc++) {
      if (!includesArc(cycling, arc)) costs.minutes[arc] = Infinity;
      else if (ferry) costs.minutes[arc] = ferry.waitMinutes + ferry.crossingMinutes;
      else {
        for (const along of gradients) {
          const gradient = arc & 1 ? -along : along;
          costs.minutes[arc] += flat / gradients.length / speedShare(gradient);
          costs.climb[arc] += (flat / gradients.length) * effort(gradient);
        }
        costs.discomfort[arc] =
          costs.minutes[arc] * discomfortOf(whole, arc, traffic.vehicles[s], traffic.speedKph[s], parameters);
        costs.hindrance[arc] =
          flat * (surface ? SURFACE[surface] : 0) + perMetre * (BARRIER_M * cycleBarriers + SIGNAL_M * midBlockSignals);
      }
    }
  }
  return { ...costs, junctions: { turns, minutes: scaled(turnMetres(map, turns, traffic), perMetre) } };
}

/** In the paper every street is level, and has a discomfort of 1 unless it is covered. */
export function costsAsInPaper(streets: readonly Street[], { cyclingSpeedKph }: ComfortParameters): CyclingCosts {
  const costs = emptyCosts(streets);
  streets.forEach((street, s) => {
    const minutes =
      (costs.minutes[2 * s] =
      costs.minutes[2 * s + 1] =
        (street.lengthM * 60) / (1000 * cyclingSpeedKph));
    if (!hasCycleFacility(street)) costs.discomfort[2 * s] = costs.discomfort[2 * s + 1] = minutes;
  });
  return costs;
}

function emptyCosts(streets: readonly Street[]): CyclingCosts {
  const [minutes, discomfort, climb, hindrance] = [0, 1, 2, 3].map(() => new Float64Array(2 * streets.length));
  return { minutes, discomfort, climb, hindrance };
}

function speedShare(gradient: number): number {
  return gradient > 0 ? Math.max(SLOWEST, 1 - SLOWER_UP * gradient) : Math.min(FASTEST, 1 - FASTER_DOWN * gradient);
}

function effort(gradient: number): number {
  return gradient > EASY_GRADIENT ? EFFORT * (Math.min(gradient, STEEPEST) - EASY_GRADIENT) ** 2 : 0;
}

/** 0 on a path or a track, and 1 on a typical main road with nothing. Traffic counts by its number and its speed squared. */
function discomfortOf(
  street: Street,
  arc: number,
  vehicles: number,
  speedKph: number,
  given: ComfortParameters,
): number {
  const facility = facilityOf(street, arc);
  if (street.roadClass === 'path' || facility === 'track') return 0;
  const quiet = given['discomfort.quietStreet'];
  const exposure = (twoWayVehicles(street, vehicles) / MAIN_ROAD.vehicles) * (speedKph / MAIN_ROAD.speedKph) ** 2;
  const ofTraffic = Math.min((1 - quiet) * exposure, given['discomfort.most'] - quiet);
  const left = facility === 'none' ? 1 : given[facility === 'lane' ? 'discomfort.paintedLane' : 'discomfort.busLane'];
  return (street.isCycleStreet ? given['discomfort.cycleStreet'] : quiet) + left * ofTraffic;
}

/** What cyclists choose routes by: the minutes that each arc and each turn seems to take. */
export interface Perceived {
  ofArc: Float64Array;
  junctions?: CyclingCosts['junctions'];
}

export function perceive(costs: CyclingCosts, weights: Weights): Perceived {
  const { minutes, discomfort, climb, hindrance, junctions } = costs;
  const { 'cycling.discomfort': perDiscomfort, 'cycling.climb': perClimb, 'cycling.junctions': perTurn } = weights;
  const ofArc = new Float64Array(minutes.length);
  for (let arc = 0; arc < ofArc.length; arc++)
    ofArc[arc] = minutes[arc] + perDiscomfort * discomfort[arc] + perClimb * climb[arc] + hindrance[arc];
  return { ofArc, junctions: junctions && { ...junctions, minutes: scaled(junctions.minutes, perTurn) } };
}

/** A plain loop is several times quicker than `map`, which tells over a city's turns. */
function scaled(values: Float64Array, factor: number): Float64Array {
  const result = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) result[i] = factor * values[i];
  return result;
}
