import { planForReport } from '@modeshare/bike-lanes';
import { Refusal } from '@modeshare/bus';
import { tracksOn } from '@modeshare/city';
import { State, Study, type TryLanesRequest, type TryLanesResponse } from '@modeshare/contracts';
import { Values, type Caller } from '@modeshare/service';
import { STUDIES } from '@modeshare/studies';
import type { Gateway } from './gateway.js';
import type { Scope } from './runs/call-step.js';
import { branchOf, contextFor } from './runs/context.js';
import { outsideRuns } from './runs/outside-runs.js';
import { baseCity, presetOf } from './studies/city.js';
import { groupZones, type SchemeRequest } from './studies/lanes/effects.js';
import { buildDesignProblem } from './studies/lanes/lanes.js';

/** The run's own steps give its model. They are found done; or for a run of an earlier release, done again by this one. */
async function modelOf(scope: Scope): Promise<Omit<SchemeRequest, 'scheme'>> {
  if (scope.study.kind?.$case === 'plan') return (await buildDesignProblem(contextFor(scope, STUDIES.plan))).problem;
  const context = contextFor(scope, STUDIES.evaluate);
  const city = await baseCity(context, presetOf(context));
  return { model: city.model, grouping: await groupZones(context, city) };
}

export async function tryLanes(
  gateway: Gateway,
  { id, streetRows, draw }: TryLanesRequest,
  caller: Caller,
): Promise<TryLanesResponse> {
  const { study = Study.create(), state } = await gateway.runs.get(id);
  const { kind } = study;
  if (state !== State.DONE || !(kind?.$case === 'plan' || (kind?.$case === 'evaluate' && !kind.value.dispersion)))
    throw new Refusal(
      'conflict',
      'Lanes can be tried only on a finished run of plan or evaluate, with the usual route choice.',
    );
  return outsideRuns(gateway, study, caller, async (scope) => {
    const { equilibrium, ingestion } = branchOf(scope);
    const store = new Values(gateway.artifacts);
    const trial = {
      ...(await modelOf(scope)),
      scheme: await store.write(tracksOn(streetRows.toSorted((a, b) => a - b))),
    };
    const figures = planForReport(await store.read(await equilibrium.testLanes({ ...trial, isRough: true })));
    if (!draw) return { ...figures, geojson: '' };
    const { lines } = await equilibrium.evaluate({ model: trial.model, scheme: trial.scheme });
    return { ...figures, geojson: await ingestion.writeGeojson({ features: lines }) };
  });
}
