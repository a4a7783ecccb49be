import type { DrivingNetwork } from '../driving-network.js';
import type { RouteFinder } from '../problem.js';
import { overAllRoutes } from '../route-choices.js';

/** Vehicles an hour between two of the map's junctions. */
export interface Flow {
  origin: number;
  destination: number;
  vehicles: number;
  lengthM: number;
}

/** Quickest routes between the map's junctions. */
export class Router {
  private readonly paths: RouteFinder;
  private readonly route: Int32Array;
  private readonly skim = new Map<number, Float64Array>();
  private origin = -1;

  constructor(
    private readonly network: DrivingNetwork,
    linkMinutes: Float64Array,
    private readonly linkM: Float64Array,
    private readonly tripEnds: { node: number }[],
  ) {
    this.paths = overAllRoutes(network.roads, { destination: network.arrival });
    this.paths.setCosts(linkMinutes);
    this.route = new Int32Array(network.roads.nodeCount);
  }

  minutesToTripEnds(origin: number): Float64Array {
    const minutes = this.skim.get(origin) ?? this.minutesFrom(origin, this.tripEnds);
    this.skim.set(origin, minutes);
    return minutes;
  }

  minutesFrom(origin: number, places: { node: number }[]): Float64Array {
    if (origin !== this.origin) this.paths.setOrigin(this.network.departure[(this.origin = origin)]);
    const minutes = new Float64Array(places.length);
    for (let k = 0; k < places.length; k++) minutes[k] = this.paths.cost(places[k].node);
    return minutes;
  }

  /** Those that have vehicles and a route, with its length. */
  flowsFrom(origin: number, wanted: [destination: number, vehicles: number][]): Flow[] {
    return wanted.flatMap(([destination, vehicles]) => {
      if (!(vehicles > 0 && this.minutesFrom(origin, [{ node: destination }])[0] < Infinity)) return [];
      const links = this.route.subarray(0, this.paths.trace(destination, this.route, 0));
      return [{ origin, destination, vehicles, lengthM: links.reduce((total, link) => total + this.linkM[link], 0) }];
    });
  }
}
