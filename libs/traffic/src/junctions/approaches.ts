import { isMainRoad, ROAD_CLASSES, type JunctionControl, type StreetMap } from '@modeshare/city';
import { headOf, streetOf, tailOf } from '@modeshare/network';
import { sum } from '@modeshare/numerics';
import { capacitiesOf, effectiveLanes, SATURATION_FLOW, type LaneCapacities } from '../capacity.js';
import { allWayStopDelay, giveWayDelay, roundaboutDelay, signalDelays, type ApproachDelay } from './delays.js';
import { angleBetween, isSigned, junctionArms, minorApproaches, rankOf, type Arm } from './priority.js';

/** Junctions are designed to be no fuller than this. A main road's give-way that would be is taken to have signals. */
const PRACTICAL_SATURATION = 0.85;
/** As a share of the capacity that leads into it. */
const BOTTLENECK = 0.75;
/** Two signals that are this near are one junction's, and a driver waits only at the first. */
const ONE_JUNCTION_M = 40;
/** Approaches that face each other this squarely have green together. */
const FACING_DEGREES = 135;
/** Of the traffic on a two-way major road, the share that a driver waits for: one who turns with the kerb meets only half. */
const CONFLICTING = 0.75;
/** Of those who come to a roundabout's arm on the ring, or from its other arms, the share who pass the entry. */
const [PASSING_ON_RING, PASSING_FROM_ARMS] = [0.6, 0.35];

/** By arc: what the junction at its end does to it. Where nobody waits, the share is 1 and the waits are 0. */
export type Approaches = Record<keyof ApproachDelay, Float64Array> & {
  /** 1 where it can carry much less than a street that leads into it, so that a queue forms at its start, however short it is. */
  isBottleneck: Uint8Array;
  /** By junction: 1 where it has signals, given or inferred. */
  isSignalled: Uint8Array;
  /** How many junctions have each control, by whether the map gives it. */
  controls: Record<'given' | 'inferred', Partial<Record<JunctionControl, number>>>;
};

interface Load {
  flow(arm: Arm): number;
  lanes(arm: Arm): number;
  perLane(arm: Arm): number;
}

/**
 * Junctions' capacities and waits at some flows, by arc. Holding them at today's keeps each link's cost a function of its
 * own flow, and so the equilibrium unique.
 */
export function junctionModel(map: StreetMap, space: LaneCapacities): (arcFlow: Float64Array) => Approaches {
  const { junctions, streets } = map;
  const arms = junctionArms(map);
  const minors = arms.map(minorApproaches);
  const isBottleneck = bottlenecks(arms, streets.length, space);
  const showsSignals = junctions.some(({ control }) => control === 'signal');

  return (arcFlow) => {
    const load: Load = {
      flow: ({ arc }) => arcFlow[arc],
      lanes: ({ arc, street }) => effectiveLanes(street, arc, space),
      perLane: (arm) => load.flow(arm) / load.lanes(arm),
    };
    const controls = junctions.map(
      ({ control }, node) => control ?? inferred(arms[node], minors[node], load, showsSignals),
    );
    const byArc = (): Float64Array => new Float64Array(2 * streets.length);
    const approaches: Approaches = {
      share: byArc().fill(1),
      emptySeconds: byArc(),
      fullSeconds: byArc(),
      isBottleneck,
      isSignalled: Uint8Array.from(controls, (control) => Number(control === 'signal')),
      controls: { given: {}, inferred: {} },
    };
    const add = (arc: number, { share, emptySeconds, fullSeconds }: ApproachDelay): void => {
      approaches.share[arc] = Math.min(approaches.share[arc], share);
      approaches.emptySeconds[arc] += emptySeconds;
      approaches.fullSeconds[arc] += fullSeconds;
    };
    const isInside = (arc: number): boolean =>
      streets[streetOf(arc)].lengthM < ONE_JUNCTION_M &&
      [tailOf, headOf].every((endOf) => controls[endOf(streets, arc)] === 'signal');

    controls.forEach((control, node) => {
      const delays = delaysAt(control, arms[node], minors[node], load);
      for (const [arm, delay] of delays) if (!isInside(arm.arc)) add(arm.arc, flared(arm, delay, load));
      const tally = approaches.controls[junctions[node].control ? 'given' : 'inferred'];
      if (delays.length > 0) tally[control] = (tally[control] ?? 0) + 1;
    });
    const [crossing] = signalDelays([0]);
    streets.forEach(({ midBlockSignals = 0 }, s) => {
      for (let k = 0; k < 2 * midBlockSignals; k++) add(2 * s + (k % 2), crossing);
    });
    return approaches;
  };
}

