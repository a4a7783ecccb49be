import { applyScheme, builtEdits, editedStreets, isLeftNarrowForBuses, lengthOf, type Scheme } from '@modeshare/city';
import { someOf, warning, type Notice } from '@modeshare/diagnostics';
import type { BusRouteRow } from '@modeshare/figures';
import { streetOf } from '@modeshare/network';
import { dot, sum } from '@modeshare/numerics';
import type { Model } from '../model/model.js';
import type { Outcome } from '../model/simulator.js';
import type { Comparison } from './comparison.js';
import { streetFlows } from './street-flows.js';

type OnRoads = Pick<Comparison['after'], 'map' | 'flows'>;

/** Buses move with the cars, but for where they have a lane of their own. They pass through modal filters. */
export function busDelays({
  model,
  scheme,
  before,
  after,
}: Pick<Comparison, 'model' | 'scheme'> & Record<'before' | 'after', OnRoads>): {
  buses?: BusRouteRow[];
  notices: Notice[];
} {
  const { streets, busRoutes, costs, assumed } = model;
  if (!busRoutes) return { notices: [] };
  const narrow = new Set(
    editedStreets(builtEdits(scheme)).filter(
      (s) => after.map.streets[s].hasNewLane && isLeftNarrowForBuses(after.map.streets[s], assumed),
    ),
  );
  const buses = busRoutes.map(({ route, towards, busesAnHour, arcs, weights }): BusRouteRow => {
    const total = (valueOf: (arc: number) => number): number => dot(weights, arcs.map(valueOf));
    const minutes = ({ flows, map }: OnRoads): number =>
      total(
        (arc) => (map.streets[streetOf(arc)].busLanes?.[arc & 1] ? costs.driving.freeMinutes : flows.arcMinutes)[arc],
      );
    const kmOf = (arc: number): number => streets[streetOf(arc)].lengthM / 1000;
    return {
      ...{
        route,
        towards,
        busesAnHour,
        lengthKm: total(kmOf),
        minutesBefore: minutes(before),
        minutesAfter: minutes(after),
      },
      narrowKm: total((arc) => (narrow.has(streetOf(arc)) ? kmOf(arc) : 0)),
    };
  });
  const delayOf = ({ minutesBefore, minutesAfter }: BusRouteRow): number => minutesAfter - minutesBefore;
  const routes = someOf([...new Set(buses.filter(({ narrowKm }) => narrowKm > 0).map(({ route }) => route))]);
  const message = `${(lengthOf(streets, narrow) / 1000).toFixed(1)} km of the new lanes leave buses under 3.25 m each way, on routes ${routes}.`;
  return {
    buses: buses.sort((a, b) => delayOf(b) - delayOf(a)),
    notices: narrow.size > 0 ? [warning('narrow-for-buses', message)] : [],
  };
}

/** What all the buses of the peak hour lose between two outcomes. */
export function busHoursLost(model: Model, scheme: Scheme, before: Outcome, after: Outcome): number {
  if (!model.busRoutes) return 0;
  const on = (built: Scheme, outcome: Outcome): OnRoads => ({
    map: applyScheme(model, built),
    flows: streetFlows(model, built, outcome),
  });
  const { buses = [] } = busDelays({ model, scheme, before: on([], before), after: on(scheme, after) });
  return sum(buses.map((bus) => (bus.busesAnHour * (bus.minutesAfter - bus.minutesBefore)) / 60));
}
