import { readFileSync } from 'node:fs';
import { hasRealData, realData } from '#testing';
import { readLinks, readTrips } from '@modeshare/city-inputs';
import { assign, checkEquilibrium, EquilibriumSolver, numberLinks, numberTrips } from '@modeshare/traffic';
import { describe, expect, test } from 'vitest';

async function read(stem) {
  const file = (kind) => [{ name: `${kind}.tntp`, bytes: readFileSync(realData(`tntp/${stem}_${kind}.tntp`)) }];
  return { links: (await readLinks(file('net'), {})).value, trips: (await readTrips(file('trips'), {})).value };
}

function bestKnownFlows(stem) {
  const rows = readFileSync(realData(`tntp/${stem}_flow.tntp`), 'utf8')
    .trim()
    .split('\n')
    .slice(1);
  return new Map(rows.map((row) => row.trim().split(/\s+/)).map(([from, to, flow]) => [`${from} ${to}`, Number(flow)]));
}

// The objectives and flows are the best known, from the Transportation Networks for Research repository.
describe.skipIf(!hasRealData)('the standard test networks', () => {
  test.each([
    ['SiouxFalls/SiouxFalls', 4_231_335.287107, 0, 0],
    ['Anaheim/Anaheim', 1_286_032.171096, 0, 0],
    ['Barcelona/Barcelona', 1_265_654.922032, 0, 0],
    ['Chicago-Sketch/ChicagoSketch', 17_313_018.738748, 0.02, 0.04],
  ])(
    '%s',
    async (stem, objective, tollWeight, distanceWeight) => {
      const { links, trips } = await read(stem);
      const result = assign(links, trips, { gap: 1e-13, tollWeight, distanceWeight });
      expect(result.converged).toBe(true);
      expect(result.objective).toBeCloseTo(objective, 5);

      // A flow is unique only where the link's cost rises with it.
      const known = bestKnownFlows(stem);
      const rising = [...result.flow.keys()].filter((row) => result.cost[row] - result.freeFlowCost[row] > 1e-5);
      const misses = rising.map((row) => Math.abs(result.flow[row] - known.get(`${links.from[row]} ${links.to[row]}`)));
      expect(rising.length).toBeGreaterThan(result.flow.length / 4);
      expect(Math.max(...misses)).toBeLessThan(0.01);

      const { roads, costs, nodeOf } = numberLinks(links, result.freeFlowCost);
      const { pairs, travellers } = numberTrips(trips, trips.trips, nodeOf);
      const solution = new EquilibriumSolver(roads, pairs).solve(costs, { travellers }, { gap: 1e-10 });
      const errors = checkEquilibrium(roads, pairs, costs, { travellers }, solution);
      expect(errors.flowError).toBeLessThan(1e-12);
      expect(errors.relativeGap).toBeLessThan(1e-10);
    },
    120_000,
  );

  test("Braess's new link makes every driver slower", async () => {
    const { links, trips } = await read('Braess/Braess');
    const options = { gap: 1e-12, tollWeight: 1, distanceWeight: 0 };
    const meanCost = ({ flow, cost }) => flow.reduce((total, on, row) => total + on * cost[row], 0) / 6;
    const toll = links.toll.map((_, row) => (links.from[row] === '3' && links.to[row] === '4' ? 1e6 : 0));
    expect(meanCost(assign(links, trips, options))).toBeCloseTo(92, 6);
    expect(meanCost(assign({ ...links, toll }, trips, options))).toBeCloseTo(83, 6);
  });
});
