import { sum, type Random } from '@modeshare/numerics';
import { shuffled } from './draws.js';
import { junctionKey, partWay, type StreetNetwork } from './street-network.js';
import { distanceBetween, type Cell, type Point, type Terrain } from './terrain.js';

/** The junctions nearest to one seat, on the seat's own bank of the river. */
export interface District {
  seat: Cell;
  centre: Point;
  junctions: Cell[];
}

const BALANCING_ROUNDS = 4;
const OUTLINE_POINTS = 120;

/** Districts with about as many junctions each (Lloyd's method), so that central ones are smaller. */
export function divideCity({ terrain, streets }: StreetNetwork, count: number, random: Random): District[] {
  const ends = streets.flatMap(({ from, to }) => [from, to]).filter((cell) => cell.every(Number.isInteger));
  const junctions = [...new Map(ends.map((cell) => [junctionKey(cell), cell])).values()];
  let seats = shuffled(junctions, random).slice(0, count);
  for (let round = 0; round < BALANCING_ROUNDS; round++) seats = gather(junctions, seats, terrain).map(middleOf);
  return gather(junctions, seats, terrain).map((members, d) => ({
    seat: seats[d],
    centre: terrain.locate(seats[d]),
    junctions: members,
  }));
}

/** Each district's closed, anticlockwise ring: its Voronoi cell on the grid, cut by the river and the outline. */
export function districtRings({ terrain }: StreetNetwork, districts: District[]): Point[][] {
  const edge = Math.max(...districts.flatMap(({ junctions }) => junctions.map(terrain.remoteness))) + 0.02;
  const outline = Array.from({ length: OUTLINE_POINTS }, (_, k): Cell => {
    const angle = (2 * Math.PI * k) / OUTLINE_POINTS;
    const heading: Cell = [Math.cos(angle), Math.sin(angle)];
    return partWay([0, 0], heading, edge / terrain.remoteness(heading));
  });
  const river = terrain.northBank - 0.5;

  return districts.map(({ seat }) => {
    let ring = clip(outline, (cell) => (cell[1] - river) * Math.sign(seat[1] - river) - 0.45);
    for (const { seat: other } of districts) {
      if (other === seat || !onOneBank(seat, other, terrain)) continue;
      ring = clip(ring, (cell) => distanceBetween(cell, other) ** 2 - distanceBetween(cell, seat) ** 2);
    }
    const points = subdivide(ring).map(terrain.locate);
    return [...points, points[0]];
  });
}

function onOneBank(a: Cell, b: Cell, { northBank }: Terrain): boolean {
  return a[1] < northBank === b[1] < northBank;
}

function gather(junctions: Cell[], seats: Cell[], terrain: Terrain): Cell[][] {
  const members = seats.map((): Cell[] => []);
  for (const junction of junctions) {
    members[
      nearest(seats, (seat) => (onOneBank(seat, junction, terrain) ? distanceBetween(seat, junction) : Infinity))
    ].push(junction);
  }
  return members;
}

/** A seat is always a junction, so that no district is ever empty. */
function middleOf(cells: Cell[]): Cell {
  const mean: Cell = [
    sum(cells.map((cell) => cell[0])) / cells.length,
    sum(cells.map((cell) => cell[1])) / cells.length,
  ];
  return cells[nearest(cells, (cell) => distanceBetween(cell, mean))];
}

function nearest(cells: Cell[], distanceTo: (cell: Cell) => number): number {
  let [best, least] = [0, Infinity];
  for (let k = 0; k < cells.length; k++) {
    const distance = distanceTo(cells[k]);
    if (distance < least) [best, least] = [k, distance];
  }
  return best;
}

/** The part of a ring where a linear function is positive (Sutherland and Hodgman). */
function clip(ring: Cell[], side: (cell: Cell) => number): Cell[] {
  return ring.flatMap((cell, k) => {
    const next = ring[(k + 1) % ring.length];
    const [here, there] = [side(cell), side(next)];
    const crossing = here > 0 !== there > 0 ? [partWay(cell, next, here / (here - there))] : [];
    return here > 0 ? [cell, ...crossing] : crossing;
  });
}

/** A line that is straight on the grid is curved on the ground, so it needs points along it. */
function subdivide(ring: Cell[]): Cell[] {
  return ring.flatMap((cell, k) => {
    const next = ring[(k + 1) % ring.length];
    const pieces = Math.ceil(distanceBetween(cell, next) / 0.7 - 1e-6);
    return Array.from({ length: pieces }, (_, piece) => partWay(cell, next, piece / pieces));
  });
}
