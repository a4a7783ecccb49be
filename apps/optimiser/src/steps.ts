import * as model from '@modeshare/bike-lanes';
import { Limits, PlanSetting } from '@modeshare/contracts';
import { assertInput } from '@modeshare/diagnostics';
import type { Step, Values } from '@modeshare/service';
import type * as rpc from '@modeshare/contracts';

const [PIECES, SECONDS] = [15, 60];

export const writeBrief: Step<rpc.WriteBriefRequest, rpc.WriteBriefResponse> = {
  async run(request, { store, notify }) {
    const { brief, notices } = model.briefOf((await simulatorOf(request.model, store)).model, {
      ...request,
      must: await store.readIfGiven(request.must),
      mustNot: await store.readIfGiven(request.mustNot),
      projects: await store.readIfGiven(request.projects),
    });
    notify(notices);
    return { brief: await store.write(brief) };
  },
};

export const chooseLanes: Step<rpc.ChooseLanesRequest, rpc.ChooseLanesResponse> = {
  check({ limits, effort }) {
    assertInput(effort >= 0 && effort <= 100, 'The effort must be from 0 to 100.');
    checkLimits(limits);
  },

  async run({ limits = Limits.create(), seed, start, effort, variation, ...request }, { store, progress, notify }) {
    const setting = await settingOf(request, store);
    if (variation) setting.simulator = new model.Simulator(model.varied(setting.simulator.model, variation));
    const { plan, notices } = model.chooseLanes(setting, limits, {
      seed,
      start,
      effort: effort || 1,
      onProgress: progress,
    });
    const isFirst = start === 0 && !variation;
    if (isFirst) notify(notices);
    return {
      plan: plan ? await store.write(plan) : '',
      upperBound: isFirst ? model.upperBound(setting.simulator.model, setting.brief, limits) : 0,
    };
  },
};

export const planBenchmarks: Step<rpc.PlanBenchmarksRequest, rpc.PlanBenchmarksResponse> = {
  check({ limits }) {
    assertInput(new Set(limits.map(({ budget }) => budget)).size === 1, 'The limits must share one budget.');
    limits.forEach(checkLimits);
  },

  async run({ limits, seed, ...request }, { store }) {
    return { benchmarks: await store.write(model.benchmarksFor(await settingOf(request, store), limits, seed)) };
  },
};

export const solveProgram: Step<rpc.SolveProgramRequest, rpc.SolveProgramResponse> = {
  check({ limits, settings }) {
    checkLimits(limits);
    const { pieces = 0, seconds = 0 } = settings ?? {};
    assertInput(
      pieces !== 1 && pieces <= 200 && seconds >= 0 && seconds <= 86_400,
      'The program takes 2 to 200 pieces, and up to a day.',
    );
  },

  async run({ limits = Limits.create(), settings, ...request }, { store, progress, notify }) {
    const { default: loadHighs } = await import('highs');
    const { plan, figures, notices } = model.solveProgram(await settingOf(request, store), limits, {
      highs: await loadHighs(),
      pieces: settings?.pieces || PIECES,
      seconds: settings?.seconds || SECONDS,
      onProgress: progress,
    });
    notify(notices);
    return { plan: plan ? await store.write(plan) : '', report: await store.write(figures) };
  },
};

export const phasePlan: Step<rpc.PhasePlanRequest, rpc.PhasePlanResponse> = {
  check: ({ phases }) => assertInput(phases >= 1 && phases <= 20, 'There may be 1 to 20 phases.'),

  async run({ limits = Limits.create(), plan, phases, seed, ...request }, { store }) {
    return {
      phases: await store.write(
        model.phasesOf(await settingOf(request, store), await store.read(plan), limits, phases, seed),
      ),
    };
  },
};

function checkLimits(limits?: Limits): void {
  assertInput(limits, 'A plan needs limits: a budget and a cap on delay.');
  const { budget, maxDelay = 0, maxTotalDelay = 0, minGroupShare } = limits;
  assertInput(budget >= 0 && budget < Infinity, 'The budget must be 0 or more.');
  assertInput(
    [maxDelay, maxTotalDelay].every((cap) => cap >= 0 && cap <= 100),
    'A cap on delay must be from 0 to 10,000%.',
  );
  assertInput(minGroupShare >= 0 && minGroupShare <= 1, "The group's share must be from 0 to 100%.");
}

function simulatorOf(id: string, store: Values): Promise<model.Simulator> {
  return store.readAndKeep(id, model.simulatorOf);
}

async function settingOf(
  { setting = PlanSetting.create() }: { setting?: PlanSetting },
  store: Values,
): Promise<model.Setting> {
  const simulator = await simulatorOf(setting.model, store);
  const named = (await store.readIfGiven<model.Grouping>(setting.grouping))?.named;
  return {
    simulator,
    brief: await store.read(setting.brief),
    group: named && model.journeysOf(simulator.model, named),
  };
}
