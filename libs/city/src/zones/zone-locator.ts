import { boxOf, isInside, PointIndex, samplesInside } from '@modeshare/network';
import type { StreetMap } from '../streets/street-map.js';
import type { Zone } from './zone.js';

/** A zone given as a point takes in the streets within this distance, unless they are nearer to another's. */
const CATCHMENT_M = 1000;
/** A zone that is a point is outside the network if no street is this near. */
const POINT_REACH_M = 2000;
/** An area with no junction in it, such as one block, is joined to a junction this near its centre. */
const AREA_REACH_M = 250;
/** An area is covered only in part if most of it is farther than this from any street. */
const COVER_M = 500;

/** Finds a zone's loading points: the junctions at which its trips can start and end, in place of centroid connectors. */
export class ZoneLocator {
  private readonly index: PointIndex;
  private readonly centres: PointIndex;

  /** `usable` lists the nodes that cars and bicycles can both reach and leave. */
  constructor(
    private readonly map: StreetMap,
    private readonly usable: number[],
    private readonly zones: Zone[],
  ) {
    this.index = new PointIndex(usable.map((node) => map.junctions[node].place));
    this.centres = new PointIndex(zones.map(({ centre }) => centre));
  }

  /** Empty for a zone outside the network. */
  nodesOf(zone: Zone): number[] {
    const isArea = zone.rings.length > 0;
    const within = isArea
      ? this.inBoxOf(zone).filter((node) => isInside(this.map.junctions[node].place, zone.rings))
      : this.nodesAt(this.index.near(zone.centre, CATCHMENT_M)).filter(
          (node) => this.zones[this.centres.near(this.map.junctions[node].place, Infinity, 1)[0]] === zone,
        );
    if (within.length > 0) return within;
    return this.nodesAt(this.index.near(zone.centre, isArea ? AREA_REACH_M : POINT_REACH_M, 1));
  }

  isMostlyUncovered(zone: Zone): boolean {
    if (zone.rings.length === 0 || zone.isMade) return false;
    const samples = samplesInside(zone.rings);
    return samples.filter((place) => this.index.near(place, COVER_M, 1).length === 0).length > samples.length / 2;
  }

  private inBoxOf({ rings }: Zone): number[] {
    const [west, south, east, north] = boxOf(rings.flat());
    return this.nodesAt(this.index.inBox([west, south], [east, north]));
  }

  private nodesAt(positions: number[]): number[] {
    return positions.map((position) => this.usable[position]);
  }
}
