import { futureYear } from '@modeshare/appraisal';
import * as bikeLanes from '@modeshare/bike-lanes';
import { journeysFrom, streetsNamed, type Grouping, type Scheme } from '@modeshare/city';
import type { FutureYear } from '@modeshare/contracts';
import { step, type Artifact } from '@modeshare/service';

/** Enough to tell cyclists to about one, and delays to a few hundredths of a point. */
const ROUGH_GAP = 1e-4;

interface OnModel {
  model: Artifact<bikeLanes.Model>;
}

interface Parts extends OnModel {
  solved: Artifact<bikeLanes.SolvedScheme>;
  parts: Artifact<Scheme[]>;
}

export const weighCorridors = step(async (request: Parts, { store, progress }) => {
  const { model } = await store.readAndKeep(request.model, bikeLanes.simulatorOf);
  const [whole, parts] = [await store.read(request.solved), await store.read(request.parts)];
  const simulator = bikeLanes.simulatorOf(bikeLanes.withRoomFor(model, whole.scheme));
  const losses = Array.from(bikeLanes.leaveOneOut(simulator, whole, parts), ({ outcome }, k) => {
    progress(`corridor ${k + 1} of ${parts.length}`);
    return { cyclistsLost: whole.totalCyclists - outcome.totalCyclists, worstDelay: outcome.worstDelay };
  });
  return store.write(losses);
});

interface Year extends OnModel, Pick<FutureYear, 'growth' | 'ebikeShare'> {
  scheme: Artifact<Scheme>;
  dispersion?: number;
}

export const forecastYear = step(async ({ growth, ebikeShare, dispersion, ...request }: Year, { store }) => {
  const scheme = await store.read(request.scheme);
  const model = bikeLanes.withRoomFor((await store.readAndKeep(request.model, bikeLanes.simulatorOf)).model, scheme);
  const simulator = bikeLanes.simulatorOf(
    dispersion ? bikeLanes.withStochasticAssignment(model, scheme, dispersion) : model,
  );
  return futureYear(simulator, scheme, simulator.exact(scheme), { growth, ebikeShare });
});

interface SchemeRequest extends OnModel {
  scheme?: Artifact<Scheme>;
  grouping?: Artifact<Grouping>;
  candidates?: Artifact<bikeLanes.Candidates>;
  variation?: bikeLanes.Variation;
  dispersion?: number;
  /** Cyclists may change route. */
  rerouting?: boolean;
  /** All the lanes, in place of the scheme's, for a quick answer to someone who waits. */
  streets?: number[];
}

export const testLanes = step(
  async ({ variation, dispersion, rerouting, streets, ...request }: SchemeRequest, { store, linger }) => {
    if (streets) linger();
    const { model } = await store.readAndKeep(request.model, bikeLanes.simulatorOf);
    const given = (await store.read(request.scheme)) ?? [];
    const scheme = streets ? bikeLanes.listedLanes(model, streets, given) : given;
    let simulator = bikeLanes.simulatorOf(bikeLanes.withRoomFor(model, scheme));
    if (variation) simulator = new bikeLanes.Simulator(bikeLanes.withVariation(simulator.model, variation));
    if (dispersion)
      simulator = new bikeLanes.Simulator(bikeLanes.withStochasticAssignment(simulator.model, scheme, dispersion));
    const outcome = rerouting
      ? bikeLanes.withRerouting(simulator.model, scheme)
      : streets
        ? simulator.solve(scheme, ROUGH_GAP, simulator.model.today)
        : simulator.exact(scheme);
    const named = (await store.read(request.grouping))?.named;
    const problem = {
      simulator,
      candidates: await store.read(request.candidates),
      group: named && journeysFrom(simulator.model, named),
    };
    return store.write(bikeLanes.planOf(problem, scheme, outcome));
  },
);

export const checkStreets = step(async ({ model, names }: OnModel & { names: string[] }, { store }) => {
  const simulator = await store.readAndKeep(model, bikeLanes.simulatorOf);
  for (const name of names) streetsNamed(simulator.model.streets, name);
});
