import { arcsFor, type LinkTable, type TripTable } from '@modeshare/city';
import { streetOf } from '@modeshare/network';
import { minutesOn } from '@modeshare/traffic';
import type { Model } from './model.js';

/** Today's streets as links with linear costs, and today's drivers as vehicles in the peak hour between their nodes. */
export function asTrafficModel(model: Model): { links: LinkTable; trips: TripTable } {
  const { streets, costs, journeys } = model;
  // A node without an id in the file is called by its longitude and latitude.
  const names = model.junctions.map(({ id, place }) => id || `POINT (${place.join(' ')})`);
  const named = (nodes: Int32Array): string[] => Array.from(nodes, (node) => names[node]);
  const { arc, tail, head } = arcsFor(model, 'driving');
  const column = (value: (arc: number) => number): Float64Array => Float64Array.from(arc, value);
  return {
    links: {
      from: named(tail),
      to: named(head),
      freeFlowTime: column((a) => minutesOn(costs.driving, a, 0)),
      delayAtCapacity: column((a) => costs.driving.slope[a]),
      capacity: column(() => 1),
      power: column(() => 1),
      length: column((a) => streets[streetOf(a)].lengthM),
      toll: column(() => 0),
      endsAtCentroid: column(() => 0),
    },
    trips: { origin: named(journeys.origin), destination: named(journeys.destination), trips: model.today.pairDrivers },
  };
}
