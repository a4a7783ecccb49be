import Flatbush from 'flatbush';
import { planeAround, type LonLat, type Point } from './geometry.js';

/** Finds places, by their position in the list that it was given. The list may not be empty. */
export class PointIndex {
  readonly flat: (place: LonLat) => Point;
  private readonly tree: Flatbush;

  /** Distances are true around `centre`. */
  constructor(places: readonly LonLat[], centre = places[0]) {
    this.flat = planeAround(centre);
    this.tree = new Flatbush(places.length);
    for (const place of places) this.tree.add(...this.flat(place));
    this.tree.finish();
  }

  /** The nearest first. */
  near(place: LonLat, withinM: number, most = Infinity): number[] {
    return this.tree.neighbors(...this.flat(place), most, withinM);
  }

  inBox(southWest: LonLat, northEast: LonLat): number[] {
    return this.tree.search(...this.flat(southWest), ...this.flat(northEast));
  }
}
