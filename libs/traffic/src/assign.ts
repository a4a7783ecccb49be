import type { LinkTable, TripTable } from '@modeshare/city';
import { InputError, note, plural, someOf, warning, type Notice } from '@modeshare/diagnostics';
import { EquilibriumSolver } from './equilibrium.js';
import { numberLinks, numberTrips, type NumberedLinks } from './numbering.js';
import { routesAround } from './route-choices.js';
import { solveStochastic } from './stochastic.js';

/** Of the equilibrium that a stochastic one takes its routes and its start from. */
const NEAR_GAP = 1e-6;

export interface AssignOptions {
  gap: number;
  maxRounds?: number;
  /** The cost of a unit of toll, in the network's unit of time. */
  tollWeight: number;
  /** The cost of a unit of length, in the network's unit of time. */
  distanceWeight: number;
  /** Above 0, routes are chosen by a logit with this coefficient on cost. */
  dispersion?: number;
  onRound?: (relativeGap: number) => void;
}

/** Links are in the order of their table, and their costs include the weighted toll and length. */
export interface Assignment {
  flow: Float64Array;
  cost: Float64Array;
  freeFlowCost: Float64Array;
  relativeGap: number;
  objective: number;
  converged: boolean;
  gapByRound: number[];
  /** `inFile` is the sum of the other four. */
  trips: { inFile: number; assigned: number; withinZone: number; unserved: number; unknownZone: number };
  notices: Notice[];
}

/** Loads a table of trips on to a traffic model's links, at user equilibrium. Zones are the ids of nodes. */
export function assign(links: LinkTable, trips: TripTable, options: AssignOptions): Assignment {
  const freeFlowCost = weightedCosts(links, options);
  const network = numberLinks(links, freeFlowCost);
  const cars = trips.drivers ?? trips.trips;
  const { pairs, travellers, unknownIds, ...counted } = numberTrips(trips, cars, network.nodeOf);

  if (counted.unknownZone > 0 && counted.unknownZone === counted.inFile) throw unmatchedIds(network, unknownIds);

  const { dispersion } = options;
  let solution = new EquilibriumSolver(network.roads, pairs).solve(
    network.costs,
    { travellers },
    dispersion ? { gap: NEAR_GAP } : options,
  );
  if (dispersion) {
    const logit = { choices: routesAround(network.roads, pairs, [solution]), dispersion };
    solution = solveStochastic(logit, network.costs, { travellers }, solution.linkFlow, options);
  }
  const { relativeGap, objective, converged, gapByRound } = solution;

  const flow = new Float64Array(freeFlowCost.length);
  const cost = new Float64Array(freeFlowCost.length);
  network.rows.forEach((row, link) => {
    flow[row] = solution.linkFlow[link];
    cost[row] = solution.linkCost[link];
  });

  requireFiniteCosts(links, cost);

  const totals = { ...counted, assigned: 0, unserved: 0 };
  const unservedPairs: string[] = [];
  for (let pair = 0; pair < travellers.length; pair++) {
    if (solution.pairCost[pair] < Infinity) totals.assigned += travellers[pair];
    else {
      totals.unserved += travellers[pair];
      unservedPairs.push(`${network.ids[pairs.origin[pair]]} → ${network.ids[pairs.destination[pair]]}`);
    }
  }

  const notices = tripNotices(totals, unknownIds, unservedPairs);
  if (trips.drivers) {
    notices.unshift(note('drivers-only', 'The OD table gives trips by mode, so only its drivers were assigned.'));
  }
  if (!converged) {
    const message =
      `Not converged: after ${plural(gapByRound.length, 'round')} the relative gap is ` +
      `${relativeGap.toExponential(1)}, above the ${options.gap.toExponential()} asked for. ` +
      'Allow more rounds, or a larger gap.';
    notices.push(warning('not-converged', message));
  }
  return { flow, cost, freeFlowCost, relativeGap, objective, converged, gapByRound, trips: totals, notices };
}

function weightedCosts(links: LinkTable, { tollWeight, distanceWeight }: AssignOptions): Float64Array {
  const costs = links.freeFlowTime.map(
    (time, row) => time + tollWeight * links.toll[row] + distanceWeight * links.length[row],
  );
  const negative = links.from.flatMap((from, row) =>
    costs[row] >= 0 ? [] : [`${from} → ${links.to[row]} (${costs[row]})`],
  );
  if (negative.length > 0) {
    throw new InputError(
      `Time plus weighted toll and length is below 0 on ${plural(negative.length, 'link')}: ${someOf(negative)}. ` +
        'Correct those links, or the toll and distance weights.',
    );
  }
  return costs;
}

function requireFiniteCosts(links: LinkTable, cost: Float64Array): void {
  const overflowing = links.from.flatMap((from, row) => (cost[row] < Infinity ? [] : [`${from} → ${links.to[row]}`]));
  if (overflowing.length === 0) return;
  throw new InputError(
    `The cost is too large to compute on ${plural(overflowing.length, 'link')}: ${someOf(overflowing)}. ` +
      'Check their capacity and power.',
  );
}

function unmatchedIds({ nodeOf, ids }: NumberedLinks, unknownIds: string[]): InputError {
  const asDecimals = unknownIds.some((id) => nodeOf.has(id.replace(/\.0+$/, '')));
  return new InputError(
    `No trip of the OD table is between two nodes of the network. The table has ${someOf(unknownIds)}; ` +
      `the network has ${someOf(ids)}. ` +
      (asDecimals ? 'Write the ids without ".0".' : 'Give each zone the id of the node where its trips start and end.'),
  );
}

function tripNotices(trips: Assignment['trips'], unknownIds: string[], unservedPairs: string[]): Notice[] {
  const leftOut = (amount: number): string => `Left out ${plural(amount, 'trip')}`;
  const notices: Notice[] = [];
  if (trips.inFile === 0) notices.push(warning('no-demand', 'The OD table has no trips, so every link is empty.'));
  if (trips.unknownZone > 0) {
    const zones = `${plural(unknownIds.length, 'zone')} that the network has no node for`;
    notices.push(warning('unknown-zones', `${leftOut(trips.unknownZone)} to or from ${zones}: ${someOf(unknownIds)}.`));
  }
  if (trips.unserved > 0) {
    const pairs = `${plural(unservedPairs.length, 'pair')} with no route`;
    notices.push(warning('unserved-pairs', `${leftOut(trips.unserved)} of ${pairs}: ${someOf(unservedPairs)}.`));
  }
  if (trips.withinZone > 0) {
    notices.push(note('within-zone', `${leftOut(trips.withinZone)} within a single zone: such trips use no link.`));
  }
  return notices;
}
