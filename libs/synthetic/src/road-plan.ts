import type { Cell, Terrain } from './terrain.js';

export type Highway = 'primary' | 'secondary' | 'tertiary' | 'residential' | 'cycleway';

/** A named way through the grid, made of many streets. */
export interface Road {
  key: string;
  highway: Highway;
  /** The last word of its name. */
  suffix: string;
  ring?: boolean;
  oneway?: boolean;
}

/** One side or diagonal of a block. A one-way road runs from `from` to `to`. */
export interface Segment {
  from: Cell;
  to: Cell;
  road: Road;
  bridge: boolean;
}

const INNER_RING = 4;
const RING_SPACING = 5;
const RING_CLASSES: Highway[] = ['secondary', 'tertiary', 'primary', 'tertiary'];
const QUIET_SUFFIXES = ['Street', 'Lane', 'Terrace', 'Row', 'Drive', 'Crescent', 'Gardens'];

export function isArterial({ highway }: Road): boolean {
  return highway !== 'residential' && highway !== 'cycleway';
}

/** Every segment that the city could have, out to well beyond its outline. */
export function planRoads(terrain: Terrain): Segment[] {
  const extent = Math.ceil(1.5 * terrain.reach);
  const segments: Segment[] = [];
  const add = (from: Cell, to: Cell, road: Road): void => {
    const bridge = from[1] < terrain.northBank !== to[1] < terrain.northBank;
    if (!bridge || road.highway === 'primary' || road.highway === 'secondary')
      segments.push({ from, to, road, bridge });
  };

  for (let line = -extent; line <= extent; line++) {
    for (let step = -extent; step < extent; step++) {
      add([step, line], [step + 1, line], riverside(terrain, line, step) ?? gridRoad(terrain, 'row', line, step));
      const road = gridRoad(terrain, 'column', line, step);
      if (road.oneway && line > 0) add([line, step + 1], [line, step], road);
      else add([line, step], [line, step + 1], road);
    }
  }
  for (const east of [-1, 1]) {
    for (const north of [-1, 1]) {
      const road: Road = { key: `diagonal ${east} ${north}`, highway: 'secondary', suffix: 'Road' };
      for (let step = INNER_RING; step < extent; step++) {
        add([east * step, north * step], [east * (step + 1), north * (step + 1)], road);
      }
    }
  }
  return segments;
}

function riverside({ northBank, reach }: Terrain, row: number, step: number): Road | undefined {
  const runsHere = row === northBank && step >= -0.7 * reach && step < 0.15 * reach;
  return runsHere ? { key: 'riverside', highway: 'cycleway', suffix: 'River Path' } : undefined;
}

/** The road on a row or column of the grid, between `step` and the next junction along it. */
function gridRoad({ northBank, reach }: Terrain, axis: 'row' | 'column', line: number, step: number): Road {
  const along = step + 0.5;
  const offset = Math.abs(line);
  const arm = `${axis} ${line} ${Math.sign(along)}`;
  if (line === 0) return { key: arm, highway: 'primary', suffix: 'Road' };

  // A road that stops at the river has another name on the far bank.
  const bank = (axis === 'row' ? line : along) < northBank ? 'south' : 'north';
  const ring = (offset - INNER_RING) / RING_SPACING;
  if (Number.isInteger(ring) && offset < 0.8 * reach) {
    if (Math.abs(along) < offset) {
      const highway = RING_CLASSES[ring % RING_CLASSES.length];
      return highway === 'tertiary'
        ? { key: `ring ${ring} ${bank}`, highway, suffix: 'Avenue', ring: true }
        : { key: `ring ${ring}`, highway, suffix: 'Way', ring: true };
    }
    const isStub = axis === 'column' && along < 0 && bank === 'north';
    if (ring % RING_CLASSES.length !== 1 && !isStub)
      return { key: `${arm} ${bank}`, highway: 'tertiary', suffix: 'Road' };
  }
  if (axis === 'column' && (offset === 1 || offset === 2) && Math.abs(along) < INNER_RING && step > northBank) {
    return { key: `one-way ${line}`, highway: 'residential', suffix: 'Street', oneway: true };
  }
  const stretch = Math.floor((Math.abs(along) + RING_SPACING - INNER_RING) / RING_SPACING);
  const suffix = QUIET_SUFFIXES[(offset + 3 * stretch) % QUIET_SUFFIXES.length];
  return { key: `${arm} ${bank} ${stretch}`, highway: 'residential', suffix };
}
