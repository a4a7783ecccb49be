import { tripsAtNodes, type LinkTable, type TripTable, type ZoneNode } from '@modeshare/city';
import { AssignSettings, type AssignReport, type AssignRequest, type AssignResponse } from '@modeshare/contracts';
import { assertInput } from '@modeshare/diagnostics';
import { sum } from '@modeshare/numerics';
import type { Step } from '@modeshare/service';
import * as traffic from '@modeshare/traffic';

const DEFAULT_GAP = 1e-10;
const CONGESTED_SHOWN = 15;

export const assign: Step<AssignRequest, AssignResponse> = {
  check({ settings = AssignSettings.create() }) {
    const { gap = DEFAULT_GAP, maxRounds, tollWeight, distanceWeight } = settings;
    assertInput(gap > 0 && gap < 1, 'The gap must be above 0 and below 1.');
    assertInput(settings.dispersion >= 0 && settings.dispersion < Infinity, 'The dispersion must be above 0.');
    assertInput(maxRounds !== 0, 'At least one round is needed.');
    const weightsHold = [tollWeight, distanceWeight].every((weight) => weight >= 0 && weight < Infinity);
    assertInput(weightsHold, 'The weights of toll and distance must be 0 or more.');
  },

  async run({ settings = AssignSettings.create(), ...request }, { store, progress, notify }) {
    const links = await store.readTable<LinkTable>(request.links);
    const zoneNodes = (await store.readIfGiven<ZoneNode[]>(request.zoneNodes)) ?? [];
    const { trips, notices } = tripsAtNodes(await store.readTable<TripTable>(request.trips), links, zoneNodes);
    const result = traffic.assign(links, trips, {
      ...settings,
      gap: settings.gap ?? DEFAULT_GAP,
      onRound: (gap) => progress(`relative gap ${gap.toExponential(1)}`),
    });
    notify([...notices, ...result.notices]);
    return {
      flows: await store.writeTable({ from: links.from, to: links.to, flow: result.flow, cost: result.cost }),
      report: await store.write(reportOf(links, result)),
    };
  },
};

function reportOf({ from, to }: LinkTable, result: traffic.Assignment): AssignReport {
  const { flow, cost, freeFlowCost, relativeGap, objective, converged, gapByRound, trips } = result;
  const lost = flow.map((vehicles, link) => vehicles * (cost[link] - freeFlowCost[link]));
  const totalCost = sum(flow.map((vehicles, link) => vehicles * cost[link]));
  return {
    kind: 'assign',
    figures: { relativeGap, objective, converged, rounds: gapByRound.length, totalCost, trips },
    links: from.length,
    gapByRound,
    mostCongested: [...lost.keys()]
      .filter((link) => lost[link] > 0)
      .sort((a, b) => lost[b] - lost[a])
      .slice(0, CONGESTED_SHOWN)
      .map((link) => ({
        from: from[link],
        to: to[link],
        flow: flow[link],
        cost: cost[link],
        freeFlowCost: freeFlowCost[link],
      })),
  };
}
