import { netBenefit, weighParts, type Values as AppraisalValues } from '@modeshare/appraisal';
import * as bikeLanes from '@modeshare/bike-lanes';
import { journeysFrom, type DrawnLine, type Grouping } from '@modeshare/city';
import type { AppraisalMethod } from '@modeshare/contracts';
import type { LonLat } from '@modeshare/network';
import { step, type Artifact, type Values } from '@modeshare/service';

interface Problem {
  model: Artifact<bikeLanes.Model>;
  candidates: Artifact<bikeLanes.Candidates>;
  grouping?: Artifact<Grouping>;
  /** To plan for the net present value, and not for cyclists. */
  objective?: { method: AppraisalMethod; values: Artifact<AppraisalValues> };
}

interface Limited extends Problem {
  limits: bikeLanes.Limits;
}

type Lines = 'must' | 'mustNot' | 'projects';
type CandidatesRequest = Pick<Problem, 'model'> &
  Omit<bikeLanes.PlanOptions, Lines | 'boundary'> &
  Partial<Record<Lines, Artifact<DrawnLine[]>>> & { boundary?: Artifact<LonLat[][][]> };

export const listCandidates = step(async (request: CandidatesRequest, { store, progress, notify }) => {
  progress('designing each street, and listing the routes that could be built');
  const { model } = await store.readAndKeep(request.model, bikeLanes.simulatorOf);
  const { candidates, notices } = bikeLanes.findCandidates(model, {
    ...request,
    must: await store.read(request.must),
    mustNot: await store.read(request.mustNot),
    projects: await store.read(request.projects),
    boundary: await store.read(request.boundary),
  });
  notify(notices);
  return { candidates: await store.write(candidates), sampleParts: bikeLanes.sampleSize(model).parts };
});

export const drawSample = step(
  async (request: Problem & { budget: number; seed: number; part: number }, { store, progress }) => {
    progress('finding the routes of a sample of journeys');
    const { simulator, candidates } = await loadDesignProblem(request, store);
    return store.write(bikeLanes.drawSample(simulator.model, candidates, request.budget, request.seed, request.part));
  },
);

interface Sampled {
  seed: number;
  sample: Artifact<bikeLanes.Sample>[];
}

interface Search extends Limited, Sampled {
  /** From 0. */
  start: number;
  effort: number;
  variation?: bikeLanes.Variation;
  hasRivals?: boolean;
}

/** There is no plan if none was found that keeps the limits. */
export const chooseLanes = step(async (request: Search, { store, progress, notify }) => {
  const { limits, seed, start, effort, variation, hasRivals } = request;
  const problem = await loadDesignProblem(request, store);
  const sample = bikeLanes.joinSamples(await store.readAll(request.sample));
  const isFirst = start === 0 && !variation;
  const { plan, fixedTime, rivals, notices } = bikeLanes.chooseLanes(problem, limits, {
    seed,
    start,
    effort,
    sample,
    hasRivals,
    hasFixedTime: isFirst,
    onProgress: progress,
  });
  if (isFirst) notify(notices);
  return {
    plan: plan && (await store.write(plan)),
    fixedTime: fixedTime && (await store.write(fixedTime)),
    rivals: await store.write(rivals),
  };
});

/** The limits share one budget. Each has its bound. */
export const planBenchmarks = step(
  async (request: Problem & Sampled & { limits: bikeLanes.Limits[] }, { store, progress }) => {
    progress('planning by the simpler methods');
    const problem = await loadDesignProblem(request, store);
    const sample = bikeLanes.joinSamples(await store.readAll(request.sample));
    return store.write({
      ...bikeLanes.benchmarksFor(problem, request.limits, request.seed, sample),
      upperBounds: request.limits.map((limits) =>
        bikeLanes.upperBound(problem.simulator.model, problem.candidates, limits),
      ),
    });
  },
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
    { store, progress },
  ) => {
    progress('putting the plan in phases');
    const problem = await loadDesignProblem(request, store);
    const chosen = await store.read(plan);
    const programme = bikeLanes.programmeOf(problem, chosen, request.limits, phases, seed);
    progress('weighing each route and phase');
    return store.write({ ...programme, weighed: weighParts(problem, chosen, programme) });
  },
);

async function loadDesignProblem(
  { model, grouping, objective, variation, ...request }: Problem & Pick<Search, 'variation'>,
  store: Values,
): Promise<bikeLanes.DesignProblem> {
  const own = await store.readAndKeep(model, bikeLanes.simulatorOf);
  const simulator = variation ? bikeLanes.simulatorOf(bikeLanes.withVariation(own.model, variation)) : own;
  const [candidates, named] = [await store.read(request.candidates), (await store.read(grouping))?.named];
  return {
    simulator,
    candidates,
    group: named && journeysFrom(simulator.model, named),
    objective:
      objective && netBenefit(simulator, candidates.prices, await store.read(objective.values), objective.method),
  };
}
