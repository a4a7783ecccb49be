import { describe, expect, it } from 'vitest';
import { checkEquilibrium, type Solution } from './index.js';
import { problemOf, withModeChoice, type Problem } from './test/networks.js';

// prettier-ignore
const TRIANGLE = problemOf([[0, 1, 1], [1, 2, 1], [0, 2, 3]], [[0, 2, 10]]);

/** Checks a claim that 10 drivers take one route. */
function check({ roads, pairs, costs, demand }: Problem, route: number[], linkFlow: number[]) {
  const claim: Solution = {
    linkFlow: Float64Array.from(linkFlow),
    linkCost: new Float64Array(3),
    pairCost: new Float64Array(1),
    pairDrivers: Float64Array.of(10),
    routes: {
      firstRoute: Int32Array.of(0, 1),
      firstLink: Int32Array.of(0, route.length),
      links: Int32Array.from(route),
      flow: Float64Array.of(10),
    },
    relativeGap: 0,
    gapByRound: [0],
    converged: true,
    objective: 0,
  };
  return checkEquilibrium(roads, pairs, costs, demand, claim);
}

describe('checkEquilibrium', () => {
  it('accepts an equilibrium', () => {
    expect(check(TRIANGLE, [0, 1], [10, 10, 0])).toEqual({ flowError: 0, relativeGap: 0, shareError: 0 });
  });

  it('measures drivers on a dearer route', () => {
    expect(check(TRIANGLE, [2], [0, 0, 10]).relativeGap).toBe(0.5);
  });

  it('measures flow that is lost, or is not on the routes', () => {
    expect(check(TRIANGLE, [0, 1], [10, 8, 0]).flowError).toBe(0.2);
    expect(check(TRIANGLE, [2], [10, 10, 0]).flowError).toBe(1);
  });

  it('refuses a route that is broken, or passes through a centroid', () => {
    expect(check(TRIANGLE, [1, 0], [10, 10, 0]).flowError).toBe(Infinity);
    const roads = { ...TRIANGLE.roads, centroid: Uint8Array.of(0, 1, 0) };
    expect(check({ ...TRIANGLE, roads }, [0, 1], [10, 10, 0]).flowError).toBe(Infinity);
  });

  it('measures a share that is not the logit’s', () => {
    expect(check(withModeChoice(TRIANGLE, -1, [2]), [0, 1], [10, 10, 0]).shareError).toBe(0.5);
  });
});
