import { arcsOf, type Scheme } from '@modeshare/city';
import { cyclistsByStreet } from '@modeshare/cycling';
import { mean, sum } from '@modeshare/numerics';
import { byArc, minutesOn } from '@modeshare/traffic';
import { costsWith, type Model } from '../model/model.js';
import type { Outcome } from '../model/simulator.js';

/** By street. */
export interface StreetFlows {
  cyclists: Float64Array;
  /** In the peak hour, both ways, background traffic included. */
  vehicles: Float64Array;
  /** To drive along it: the mean of its directions, and 0 where cars cannot go. */
  minutes: Float64Array;
}

export function streetFlows(model: Model, scheme: Scheme, outcome: Outcome): StreetFlows {
  const { streets, driving, cycling } = model;
  const costs = costsWith(model, scheme).driving;
  const arcFlow = byArc(driving, outcome.traffic.linkFlow, streets.length);
  const vehicles = new Float64Array(streets.length);
  const minutes = new Float64Array(streets.length);
  streets.forEach((street, s) => {
    const arcs = arcsOf(s, street.driving);
    vehicles[s] = sum(arcs.map((arc) => arcFlow[arc])) + sum(arcs.map((arc) => costs.background[arc]));
    if (arcs.length > 0) minutes[s] = mean(arcs.map((arc) => minutesOn(costs, arc, arcFlow[arc])));
  });
  return { cyclists: cyclistsByStreet(cycling, outcome.cyclists, streets.length), vehicles, minutes };
}

/** The relative change; 0 where there was nothing. */
export function rise(before: number, after: number): number {
  return before > 0 ? after / before - 1 : 0;
}
