import * as bikeLanes from '@modeshare/bike-lanes';
import { journeysFrom, type DrawnLine, type Grouping } from '@modeshare/city';
import { step, type Artifact, type Values } from '@modeshare/service';

interface Problem {
  model: Artifact<bikeLanes.Model>;
  candidates: Artifact<bikeLanes.Candidates>;
  grouping?: Artifact<Grouping>;
}

interface Limited extends Problem {
  limits: bikeLanes.Limits;
}

type Lines = 'must' | 'mustNot' | 'projects';
type CandidatesRequest = Pick<Problem, 'model'> &
  Omit<bikeLanes.PlanOptions, Lines> &
  Partial<Record<Lines, Artifact<DrawnLine[]>>>;

export const listCandidates = step(async (request: CandidatesRequest, { store, notify }) => {
  const { model } = await store.readAndKeep(request.model, bikeLanes.simulatorOf);
  const { candidates, notices } = bikeLanes.findCandidates(model, {
    ...request,
    must: await store.read(request.must),
    mustNot: await store.read(request.mustNot),
    projects: await store.read(request.projects),
  });
  notify(notices);
  return store.write(candidates);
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
  const problem = await loadDesignProblem(request, store);
  if (variation)
    problem.simulator = new bikeLanes.Simulator(bikeLanes.withVariation(problem.simulator.model, variation));
  const { plan, notices } = bikeLanes.chooseLanes(problem, limits, { seed, start, effort, onProgress: progress });
  const isFirst = start === 0 && !variation;
  if (isFirst) notify(notices);
  return {
    plan: plan && (await store.write(plan)),
    upperBound: isFirst ? bikeLanes.upperBound(problem.simulator.model, problem.candidates, limits) : 0,
  };
});

/** The limits share one budget. */
export const planBenchmarks = step(async (request: Problem & { limits: bikeLanes.Limits[]; seed: number }, { store }) =>
  store.write(bikeLanes.benchmarksFor(await loadDesignProblem(request, store), request.limits, request.seed)),
);

export const solveProgram = step(
  async (
    { pieces, seconds, ...request }: Limited & { pieces: number; seconds: number },
    { store, progress, notify },
  ) => {
    const { default: loadHighs } = await import('highs');
    const options = { highs: await loadHighs(), pieces, seconds, onProgress: progress };
    const { plan, figures, notices } = bikeLanes.solveMilp(
      await loadDesignProblem(request, store),
      request.limits,
      options,
    );
    notify(notices);
    return { plan: plan && (await store.write(plan)), figures: await store.write(figures) };
  },
);

export const phasePlan = step(
  async (
    { plan, phases, seed, ...request }: Limited & { plan: Artifact<bikeLanes.Plan>; phases: number; seed: number },
    { store },
  ) =>
    store.write(
      bikeLanes.phasesOf(await loadDesignProblem(request, store), await store.read(plan), request.limits, phases, seed),
    ),
);

async function loadDesignProblem(
  { model, candidates, grouping }: Problem,
  store: Values,
): Promise<bikeLanes.DesignProblem> {
  const simulator = await store.readAndKeep(model, bikeLanes.simulatorOf);
  const named = (await store.read(grouping))?.named;
  return { simulator, candidates: await store.read(candidates), group: named && journeysFrom(simulator.model, named) };
}