function bottlenecks(junctions: Arm[][], streetCount: number, space: LaneCapacities): Uint8Array {
  const isBottleneck = new Uint8Array(2 * streetCount);
  const capacity = ({ street }: Arm, arc: number): number =>
    street.roadClass === 'path' ? 0 : capacitiesOf(street, street.roadClass, arc, 1, space).midBlock;
  for (const arms of junctions) {
    const arriving = arms.map((arm) => (arm.isApproach ? capacity(arm, arm.arc) : 0));
    arms.forEach(
      (arm, k) =>
        (isBottleneck[arm.arc ^ 1] = Number(
          capacity(arm, arm.arc ^ 1) < BOTTLENECK * Math.max(...arriving.with(k, 0)),
        )),
    );
  }
  return isBottleneck;
}

/** Where main roads cross, signals are assumed, unless the map shows some elsewhere and so would have shown these. */
function inferred(arms: Arm[], minors: Arm[], load: Load, showsSignals: boolean): JunctionControl {
  if (minors.length === 0) return 'none';
  if (arms.some(({ street }) => street.roundabout) || minors.some(isSigned)) return 'priority';
  const fromClass = (least: (typeof ROAD_CLASSES)[number]): Arm[] =>
    minors.filter((arm) => rankOf(arm) < ROAD_CLASSES.indexOf(least) + 1);
  if (!showsSignals && arms.length > 3 && fromClass('secondary').length > 0) return 'signal';
  const { share } = giveWayDelay(opposingFlow(arms, minors, load));
  return fromClass('tertiary').some((arm) => load.perLane(arm) > PRACTICAL_SATURATION * share * SATURATION_FLOW)
    ? 'signal'
    : 'priority';
}

/** Maps seldom show the extra lane that a busy main road has at its stop line. It is assumed as far as the flow needs it. */
function flared(arm: Arm, delay: ApproachDelay, load: Load): ApproachDelay {
  if (!isMainRoad(arm.street.roadClass)) return delay;
  const needed = load.perLane(arm) / (PRACTICAL_SATURATION * SATURATION_FLOW);
  return { ...delay, share: Math.max(delay.share, Math.min(needed, delay.share * (1 + 1 / load.lanes(arm)))) };
}

function delaysAt(control: JunctionControl, arms: Arm[], minors: Arm[], load: Load): [Arm, ApproachDelay][] {
  const approaches = arms.filter(({ isApproach }) => isApproach);
  const others = (own: Arm): number => sum(approaches.map((arm) => (arm === own ? 0 : load.flow(arm))));
  switch (control) {
    case 'none':
      return [];
    case 'signal': {
      const stages = stagesOf(approaches, load);
      const delays = signalDelays(stages.map(([busiest]) => load.perLane(busiest)));
      return stages.flatMap((stage, k) => stage.map((arm): [Arm, ApproachDelay] => [arm, delays[k]]));
    }
    case 'roundabout':
      return approaches.map((arm) => [arm, roundaboutDelay(PASSING_FROM_ARMS * others(arm))]);
    case 'all-way-stop':
      return approaches.map((arm) => [arm, allWayStopDelay(others(arm))]);
    case 'priority': {
      const ring = approaches.find(({ street }) => street.roundabout);
      return minors.map((arm) => [
        arm,
        ring
          ? roundaboutDelay(load.perLane(ring) * (arm.street.driving === 'both' ? PASSING_ON_RING : 1))
          : giveWayDelay(opposingFlow(arms, minors, load)),
      ]);
    }
  }
}

function opposingFlow(arms: Arm[], minors: Arm[], load: Load): number {
  const major = arms.filter((arm) => arm.isApproach && !minors.includes(arm));
  return sum(major.map(load.flow)) * (major.length > 1 ? CONFLICTING : 1);
}

/** Each stage has the busiest approach that is left, and any that faces it. */
function stagesOf(approaches: Arm[], load: Load): Arm[][] {
  const stages: Arm[][] = [];
  for (const arm of approaches.toSorted((a, b) => load.perLane(b) - load.perLane(a))) {
    const stage = stages.find((own) => own.length === 1 && angleBetween(own[0], arm) >= FACING_DEGREES);
    if (stage) stage.push(arm);
    else stages.push([arm]);
  }
  return stages;
}
