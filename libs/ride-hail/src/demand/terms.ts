import type { MarketDefinition } from '../market/market-definition.js';

/** With fewer rows, or fewer in which the instrument for price moves, a coefficient of its own would be noise. */
const LEAST = { rows: 300, moved: 30 };
const THIN = ':other';

export interface Support {
  rows: number;
  moved: number;
}

export interface Supports {
  cells: Support[];
  airport: Support;
  rain: Support;
  all: Support;
}

/** Which price and wait coefficients an equation has. A cell is an area × the blocks + a block. */
export interface Terms {
  /** What follows "price" and "wait" in each pair of names, such as ":Midtown:Morning rush". */
  endings: string[];
  ofCell: number[];
  /** Positions in `endings` of what is added on trips to an airport, and in the rain; −1 if nothing is. */
  airport: number;
  rain: number;
}

export function pooledTerms({ areas, blocks }: MarketDefinition): Terms {
  return {
    endings: [''],
    ofCell: new Array<number>(areas.length * blocks.names.length).fill(0),
    airport: -1,
    rain: -1,
  };
}

/**
 * Equations 4 and 5. Cells that are thin, or whose endings are among the `weak`, share one pair of coefficients; or the
 * fullest cell's, if together they are still thin.
 */
export function cellTerms({ areas, blocks }: MarketDefinition, support: Supports, weak: string[] = []): Terms {
  const { cells, all } = support;
  const isEnough = ({ rows, moved }: Support): boolean => rows >= LEAST.rows && moved >= LEAST.moved;
  const less = (a: Support, b: Support): Support => ({ rows: a.rows - b.rows, moved: a.moved - b.moved });
  const endingOf = (cell: number): string =>
    `:${areas[Math.floor(cell / blocks.names.length)]}:${blocks.names[cell % blocks.names.length]}`;
  const full = [...cells.keys()].filter((cell) => isEnough(cells[cell]) && !weak.includes(endingOf(cell)));
  const endings = full.map(endingOf);
  const fullest = full.reduce((best, cell, k) => (cells[cell].rows > cells[full[best]].rows ? k : best), 0);
  const rest = full.reduce((left, cell) => less(left, cells[cell]), all);
  const thin = full.length === 0 || (isEnough(rest) && !weak.includes(THIN)) ? endings.push(THIN) - 1 : fullest;
  if (endings.length === 1) endings[0] = '';
  const added = (name: 'airport' | 'rain'): number =>
    isEnough(support[name]) && isEnough(less(all, support[name])) && !weak.includes(`:${name}`)
      ? endings.push(`:${name}`) - 1
      : -1;
  return {
    endings,
    ofCell: cells.map((_, cell) => (full.includes(cell) ? full.indexOf(cell) : thin)),
    airport: added('airport'),
    rain: added('rain'),
  };
}

/** For each kind of market, as `MarketCursor` numbers them: the positions in `endings` whose coefficients add up to its own. */
export function termsByKind({ ofCell, airport, rain }: Terms): number[][] {
  return Array.from({ length: 4 * ofCell.length }, (_, kind) =>
    [ofCell[kind >> 2], kind & 2 ? airport : -1, kind & 1 ? rain : -1].filter((k) => k >= 0),
  );
}

export function namesOf({ endings }: Terms, ...stems: string[]): string[] {
  return stems.flatMap((stem) => endings.map((ending) => stem + ending));
}
