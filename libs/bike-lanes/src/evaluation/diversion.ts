import { ROAD_CLASSES } from '@modeshare/city';
import { warning, type Notice } from '@modeshare/diagnostics';
import type { Diversion, TrafficChangeRow } from '@modeshare/figures';
import { groupByKey, sum } from '@modeshare/numerics';
import { describeOverloaded } from '../model/plausibility.js';
import type { Comparison } from './comparison.js';

const LISTED = 10;
/** In vehicles an hour. Less is within the equilibrium's own error. */
const LEAST_RISE = 5;

/** Where the traffic goes that a scheme moves. */
export function diversionOf({ model: { streets }, before, after }: Comparison): Diversion {
  const rise = (s: number): number => after.flows.vehicles[s] - before.flows.vehicles[s];
  const gaining = [...streets.keys()].filter((s) => rise(s) >= LEAST_RISE).sort((a, b) => rise(b) - rise(a));
  const rows = [...groupByKey(gaining, (s) => `${streets[s].roadClass} ${streets[s].name}`).values()].map(
    ([s]): TrafficChangeRow => ({
      name: streets[s].name || 'An unnamed street',
      roadClass: streets[s].roadClass,
      vehiclesBefore: before.flows.vehicles[s],
      vehiclesAfter: after.flows.vehicles[s],
    }),
  );
  const byRoadClass = ROAD_CLASSES.map((roadClass) => {
    const km = ({ vehicles }: Comparison['after']['flows']): number =>
      sum(streets.map((street, s) => (street.roadClass === roadClass ? (vehicles[s] * street.lengthM) / 1000 : 0)));
    return { roadClass, before: km(before.flows), after: km(after.flows) };
  });
  return {
    byRoadClass: byRoadClass.filter((row) => row.before + row.after > 0),
    residential: rows.filter(({ roadClass }) => roadClass === 'residential').slice(0, LISTED),
    others: rows.filter(({ roadClass }) => roadClass !== 'residential').slice(0, LISTED),
  };
}

/** A warning of the streets that only the scheme takes over their capacity. */
export function newlyOverloaded({ model, before, after }: Comparison): Notice[] {
  const already = new Set(before.flows.overloaded.map(({ street }) => street));
  const overloaded = after.flows.overloaded.filter(({ street }) => !already.has(street));
  const message = `With the scheme, another ${describeOverloaded(model, overloaded)} Queues there would grow all through the hour.`;
  return overloaded.length > 0 ? [warning('over-capacity', message)] : [];
}
