import { joined, type Constraints } from '@modeshare/numerics';
import { LEAST_SLOPE } from '@modeshare/traffic';
import { parametersAt, type Segments, type Specification } from './problem.js';
import { slopesOf } from './traffic-state.js';

/** One step may take a slope, or an unknown's distance from its least value, down to this share of what it was. */
const LEAST_KEPT = 0.05;

/** What keeps every slope positive, with and without a lane, and under its most; and every unknown above its least. */
export function constraintsAt(segments: Segments, specification: Specification, values: number[]): Constraints {
  const { features, featuresWithLane, mostSlope } = segments;
  const { unknowns } = specification;
  const theta = parametersAt(specification, values);
  // A slope that starts outside its range limits nothing: the model holds one below 0 at a floor.
  const slackOf = (distance: number): number =>
    distance > -LEAST_SLOPE ? (1 - LEAST_KEPT) * Math.max(0, distance) : Infinity;
  const parts = [features, featuresWithLane].map((columns) => ({
    rows: unknowns.map(({ direction }) => slopesOf(columns, direction)),
    slack: slopesOf(columns, theta).map((slope) => slackOf(slope - LEAST_SLOPE)),
  }));
  if (mostSlope) {
    parts.push({
      rows: parts[0].rows.map((row) => row.map((value) => -value)),
      slack: slopesOf(features, theta).map((slope, s) => slackOf(mostSlope[s] - slope)),
    });
  }
  parts.push({
    rows: unknowns.map((_, u) => Float64Array.from(unknowns, (_, other) => Number(other === u))),
    slack: Float64Array.from(unknowns, ({ least = -Infinity }, u) => slackOf(values[u] - least)),
  });
  return {
    rows: unknowns.map((_, u) => joined(parts.map(({ rows }) => rows[u]))),
    slack: joined(parts.map(({ slack }) => slack)),
  };
}
