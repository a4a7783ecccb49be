import { applyScheme, arcsOf, type Scheme } from '@modeshare/city';
import { cyclistsByArc } from '@modeshare/cycling';
import { streetOf } from '@modeshare/network';
import { mean, sum } from '@modeshare/numerics';
import { byArc, closedMinutes, minutesOn } from '@modeshare/traffic';
import { drivingCostsWith, type Model } from '../model/model.js';
import { overloadedStreets, type Overloaded } from '../model/plausibility.js';
import type { Outcome } from '../model/simulator.js';

/** By street. */
export interface StreetFlows {
  cyclists: Float64Array;
  /** In the peak hour, both ways, other traffic included. */
  vehicles: Float64Array;
  /** To drive along it: the mean of its directions, and 0 where cars cannot go. */
  minutes: Float64Array;
  /** Flow ÷ capacity in its fuller direction; NaN in the paper's model. */
  saturation: Float64Array;
  /** By arc. */
  arcMinutes: Float64Array;
  overloaded: Overloaded[];
}

export function streetFlows(model: Model, scheme: Scheme, outcome: Outcome): StreetFlows {
  const { driving } = model;
  const { streets } = applyScheme(model, scheme);
  const costs = drivingCostsWith(model, scheme);
  const arcFlow = byArc(driving, outcome.traffic.linkFlow, streets.length);
  const arcMinutes = arcFlow.map(
    (flow, arc) => minutesOn(costs, arc, flow) - closedMinutes(streets[streetOf(arc)], arc),
  );
  const [vehicles, minutes, saturation] = [0, 1, 2].map(() => new Float64Array(streets.length));
  streets.forEach((street, s) => {
    const arcs = arcsOf(s, street.driving);
    if (arcs.length === 0) return;
    vehicles[s] = sum(arcs.map((arc) => arcFlow[arc])) + sum(arcs.map((arc) => costs.background[arc]));
    minutes[s] = mean(arcs.map((arc) => arcMinutes[arc]));
    saturation[s] = Math.max(...arcs.map((arc) => arcFlow[arc] / (costs.capacity[arc] || NaN)));
  });
  const riders = cyclistsByArc(outcome.riding.routes, outcome.riding.shares, outcome.cyclists, 2 * streets.length);
  const cyclists = vehicles.map((_, s) => riders[2 * s] + riders[2 * s + 1]);
  streets.forEach(({ partOf, lengthM }, s) => {
    if (partOf !== undefined) cyclists[partOf] += (cyclists[s] * lengthM) / streets[partOf].lengthM;
  });
  return {
    cyclists,
    vehicles,
    minutes,
    saturation,
    arcMinutes,
    overloaded: overloadedStreets(model, streets, costs, arcFlow),
  };
}

/** The relative change; 0 where there was nothing. */
export function rise(before: number, after: number): number {
  return before > 0 ? after / before - 1 : 0;
}
