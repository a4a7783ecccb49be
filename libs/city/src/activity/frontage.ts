import { planeAround, PointIndex, type LonLat } from '@modeshare/network';
import { InputError } from '@modeshare/diagnostics';
import { groupByKey, sum } from '@modeshare/numerics';
import { isMainRoad } from '../streets/road-space.js';
import type { Street, StreetMap } from '../streets/street-map.js';

/** Five minutes' walk. */
export const NEIGHBOURHOOD_M = 400;
/** Even a suburb of large plots has this many junctions in a square kilometre. Open country has a few. */
const BUILT_UP_JUNCTIONS_A_KM2 = 40;
/** Sums are taken over squares, this many to the radius. */
const SQUARES_A_RADIUS = 4;

/** The junctions at which people can live or work, each with half of the streets that end at it. */
export interface Frontage {
  places: LonLat[];
  index: PointIndex;
  /** Metres of street that homes can stand on, and metres that workplaces can. A main road has both. */
  homesM: Float64Array;
  workM: Float64Array;
  /** Metres of the streets that mark a centre: main roads, and one-way streets. */
  centreM: Float64Array;
  /** The share of the streets' length that is residential. */
  residentialShare: number;
}

/** For each place, the sum of the values that lie within about this far of it. */
export function sumsWithin(places: LonLat[], values: Float64Array, radiusM: number): Float64Array {
  const flat = planeAround(places[0]);
  const squareOf = (i: number): string =>
    flat(places[i])
      .map((metres) => Math.round((metres * SQUARES_A_RADIUS) / radiusM))
      .join();
  const squares = [...groupByKey(places.keys(), squareOf).values()];
  const mean = (own: number[], axis: number): number => sum(own.map((i) => places[i][axis])) / own.length;
  const centres = squares.map((own): LonLat => [mean(own, 0), mean(own, 1)]);
  const totals = squares.map((own) => sum(own.map((i) => values[i])));
  const index = new PointIndex(centres);
  const sums = new Float64Array(places.length);
  squares.forEach((own, square) => {
    const total = sum(index.near(centres[square], radiusM).map((other) => totals[other]));
    for (const i of own) sums[i] = total;
  });
  return sums;
}

function hasDoors({ roadClass, driving, cycling, slipRoad, roundabout, structure }: Street): boolean {
  return roadClass !== 'motorway' && driving !== 'none' && cycling !== 'none' && !(slipRoad || roundabout || structure);
}

/**
 * Homes stand along residential streets, and along others as far as the place is built up, which the density of junctions
 * tells. Workplaces stand along those others, and along service roads.
 */
export function frontageOf({ junctions, streets }: StreetMap): Frontage {
  const fronted = streets.filter(hasDoors);
  const nodes = [...new Set(fronted.flatMap(({ from, to }) => [from, to]))];
  if (nodes.length < 2) {
    throw new InputError(
      'Trips cannot be assumed from this network, as it has no streets that are open to both cars and bicycles. Give --zones and --od.',
    );
  }
  const position = new Int32Array(junctions.length);
  nodes.forEach((node, i) => (position[node] = i));
  const [arms, residentialM, throughM, serviceM, centreM] = [0, 1, 2, 3, 4].map(() => new Float64Array(nodes.length));
  for (const { from, to, lengthM, roadClass, driving } of fronted) {
    const metres = roadClass === 'residential' ? residentialM : roadClass === 'service' ? serviceM : throughM;
    // A one-way main road is often half of a divided one, with doors on one side.
    const sides = metres === throughM && driving !== 'both' ? 0.5 : 1;
    for (const end of [position[from], position[to]]) {
      metres[end] += (sides * lengthM) / 2;
      if (roadClass === 'service') continue;
      arms[end]++;
      if (isMainRoad(roadClass) || driving !== 'both') centreM[end] += lengthM / 2;
    }
  }
  const places = nodes.map((node) => junctions[node].place);
  const isJunction = arms.map((count) => Number(count >= 3));
  const builtUpJunctions = (BUILT_UP_JUNCTIONS_A_KM2 * Math.PI * NEIGHBOURHOOD_M ** 2) / 1e6;
  // A junction counts itself, and the end of a street is given one, so that no network is left with nobody.
  const builtUp = sumsWithin(places, isJunction, NEIGHBOURHOOD_M).map((near) =>
    Math.min(1, Math.max(1, near) / builtUpJunctions),
  );
  const homeless = sum(residentialM) + sum(throughM) === 0;
  return {
    places,
    index: new PointIndex(places),
    homesM: builtUp.map((share, i) => residentialM[i] + share * (homeless ? serviceM : throughM)[i]),
    workM: builtUp.map((share, i) => share * (throughM[i] + serviceM[i])),
    centreM: builtUp.map((share, i) => share * centreM[i]),
    residentialShare: sum(residentialM) / (sum(residentialM) + sum(throughM) || 1),
  };
}
