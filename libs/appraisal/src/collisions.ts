import type { BySeverity, CollisionCounts, CollisionFigures } from '@modeshare/figures';
import { distanceM, PointIndex, type LonLat } from '@modeshare/network';
import { sum } from '@modeshare/numerics';

/** A reported collision. `hasCycle` is absent where the file does not say. */
export interface Collision {
  place: LonLat;
  severity: keyof BySeverity;
  casualties: number;
  hasCycle?: boolean;
  year?: number;
}

/** A collision is along a line if it is this near to one of its points, which are taken this far apart. */
const [WITHIN_M, STEP_M] = [20, 2];

/** Counts what was reported along some lines. Each line is longitude, latitude, …, and may be one point. */
export class CollisionMap {
  private readonly index: PointIndex;
  private readonly tellsCycles: boolean;

  /** The list may not be empty. */
  constructor(
    private readonly all: Collision[],
    centre: LonLat,
  ) {
    this.index = new PointIndex(
      all.map(({ place }) => place),
      centre,
    );
    this.tellsCycles = all.some(({ hasCycle }) => hasCycle !== undefined);
  }

  along(lines: number[][]): CollisionCounts {
    const found = new Set(lines.flatMap(pointsOn).flatMap((point) => this.index.near(point, WITHIN_M)));
    return this.countOf([...found].map((k) => this.all[k]));
  }

  figures(lines: number[][]): CollisionFigures {
    const years = [...new Set(this.all.flatMap(({ year }) => year ?? []))];
    return {
      years: years.length > 0 ? { first: Math.min(...years), last: Math.max(...years) } : undefined,
      withinM: WITHIN_M,
      inFile: this.countOf(this.all),
      along: this.along(lines),
    };
  }

  private countOf(some: Collision[]): CollisionCounts {
    const bySeverity = (own: Collision[]): BySeverity => {
      const counts = { fatal: 0, serious: 0, slight: 0 };
      for (const { severity } of own) counts[severity]++;
      return counts;
    };
    return {
      collisions: bySeverity(some),
      casualties: sum(some.map(({ casualties }) => casualties)),
      withCycles: this.tellsCycles ? bySeverity(some.filter(({ hasCycle }) => hasCycle)) : undefined,
    };
  }
}

function pointsOn(line: number[]): LonLat[] {
  const corners = Array.from({ length: line.length / 2 }, (_, k): LonLat => [line[2 * k], line[2 * k + 1]]);
  return corners.flatMap((from, k) => {
    const to = corners[k + 1] ?? from;
    const steps = Math.ceil(distanceM(from, to) / STEP_M) || 1;
    return Array.from({ length: steps }, (_, i): LonLat => [
      from[0] + ((to[0] - from[0]) * i) / steps,
      from[1] + ((to[1] - from[1]) * i) / steps,
    ]);
  });
}
