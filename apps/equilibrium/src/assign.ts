import { tripsAtNodes, type LinkTable, type TripTable, type ZoneNode } from '@modeshare/city';
import type { AssignReport } from '@modeshare/contracts';
import { noEffect } from '@modeshare/diagnostics';
import { sum } from '@modeshare/numerics';
import { step, type Artifact, type TableArtifact } from '@modeshare/service';
import * as traffic from '@modeshare/traffic';

const CONGESTED_SHOWN = 15;

interface Request {
  links: TableArtifact<LinkTable>;
  trips: TableArtifact<TripTable>;
  /** Without them, zones are simply nodes. */
  zoneNodes?: Artifact<ZoneNode[]>;
  options: Omit<Parameters<typeof traffic.assign>[2], 'onRound'>;
}

export const assign = step(async (request: Request, { store, progress, notify }) => {
  const links = await store.readTable(request.links);
  const zoneNodes = (await store.read(request.zoneNodes)) ?? [];
  const { trips, notices } = tripsAtNodes(await store.readTable(request.trips), links, zoneNodes);
  const result = traffic.assign(links, trips, {
    ...request.options,
    onRound: (gap) => progress(`relative gap ${gap.toExponential(1)}`),
  });
  notify([...notices, ...result.notices]);
  if (!links.toll?.some(Boolean)) notify([noEffect('tollWeight', 'no link has a toll')]);
  if (!links.length?.some(Boolean)) notify([noEffect('distanceWeight', 'the links have no lengths')]);
  return {
    flows: await store.writeTable({ from: links.from, to: links.to, flow: result.flow, cost: result.cost }),
    report: await store.write(reportOf(links, result)),
  };
});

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
