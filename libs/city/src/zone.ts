import type { LonLat } from '@modeshare/network';

/** A place where trips start and end: an area, or just a point. */
export interface Zone {
  id: string;
  /** Its id where the file gives no name. */
  name: string;
  /** The point itself, or an area's centroid. */
  centre: LonLat;
  /** Every ring of an area, holes included: inside is within an odd number of them. Empty for a point. */
  rings: LonLat[][];
}
