import { count, InputError, note, percent, warning, type Notice } from '@modeshare/diagnostics';
import { boxOf, isInBox, isInside, PointIndex, samplesInside, type Box, type LonLat } from '@modeshare/network';
import { sum } from '@modeshare/numerics';
import type { Population } from './activity.js';
import { REACH_M } from './from-land-use.js';
import { residentsOfStreets } from './from-streets.js';
import type { Frontage } from './frontage.js';

/** The coarsest grids have cells of a kilometre, whose every corner is this near to their centre. */
const CELL_REACH_M = 750;
/** More of the streets than this with no cell is worth a warning. */
const UNCOVERED_SHARE = 0.1;

/** Shares each cell of a grid or a census among the junctions that it covers. */
export class PopulationCells {
  /** By cell. Empty for one that is away from the network. */
  private readonly junctions: number[][];
  /** By cell: the share of its people who live within the network's extent. */
  private readonly inside: Float64Array;
  private readonly isCovered: Uint8Array;

  constructor(
    private readonly frontage: Frontage,
    private readonly population: Population,
  ) {
    const { places, index } = frontage;
    const { lon, lat, rings } = population;
    const centres = Array.from(lon, (x, cell): LonLat => [x, lat[cell]]);
    const ringsOf = (cell: number): LonLat[][] => rings?.[cell] ?? [];
    const own = centres.map((_, cell) => {
      if (ringsOf(cell).length === 0) return [];
      const [west, south, east, north] = boxOf(ringsOf(cell).flat());
      return index.inBox([west, south], [east, north]).filter((i) => isInside(places[i], ringsOf(cell)));
    });
    const points = [...centres.keys()].filter((cell) => ringsOf(cell).length === 0);
    if (points.length > 0) {
      const cells = new PointIndex(
        points.map((cell) => centres[cell]),
        places[0],
      );
      places.forEach((place, i) => cells.near(place, CELL_REACH_M, 1).forEach((k) => own[points[k]].push(i)));
    }
    this.junctions = own.map((some, cell) => (some.length > 0 ? some : index.near(centres[cell], REACH_M, 1)));
    const extent = boxOf(places);
    const onStreets = residentsOfStreets(frontage);
    this.inside = population.residents.map((people, cell) => {
      // An extract may end where the houses do, and the streets then show that more live inside than the area does.
      const byStreets = people > 0 ? sum(own[cell].map((i) => onStreets[i])) / people : 0;
      return Math.min(1, Math.max(shareWithin(ringsOf(cell), extent), byStreets));
    });
    this.isCovered = new Uint8Array(places.length);
    for (const i of this.junctions.flat()) this.isCovered[i] = 1;
  }

  /** By junction. Within a cell, an amount follows the `weights`, or is spread evenly if they are all 0. */
  shared(amounts: Float64Array, weights: Float64Array): Float64Array {
    const totals = new Float64Array(weights.length);
    this.junctions.forEach((own, cell) => {
      const weight = sum(own.map((i) => weights[i]));
      const amount = amounts[cell] * this.inside[cell];
      for (const i of own) totals[i] += amount * (weight > 0 ? weights[i] / weight : 1 / own.length);
    });
    return totals;
  }

  /** Of the residents who are left out, and of the streets that have none. */
  notices(): Notice[] {
    const { residents } = this.population;
    const kept = sum(residents.map((own, cell) => (this.junctions[cell].length > 0 ? own * this.inside[cell] : 0)));
    if (kept === 0) {
      throw new InputError(
        `Nobody in --population lives within ${REACH_M} m of a junction of the network. Are they of the same place?`,
      );
    }
    const { homesM } = this.frontage;
    const uncovered = sum(homesM.filter((_, i) => !this.isCovered[i])) / sum(homesM);
    const away = Math.round(sum(residents) - kept);
    const leftOut = `${count(away)} residents of --population are left out, as they live beyond the network or over ${REACH_M} m from it.`;
    const empty =
      `--population does not cover ${percent(uncovered)} of the built-up streets, so nobody lives there. ` +
      'If people do, give a file that covers the whole network.';
    return [
      ...(away > 0 ? [note('population-away', leftOut)] : []),
      ...(uncovered > UNCOVERED_SHARE ? [warning('population-gaps', empty)] : []),
    ];
  }
}

/** A district that the edge of the network cuts through would otherwise crowd all its people onto a few streets. */
function shareWithin(rings: LonLat[][], extent: Box): number {
  if (rings.every((ring) => ring.every((point) => isInBox(point, extent)))) return 1;
  const samples = samplesInside(rings);
  return samples.length > 0 ? samples.filter((point) => isInBox(point, extent)).length / samples.length : 1;
}
