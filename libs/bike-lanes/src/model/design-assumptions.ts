import { row } from './assumption-row.js';

const TAYLOR = 'Borrowed from England (Taylor and Hiblin 2017)';
const CYIPT = 'Borrowed from England (Cycling Infrastructure Prioritisation Toolkit, 2018)';
const POUNDS: [number, number] = [1, 1e9];

/** What works cost. Lanes and tracks are on both sides, and one side costs half. */
export const COST_ASSUMPTIONS = {
  'cost.paintedLane': row(460_000, POUNDS, '£/km', 'Painted lanes, or bus lanes', CYIPT),
  'cost.lightTrack': row(740_000, POUNDS, '£/km', 'Tracks behind posts or a low step, between the kerbs', TAYLOR),
  'cost.kerbedTrack': row(1_150_000, POUNDS, '£/km', 'Tracks behind a full kerb, within the carriageway', TAYLOR),
  'cost.movedKerbs': row(1_450_000, POUNDS, '£/km', 'Tracks for which the kerbs move, or beyond a verge', CYIPT),
  'cost.path': row(190_000, POUNDS, '£/km', 'A path, with no bridge or land', CYIPT),
  'cost.calming': row(15_000, POUNDS, '£/km', 'A speed limit with calming, a contraflow, or one-way working', TAYLOR),
  'cost.crossing': row(240_000, POUNDS, '£', 'A protected crossing or junction, within other works', TAYLOR),
  'cost.filter': row(25_000, POUNDS, '£', 'A modal filter'),
};

/** Those of a plan of routes, which the paper's model has no use for. */
export const ROUTE_ASSUMPTIONS = {
  maxWideningM: row(3, [0, 20], 'm', 'The most that a plan may move a street’s kerbs apart'),
  routeWorksKm: row(
    2,
    [0.1, 100],
    'km',
    'A plan has at most one route for each such length of track in its budget, and one more; but always may have three',
  ),
};

/** Only a plan has routes, and only a plan or a scheme has costs. */
export const isOfRoutes = (name: string): boolean => name in ROUTE_ASSUMPTIONS;
export const isOfCosts = (name: string): boolean => name in COST_ASSUMPTIONS;
export const isOfWorks = (name: string): boolean => isOfCosts(name) || isOfRoutes(name);
