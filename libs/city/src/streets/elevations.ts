import Flatbush from 'flatbush';
import { boxOf, distanceM, PointIndex, type LonLat, type Point } from '@modeshare/network';
import { sum } from '@modeshare/numerics';

export interface SpotHeights {
  lon: Float64Array;
  lat: Float64Array;
  metres: Float64Array;
}

/** A tile of a terrain model. A position on it is a share of its width and of its height, from its first corner. */
export interface HeightGrid {
  /** Row by row, and NaN in a gap. */
  metres: Float32Array;
  /** Along a row, and down a column: how many cells, the position of the first one's centre, and the step to the next. */
  axes: { cells: number; first: number; step: number }[];
  /** The places of evenly spaced positions from corner to corner, row by row. They stand in for its projection. */
  lattice: LonLat[][];
}

export interface Elevations {
  grids: HeightGrid[];
  spots?: SpotHeights;
}

/** The ground, as one grid or the spot heights give it. */
interface Surface {
  box: [west: number, south: number, east: number, north: number];
  /** About how far apart its heights are. */
  spacingM: number;
  /** NaN where it has none. */
  heightAt(place: LonLat): number;
}

/** A place has no height if no spot height is this near. */
const SPOT_REACH_M = 500;
const NEAREST_SPOTS = 4;
/** Assumed, since contours are dense along their lines and sparse between them. */
const SPOT_SPACING_M = 50;
/** Of a tile's side. */
const POSITION_TOLERANCE = 1e-7;

const mix = (from: number, to: number, share: number): number => from + share * (to - from);

/** The two of `count` evenly spaced values to interpolate between, and the share of the way. Past an end, it extrapolates. */
function bracket(at: number, count: number): [low: number, high: number, share: number] {
  const low = Math.max(0, Math.min(Math.floor(at), count - 2));
  return [low, Math.min(low + 1, count - 1), at - low];
}

function placeAt(lattice: LonLat[][], [u, v]: Point): LonLat {
  const [left, right, across] = bracket(u * (lattice.length - 1), lattice.length);
  const [top, bottom, down] = bracket(v * (lattice.length - 1), lattice.length);
  const inRow = (row: LonLat[], axis: number): number => mix(row[left][axis], row[right][axis], across);
  const along = (axis: number): number => mix(inRow(lattice[top], axis), inRow(lattice[bottom], axis), down);
  return [along(0), along(1)];
}

/** Bilinear. Beside a gap, it is the weighted mean of the cells that have heights, if they are the nearer. */
function heightOn({ metres, axes: [x, y] }: HeightGrid, [u, v]: Point): number {
  const [left, right, across] = bracket((u - x.first) / x.step, x.cells);
  const [top, bottom, down] = bracket((v - y.first) / y.step, y.cells);
  const [upper, lower] = [top * x.cells, bottom * x.cells];
  const corners = [metres[upper + left], metres[upper + right], metres[lower + left], metres[lower + right]];
  const height = mix(mix(corners[0], corners[1], across), mix(corners[2], corners[3], across), down);
  if (!Number.isNaN(height)) return height;
  const [a, b] = [across, down].map((share) => Math.max(0, Math.min(share, 1)));
  const weights = [(1 - a) * (1 - b), a * (1 - b), (1 - a) * b, a * b].map((w, k) => (isNaN(corners[k]) ? 0 : w));
  return sum(weights) < 0.5 ? NaN : sum(weights.map((w, k) => w && w * corners[k])) / sum(weights);
}

function gridSurface(grid: HeightGrid): Surface {
  const { lattice, axes } = grid;
  const [west, east] = [placeAt(lattice, [0, 0.5]), placeAt(lattice, [1, 0.5])];
  const [north, south] = [placeAt(lattice, [0.5, 0]), placeAt(lattice, [0.5, 1])];
  const [a, b, c, d] = [east[0] - west[0], south[0] - north[0], east[1] - west[1], south[1] - north[1]];
  /** Newton's method with one Jacobian, since a projection is nearly linear over a tile. */
  const positionOf = ([lon, lat]: LonLat): Point => {
    const position: Point = [0.5, 0.5];
    for (let round = 0; round < 20; round++) {
      const reached = placeAt(lattice, position);
      const [x, y] = [(lon - reached[0]) / (a * d - b * c), (lat - reached[1]) / (a * d - b * c)];
      const [du, dv] = [d * x - b * y, a * y - c * x];
      position[0] += du;
      position[1] += dv;
      if (Math.abs(du) + Math.abs(dv) < POSITION_TOLERANCE) break;
    }
    return position;
  };
  return {
    box: boxOf(lattice.flat()),
    spacingM: Math.max(distanceM(west, east) * axes[0].step, distanceM(north, south) * axes[1].step),
    heightAt(place) {
      const position = positionOf(place);
      const isOn = position.every((share) => Math.abs(share - 0.5) <= 0.5 + POSITION_TOLERANCE);
      return isOn ? heightOn(grid, position) : NaN;
    },
  };
}

/** Weighted by the inverse square of the distance. */
function spotSurface({ lon, lat, metres }: SpotHeights): Surface {
  const spots = Array.from(lon, (_, i): LonLat => [lon[i], lat[i]]);
  const index = new PointIndex(spots);
  return {
    box: [-180, -90, 180, 90],
    spacingM: SPOT_SPACING_M,
    heightAt(place) {
      const near = index.near(place, SPOT_REACH_M, NEAREST_SPOTS);
      const weights = near.map((spot) => 1 / (distanceM(place, spots[spot]) ** 2 + 1e-6));
      return sum(near.map((spot, i) => weights[i] * metres[spot])) / sum(weights);
    },
  };
}

/** The height of the ground: from the finest grid that has it, and else from the spot heights. */
export class Terrain {
  private readonly surfaces: Surface[];
  private readonly tree: Flatbush;

  /** There must be a grid or a spot height. */
  constructor({ grids, spots }: Elevations) {
    this.surfaces = grids.map(gridSurface).sort((one, other) => one.spacingM - other.spacingM);
    if (spots) this.surfaces.push(spotSurface(spots));
    this.tree = new Flatbush(this.surfaces.length);
    for (const { box } of this.surfaces) this.tree.add(...box);
    this.tree.finish();
  }

  /** How far apart the heights are that a place takes its own from. NaN if it has none. */
  spacingAt(place: LonLat): number {
    return this.around(place).find((surface) => !isNaN(surface.heightAt(place)))?.spacingM ?? NaN;
  }

  /** From one surface if any has them all, since two surveys of the same ground can differ by metres. NaN where unknown. */
  heightsAt(places: LonLat[]): number[] {
    for (const surface of this.around(places[0])) {
      const heights = places.map(surface.heightAt);
      if (!heights.includes(NaN)) return heights;
    }
    return places.length > 1 ? places.flatMap((place) => this.heightsAt([place])) : [NaN];
  }

  private around([lon, lat]: LonLat): Surface[] {
    const found = this.tree.search(lon, lat, lon, lat);
    return found.sort((one, other) => one - other).map((k) => this.surfaces[k]);
  }
}
