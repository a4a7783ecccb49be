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
  /** It was drawn round some of the network's junctions, so none of its trips lie beyond them. */
  isMade?: true;
  /** Each is absent where it is not known. */
  residents?: number;
  jobs?: number;
  /** School places. A count of schools is taken at `PUPILS_A_SCHOOL`. */
  schools?: number;
}

/** One value for each zone. Any column may be absent, and a value that is not known is NaN. */
export type Traits = {
  /** Of a household in a year, in the file's currency. */
  income?: Float64Array;
  /** The share of households with a car, or cars for each household. */
  carOwnership?: Float64Array;
  /** People for each unit of area. */
  density?: Float64Array;
  /** Stops and stations of public transport. */
  stations?: Float64Array;
  pointsOfInterest?: { kind: string; counts: Float64Array }[];
};

/** What zones are like, by their ids. */
export type ZoneTraits = Traits & {
  id: string[];
  population?: Float64Array;
};

/** Any columns of a table of zones. A value that is not known is NaN, or empty. */
export interface ZoneAttributes {
  id: string[];
  columns: { name: string; values: Float64Array | string[] }[];
}

/** A zone of a city's model. */
export interface CityZone extends Zone {
  /** For one outside the network: the junction nearest to it on a main road, and how far that is by road. */
  entry?: { node: number; awayM: number };
}

/** A zone with the nodes where its trips can start and end: none if it is outside the network. */
export interface PlacedZone extends CityZone {
  nodes: number[];
}

/** Where its trips meet the network. */
export function nodesOf({ nodes, entry }: PlacedZone): number[] {
  return entry ? [entry.node] : nodes;
}
