import * as bikeLanes from '@modeshare/bike-lanes';
import type * as rpc from '@modeshare/contracts';
import { assertInput } from '@modeshare/diagnostics';
import type { Step } from '@modeshare/service';

/** Enough to tell cyclists to about one, and delays to a few hundredths of a point. */
const ROUGH_GAP = 1e-4;

export const weighCorridors: Step<rpc.WeighCorridorsRequest, rpc.WeighCorridorsResponse> = {
  async run({ model, stretches }, { store, progress }) {
    const corridors = (await store.read<bikeLanes.Stretch[]>(stretches)).map(({ lanes }) => lanes);
    return {
      losses: await store.write(
        bikeLanes.withoutEach(await store.readAndKeep(model, bikeLanes.simulatorOf), corridors, {
          onProgress: progress,
        }),
      ),
    };
  },
};

export const testLanes: Step<rpc.TestLanesRequest, rpc.TestLanesResponse> = {
  lingers: ({ isRough }) => isRough,
  check: ({ dispersion }) => assertInput(dispersion >= 0 && dispersion < Infinity, 'The dispersion must be above 0.'),

  async run({ variation, dispersion, rerouting, isRough, ...request }, { store }) {
    const lanes = await store.read<number[]>(request.lanes);
    let simulator = await store.readAndKeep(request.model, bikeLanes.simulatorOf);
    bikeLanes.checkLanes(simulator.model, lanes);
    if (variation) simulator = new bikeLanes.Simulator(bikeLanes.varied(simulator.model, variation));
    if (dispersion > 0)
      simulator = new bikeLanes.Simulator(bikeLanes.withRouteLogit(simulator.model, lanes, dispersion));
    const outcome = rerouting
      ? bikeLanes.withRerouting(simulator.model, lanes)
      : isRough
        ? simulator.solve(lanes, ROUGH_GAP, simulator.model.today)
        : simulator.exact(lanes);
    const named = (await store.readIfGiven<bikeLanes.Grouping>(request.grouping))?.named;
    const setting = {
      simulator,
      brief: await store.readIfGiven<bikeLanes.Brief>(request.brief),
      group: named && bikeLanes.journeysOf(simulator.model, named),
    };
    return { outline: await store.write(bikeLanes.outlineOf(setting, lanes, outcome)) };
  },
};

export const checkStreets: Step<rpc.CheckStreetsRequest, rpc.CheckStreetsResponse> = {
  async run({ model, names }, { store }) {
    const simulator = await store.readAndKeep(model, bikeLanes.simulatorOf);
    for (const name of names) bikeLanes.streetsNamed(simulator.model, name);
    return {};
  },
};
