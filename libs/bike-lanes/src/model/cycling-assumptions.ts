import { row, unusedSince } from './assumption-row.js';

const PORTLAND = 'Borrowed from Portland (Broach, Dill and Gliebe 2012)';
const WEIGHT = '× Portland’s';

/** A main road of 10,000 to 20,000 vehicles a day seems 1.37 times as long as a plain street, and a path 0.84 times. */
export const USUAL_DISCOMFORT = 0.63;

/** Those of cyclists' choice of route, which the paper's model has no use for. */
export const CYCLING_ASSUMPTIONS = {
  'cycling.discomfort': row(
    USUAL_DISCOMFORT,
    [0, 10],
    'of the time',
    'How much longer a typical main road seems than a path or a track',
    PORTLAND,
  ),
  'cycling.climb': unusedSince(
    'the streets have no gradients: give --elevations',
    row(1, [0, 10], WEIGHT, 'Dislike of climbing, beyond the time that it takes', PORTLAND),
  ),
  'cycling.junctions': row(1, [0, 10], WEIGHT, 'Dislike of turns, signals and busy crossings', PORTLAND),
  'cycling.spread': row(0.1, [0.005, 2], 'of the time', 'Extra cost that makes a cycling route e times less likely'),
  'discomfort.quietStreet': row(0.25, [0, 1], 'of a main road’s', 'Discomfort of a street with no traffic'),
  'discomfort.cycleStreet': row(
    0.1,
    [0, 1],
    'of a main road’s',
    'Discomfort of a cycle street with no traffic',
    PORTLAND,
  ),
  'discomfort.paintedLane': row(0.4, [0, 1], 'of the traffic’s', 'Discomfort from traffic that a painted lane leaves'),
  'discomfort.busLane': row(0.7, [0, 1], 'of the traffic’s', 'Discomfort from traffic that a bus lane leaves'),
  'discomfort.most': row(1.5, [1, 20], '× a main road’s', 'Discomfort of the busiest and fastest roads'),
};
