import Flatbush from 'flatbush';
import { boxOf, isWestOf, type LonLat } from './geometry.js';
import { PointIndex } from './point-index.js';

const CELLS_ACROSS = 2048;
const UNSEEN = -2;
const ON_AN_EDGE = -3;
const BANDS = 256;
/** A zone that is only a point takes the places that are nearest to it, up to this far. */
const POINT_REACH_M = 2000;

interface Shape {
  centre?: LonLat;
  rings: LonLat[][];
}

/** Finds the zones of millions of places. A grid remembers the answer for each cell that no boundary crosses. */
export class ZoneFinder {
  private readonly areas: { zone: number; south: number; north: number; bands: LonLat[][][] }[] = [];
  private readonly points: number[];
  private readonly centres?: PointIndex;
  private readonly boxes?: Flatbush;
  private readonly cells = new Int16Array(CELLS_ACROSS ** 2).fill(UNSEEN);

  constructor(zones: readonly Shape[]) {
    this.points = [...zones.keys()].filter((z) => zones[z].rings.length === 0 && zones[z].centre);
    const centres = this.points.map((z) => zones[z].centre).filter((centre) => centre !== undefined);
    if (centres.length > 0) this.centres = new PointIndex(centres);

    const drawn = [...zones.keys()].filter((z) => zones[z].rings.length > 0);
    if (drawn.length === 0) return;
    this.boxes = new Flatbush(drawn.length);
    for (const zone of drawn) {
      const [west, south, east, north] = boxOf(zones[zone].rings.flat());
      this.boxes.add(west, south, east, north);
      this.areas.push({ zone, south, north, bands: Array.from({ length: BANDS }, () => []) });
    }
    this.boxes.finish();
    for (const { zone, south, north, bands } of this.areas) {
      for (const ring of zones[zone].rings) {
        ring.forEach((end, i) => {
          const edge = [ring[(i || ring.length) - 1], end];
          const [left, low, right, high] = boxOf(edge);
          for (let band = step(low, south, north, BANDS); band <= step(high, south, north, BANDS); band++)
            bands[band].push(edge);
          const [first, last] = [this.cellAt(left, low), this.cellAt(right, high)];
          const width = (last % CELLS_ACROSS) - (first % CELLS_ACROSS) + 1;
          for (let row = first; row <= last; row += CELLS_ACROSS) this.cells.fill(ON_AN_EDGE, row, row + width);
        });
      }
    }
  }

  /** The zone's position in the list, or −1. */
  zoneAt(lon: number, lat: number): number {
    if (Number.isNaN(lon + lat)) return -1;
    const cell = this.cellAt(lon, lat);
    let zone = cell < 0 ? -1 : this.cells[cell];
    if (zone === UNSEEN) zone = this.cells[cell] = this.areaAt(lon, lat);
    else if (zone === ON_AN_EDGE) zone = this.areaAt(lon, lat);
    return zone >= 0 || !this.centres ? zone : (this.points[this.centres.near([lon, lat], POINT_REACH_M, 1)[0]] ?? -1);
  }

  private cellAt(lon: number, lat: number): number {
    if (!this.boxes) return -1;
    const { minX, minY, maxX, maxY } = this.boxes;
    if (lon < minX || lon > maxX || lat < minY || lat > maxY) return -1;
    return step(lat, minY, maxY, CELLS_ACROSS) * CELLS_ACROSS + step(lon, minX, maxX, CELLS_ACROSS);
  }

  private areaAt(lon: number, lat: number): number {
    for (const candidate of this.boxes?.search(lon, lat, lon, lat).sort((a, b) => a - b) ?? []) {
      const { zone, south, north, bands } = this.areas[candidate];
      let inside = false;
      for (const [a, b] of bands[step(lat, south, north, BANDS)]) if (isWestOf(lon, lat, a, b)) inside = !inside;
      if (inside) return zone;
    }
    return -1;
  }
}

function step(value: number, low: number, high: number, steps: number): number {
  return Math.min(steps - 1, Math.floor((steps * (value - low)) / (high - low || 1)));
}
