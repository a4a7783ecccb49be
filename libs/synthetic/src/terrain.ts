import { sum, type Random } from '@modeshare/numerics';
import { uniform } from './draws.js';

/** A place on the square grid that the city is planned on, in blocks from the centre. Junctions are whole numbers. */
export type Cell = [column: number, row: number];
/** Metres east and north of the centre. */
export type Point = [x: number, y: number];

/** How the grid lies on the ground. */
export interface Terrain {
  /** Blocks from the centre to the edge, on average. */
  reach: number;
  /** The river runs between this row and the one below. */
  northBank: number;
  /** 0 at the centre and about 1 on the city's outline, in proportion along any ray. */
  remoteness(cell: Cell): number;
  locate(cell: Cell): Point;
}

/** 0 leaves the grid's concentric squares as they are, and 1 makes circles of them. */
const ROUNDNESS = 0.6;
/** The area within a rounded radius of 1. */
const UNIT_AREA = 3.62;
const RIVER_WIDTH_M = 170;

export function distanceBetween(a: Point | Cell, b: Point | Cell): number {
  return Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2);
}

export function shapeTerrain(junctions: number, acrossM: number, random: Random): Terrain {
  const reach = Math.sqrt(junctions / UNIT_AREA);
  const northBank = reach > 16 ? -6 : -2;
  // The outline's lobes reach beyond the mean radius.
  const radiusM = acrossM / 2.25;
  const phase = (): number => uniform(random, 0, 2 * Math.PI);
  const lobes = [2, 3, 5, 7].map((count) => ({ count, phase: phase() }));
  const [bend, wiggle] = [phase(), phase()];
  const turn = uniform(random, -0.5, 0.5);
  const swayEast = ripples(reach, random);
  const swayNorth = ripples(reach, random);

  function remoteness(cell: Cell): number {
    const angle = Math.atan2(cell[1], cell[0]);
    const lobed = 0.055 * sum(lobes.map(({ count, phase }) => Math.sin(count * angle + phase)));
    const alongRadials = 0.05 * Math.cos(8 * angle);
    return roundedRadius(cell) / reach / (1 + lobed + alongRadials);
  }

  function locate(cell: Cell): Point {
    const [column, row] = cell;
    const out = roundedRadius(cell) / reach;
    // Blocks at the edge are three times as long as those at the centre.
    const stretch = (radiusM * (out + out ** 2)) / 2 / (Math.hypot(column, row) || 1);
    const blockM = (radiusM / reach) * (0.55 + 0.6 * out);
    const x = column * stretch + blockM * swayEast(cell);
    let y = row * stretch + blockM * swayNorth(cell);

    // The banks part to let the river through, and the streets near it follow its bends.
    const fromRiver = row - northBank + 0.5;
    const meander = 0.075 * Math.sin((6.5 * x) / radiusM + bend) + 0.02 * Math.sin((14 * x) / radiusM + wiggle);
    y += radiusM * meander * Math.exp(-Math.abs(fromRiver) / (0.3 * reach));
    y += RIVER_WIDTH_M * Math.max(-0.5, Math.min(0.5, fromRiver));
    return [x * Math.cos(turn) - y * Math.sin(turn), x * Math.sin(turn) + y * Math.cos(turn)];
  }

  return { reach, northBank, remoteness, locate };
}

function roundedRadius([column, row]: Cell): number {
  return ROUNDNESS * Math.max(Math.abs(column), Math.abs(row)) + (1 - ROUNDNESS) * Math.hypot(column, row);
}

/** A smooth random displacement, in blocks. Each wave is gentle for its length, so the grid bends but never folds. */
function ripples(reach: number, random: Random): (cell: Cell) => number {
  const waves = [1.7 * reach, reach, 12, 8, 5.3, 3.1].map((length) => {
    const heading = uniform(random, 0, 2 * Math.PI);
    const rate = (2 * Math.PI) / length;
    const offset = uniform(random, 0, 2 * Math.PI);
    return { across: rate * Math.cos(heading), up: rate * Math.sin(heading), offset, height: 0.13 / rate };
  });
  return ([column, row]) => sum(waves.map((w) => w.height * Math.sin(w.across * column + w.up * row + w.offset)));
}
