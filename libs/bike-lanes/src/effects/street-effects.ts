import type { Street } from '@modeshare/city';
import { membersOf } from '@modeshare/network';
import { sum } from '@modeshare/numerics';
import { byArc } from '../model/driving.js';
import type { Model } from '../model/model.js';
import { minutesOn } from '../model/road-space.js';
import type { Outcome } from '../simulator.js';

/** By street. */
export interface StreetUse {
  cyclists: Float64Array;
  /** In the peak hour, both ways, background traffic included. */
  vehicles: Float64Array;
  /** To drive along it: the mean of its directions, and 0 where cars cannot go. */
  minutes: Float64Array;
}

export function streetUse(model: Model, lanes: ReadonlySet<number>, outcome: Outcome): StreetUse {
  const { streets, driving, cycling } = model;
  const cyclists = new Float64Array(streets.length);
  outcome.cyclists.forEach((riders, j) => {
    for (const s of membersOf(cycling.streets, j)) cyclists[s] += riders;
  });

  const arcFlow = byArc(driving, outcome.traffic.linkFlow);
  const vehicles = new Float64Array(streets.length);
  const minutes = new Float64Array(streets.length);
  streets.forEach((street, s) => {
    const way = driving.carriageways[s];
    const flows = drivenArcs(street, s).map((arc) => arcFlow[arc]);
    vehicles[s] = sum(flows) + flows.length * way.background;
    if (flows.length > 0) minutes[s] = minutesOn(way, sum(flows) / flows.length, lanes.has(s));
  });
  return { cyclists, vehicles, minutes };
}

function drivenArcs({ driving }: Street, s: number): number[] {
  return { both: [2 * s, 2 * s + 1], forward: [2 * s], backward: [2 * s + 1], none: [] }[driving];
}

/** The relative change; 0 where there was nothing. */
export function rise(before: number, after: number): number {
  return before > 0 ? after / before - 1 : 0;
}
