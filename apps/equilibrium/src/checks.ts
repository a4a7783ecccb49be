import * as bikeLanes from '@modeshare/bike-lanes';
import { step, type Artifact } from '@modeshare/service';

/** Enough to tell cyclists to about one, and delays to a few hundredths of a point. */
const ROUGH_GAP = 1e-4;

interface OnModel {
  model: Artifact<bikeLanes.Model>;
}

export const weighCorridors = step(
  async ({ model, stretches }: OnModel & { stretches: Artifact<bikeLanes.Stretch[]> }, { store, progress }) => {
    const corridors = (await store.read(stretches)).map(({ lanes }) => lanes);
    const simulator = await store.readAndKeep(model, bikeLanes.simulatorOf);
    return store.write(bikeLanes.withoutEach(simulator, corridors, { onProgress: progress }));
  },
);

interface Trial extends OnModel {
  lanes: Artifact<number[]>;
  grouping?: Artifact<bikeLanes.Grouping>;
  brief?: Artifact<bikeLanes.Brief>;
  variation?: bikeLanes.Variation;
  dispersion?: number;
  /** Cyclists may change route. */
  rerouting?: boolean;
  /** For a quick answer to someone who waits. */
  isRough?: boolean;
}

export const testLanes = step(
  async ({ variation, dispersion, rerouting, isRough, ...request }: Trial, { store, linger }) => {
    if (isRough) linger();
    const lanes = await store.read(request.lanes);
    let simulator = await store.readAndKeep(request.model, bikeLanes.simulatorOf);
    bikeLanes.checkLanes(simulator.model, lanes);
    if (variation) simulator = new bikeLanes.Simulator(bikeLanes.varied(simulator.model, variation));
    if (dispersion) simulator = new bikeLanes.Simulator(bikeLanes.withRouteLogit(simulator.model, lanes, dispersion));
    const outcome = rerouting
      ? bikeLanes.withRerouting(simulator.model, lanes)
      : isRough
        ? simulator.solve(lanes, ROUGH_GAP, simulator.model.today)
        : simulator.exact(lanes);
    const named = (await store.read(request.grouping))?.named;
    const setting = {
      simulator,
      brief: await store.read(request.brief),
      group: named && bikeLanes.journeysOf(simulator.model, named),
    };
    return store.write(bikeLanes.outlineOf(setting, lanes, outcome));
  },
);

export const checkStreets = step(async ({ model, names }: OnModel & { names: string[] }, { store }) => {
  const simulator = await store.readAndKeep(model, bikeLanes.simulatorOf);
  for (const name of names) bikeLanes.streetsNamed(simulator.model, name);
});
