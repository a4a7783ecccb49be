import { degreesApart } from '@modeshare/network';
import { arcsOf, type Street } from '../streets/street-map.js';
import { drivenPast, type Passing } from './point-counts.js';
import { apartM, StreetIndex, type Foot } from './street-index.js';

/** From the middle of a carriageway to a track that is part of the same road. */
const BESIDE_M = 15;
/** The most that such a track turns from its road, in degrees. */
const PARALLEL = 25;
/** A track that ends further than this short of a place does not pass it. */
const ABREAST_M = 1;

const isParallel = (one: Foot, other: Foot): boolean =>
  Math.abs(90 - degreesApart(one.bearing, other.bearing)) >= 90 - PARALLEL;

/** Where cyclists pass a line that is drawn across a road or a path. */
export class CrossSections {
  /** The streets for cars. */
  readonly roads: StreetIndex;
  /** Those and the paths, as if all were two-way. It has roads closed to cycling, so that their counts go to no other. */
  readonly all: StreetIndex;

  constructor(readonly streets: readonly Street[]) {
    this.roads = new StreetIndex(streets);
    this.all = new StreetIndex(
      streets.map((street) =>
        street.cycling === 'none' && street.driving === 'none' ? street : { ...street, driving: 'both' },
      ),
    );
  }

  isPath(street: number): boolean {
    return this.streets[street].driving === 'none';
  }

  /** A path is alone. A road has both its carriageways and the tracks beside them. */
  at(foot: Foot): Passing[] {
    if (this.isPath(foot.street)) return this.ridden(foot);
    const carriageways = [...new Set(drivenPast(this.roads, foot).map((one) => one.foot))];
    return carriageways.flatMap((one) => [...this.ridden(one), ...this.tracksBeside(one)]);
  }

  /** The nearest on each side of a carriageway, of those that are not nearer to another. */
  tracksBeside(road: Foot): Passing[] {
    const radians = (road.bearing * Math.PI) / 180;
    const offsetOf = ({ point }: Foot): { ahead: number; right: number } => {
      const [east, north] = [point[0] - road.point[0], point[1] - road.point[1]];
      const [sin, cos] = [Math.sin(radians), Math.cos(radians)];
      return { ahead: east * sin + north * cos, right: east * cos - north * sin };
    };
    const isOwn = (track: Foot): boolean =>
      !this.roads
        .near(track.point, apartM(track.point, road.point) - ABREAST_M)
        .some((other) => this.isOtherRoad(road, other) && isParallel(track, other));
    const tracks = this.all.near(road.point, BESIDE_M).filter((track) => {
      const passes = (track.share > 0 && track.share < 1) || Math.abs(offsetOf(track).ahead) <= ABREAST_M;
      const isLevel =
        (this.streets[track.street].structure === 'tunnel') === (this.streets[road.street].structure === 'tunnel');
      return this.isPath(track.street) && passes && isLevel && isParallel(road, track) && isOwn(track);
    });
    const sides = [-1, 1].map((side) => tracks.find((track) => side * offsetOf(track).right > 0));
    return sides.flatMap((track) => (track ? this.ridden(track) : []));
  }

  /** The place that is a share of the way along an arc. */
  footOn(arc: number, share: number): Foot | undefined {
    const point = this.all.pointsOn(arc, 0, share).at(-1);
    return point && this.all.near(point, ABREAST_M).find(({ street }) => street === arc >> 1);
  }

  private isOtherRoad(road: Foot, other: Foot): boolean {
    return other.street !== road.street && this.streets[other.street].roadClass !== 'service';
  }

  private ridden(foot: Foot): Passing[] {
    return arcsOf(foot.street, this.streets[foot.street].cycling).map((arc) => ({ arc, foot }));
  }
}
