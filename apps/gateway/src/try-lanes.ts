import { planForReport } from '@modeshare/bike-lanes';
import { Refusal } from '@modeshare/bus';
import { State, Study, type Run, type TryLanesRequest, type TryLanesResponse } from '@modeshare/contracts';
import { Values, type Caller } from '@modeshare/service';
import { STUDIES } from '@modeshare/studies';
import type { Gateway } from './gateway.js';
import type { Scope } from './runs/call-step.js';
import { branchOf, contextFor } from './runs/context.js';
import { outsideRuns } from './runs/outside-runs.js';
import type { RequestOf, Steps } from './services.js';
import { baseCity, presetOf } from './studies/city.js';
import { listCandidates } from './studies/lanes/choose.js';
import { groupZones, lanesIn } from './studies/lanes/effects.js';
import { presetOfPlan } from './studies/lanes/lanes.js';

/** The run's own steps give its model. They are found done; or for a run of an earlier release, done again by this one. */
async function trialOf(scope: Scope, { files }: Run): Promise<RequestOf<Steps['equilibrium']['testLanes']>> {
  if (scope.study.kind?.$case !== 'plan') {
    const context = contextFor(scope, STUDIES.evaluate);
    const city = await baseCity(context, presetOf(context));
    const { model } = city;
    const [grouping, scheme] = await Promise.all([
      groupZones(context, city),
      lanesIn(context, model, context.inputs.lanes),
    ]);
    return { model, grouping, scheme };
  }
  const context = contextFor(scope, STUDIES.plan);
  const city = await baseCity(context, presetOfPlan(context));
  const { model } = city;
  const parts = [files.filter(({ name }) => name === 'plan.geojson')];
  const [{ candidates }, grouping, scheme] = await Promise.all([
    listCandidates(context, model),
    groupZones(context, city),
    files.some(({ name }) => name === 'routes.geojson')
      ? lanesIn(context, model, { role: 'lanes', parts, options: {} })
      : undefined,
  ]);
  return { model, candidates, grouping, scheme };
}

export async function tryLanes(
  gateway: Gateway,
  { id, streetRows, draw }: TryLanesRequest,
  caller: Caller,
): Promise<TryLanesResponse> {
  const run = await gateway.runs.get(id);
  const { study = Study.create(), state } = run;
  const { kind } = study;
  if (state !== State.DONE || !(kind?.$case === 'plan' || (kind?.$case === 'evaluate' && !kind.value.dispersion)))
    throw new Refusal(
      'conflict',
      'Lanes can be tried only on a finished run of plan or evaluate, with the usual route choice.',
    );
  return outsideRuns(gateway, study, caller, async (scope) => {
    const { equilibrium, ingestion } = branchOf(scope);
    const store = new Values(gateway.artifacts);
    const trial = { ...(await trialOf(scope, run)), streets: streetRows.toSorted((a, b) => a - b) };
    const tried = await store.read(await equilibrium.testLanes(trial));
    const figures = { worstDelayMinutes: 0, ...planForReport(tried) };
    if (!draw) return { ...figures, geojson: '' };
    const { lines } = await equilibrium.evaluate({ model: trial.model, scheme: await store.write(tried.scheme) });
    return { ...figures, geojson: await ingestion.writeGeojson({ features: lines }) };
  });
}
