import { arcsFor, type LinkTable, type TripTable } from '@modeshare/city';
import { streetOf } from '@modeshare/network';
import type { Model } from './model/model.js';
import { minutesOn } from './model/road-space.js';

/** Today's streets as links with linear costs, and today's drivers as vehicles in the peak hour between their nodes. */
export function asTrafficModel(model: Model): { links: LinkTable; trips: TripTable } {
  const { streets, driving, journeys } = model;
  // A node without an id in the file is called by its longitude and latitude.
  const names = [...model.nodeIds];
  for (const { from, to, line } of streets) {
    names[from] ||= `POINT (${line[0].join(' ')})`;
    names[to] ||= `POINT (${line[line.length - 1].join(' ')})`;
  }
  const named = (nodes: Int32Array): string[] => Array.from(nodes, (node) => names[node]);
  const { arc, tail, head } = arcsFor(model, 'driving');
  const column = (value: (street: number) => number): Float64Array => Float64Array.from(arc, (a) => value(streetOf(a)));
  return {
    links: {
      from: named(tail),
      to: named(head),
      freeFlowTime: column((s) => minutesOn(driving.carriageways[s], 0, false)),
      delayAtCapacity: column((s) => driving.carriageways[s].slope),
      capacity: column(() => 1),
      power: column(() => 1),
      length: column((s) => streets[s].lengthM),
      toll: column(() => 0),
      endsAtCentroid: column(() => 0),
    },
    trips: { origin: named(journeys.origin), destination: named(journeys.destination), trips: model.today.pairDrivers },
  };
}
