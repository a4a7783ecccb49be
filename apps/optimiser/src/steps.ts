import * as bikeLanes from '@modeshare/bike-lanes';
import type { DrawnLine } from '@modeshare/city';
import type { PlanOutline } from '@modeshare/contracts';
import { step, type Artifact, type Values } from '@modeshare/service';

interface Problem {
  model: Artifact<bikeLanes.Model>;
  brief: Artifact<bikeLanes.Brief>;
  grouping?: Artifact<bikeLanes.Grouping>;
}

interface Limited extends Problem {
  limits: bikeLanes.Limits;
}

type Lines = 'must' | 'mustNot' | 'projects';
type CandidatesRequest = Pick<Problem, 'model'> &
  Omit<bikeLanes.Wishes, Lines> &
  Partial<Record<Lines, Artifact<DrawnLine[]>>>;

export const listCandidates = step(async (request: CandidatesRequest, { store, notify }) => {
  const { model } = await store.readAndKeep(request.model, bikeLanes.simulatorOf);
  const { brief, notices } = bikeLanes.briefOf(model, {
    ...request,
    must: await store.read(request.must),
    mustNot: await store.read(request.mustNot),
    projects: await store.read(request.projects),
  });
  notify(notices);
  return store.write(brief);
});

interface Search extends Limited {
  seed: number;
  /** From 0. */
  start: number;
  effort: number;
  variation?: bikeLanes.Variation;
}

/** There is no plan if none was found that keeps the limits. Only the first start, with no variation, gives the bound. */
export const chooseLanes = step(async (request: Search, { store, progress, notify }) => {
  const { limits, seed, start, effort, variation } = request;
  const setting = await settingOf(request, store);
  if (variation) setting.simulator = new bikeLanes.Simulator(bikeLanes.varied(setting.simulator.model, variation));
  const { plan, notices } = bikeLanes.chooseLanes(setting, limits, { seed, start, effort, onProgress: progress });
  const isFirst = start === 0 && !variation;
  if (isFirst) notify(notices);
  return {
    plan: plan && (await store.write(plan)),
    upperBound: isFirst ? bikeLanes.upperBound(setting.simulator.model, setting.brief, limits) : 0,
  };
});

/** The limits share one budget. */
export const planBenchmarks = step(async (request: Problem & { limits: bikeLanes.Limits[]; seed: number }, { store }) =>
  store.write(bikeLanes.benchmarksFor(await settingOf(request, store), request.limits, request.seed)),
);

export const solveProgram = step(
  async (
    { pieces, seconds, ...request }: Limited & { pieces: number; seconds: number },
    { store, progress, notify },
  ) => {
    const { default: loadHighs } = await import('highs');
    const options = { highs: await loadHighs(), pieces, seconds, onProgress: progress };
    const { plan, figures, notices } = bikeLanes.solveProgram(await settingOf(request, store), request.limits, options);
    notify(notices);
    return { plan: plan && (await store.write(plan)), figures: await store.write(figures) };
  },
);

export const phasePlan = step(
  async (
    { plan, phases, seed, ...request }: Limited & { plan: Artifact<PlanOutline>; phases: number; seed: number },
    { store },
  ) =>
    store.write(
      bikeLanes.phasesOf(await settingOf(request, store), await store.read(plan), request.limits, phases, seed),
    ),
);

async function settingOf({ model, brief, grouping }: Problem, store: Values): Promise<bikeLanes.Setting> {
  const simulator = await store.readAndKeep(model, bikeLanes.simulatorOf);
  const named = (await store.read(grouping))?.named;
  return { simulator, brief: await store.read(brief), group: named && bikeLanes.journeysOf(simulator.model, named) };
}
