import { Refusal } from '@modeshare/bus';
import { State, Study, type RegisteredStudy, type TryLanesRequest, type TryLanesResponse } from '@modeshare/contracts';
import { InputError } from '@modeshare/diagnostics';
import { Values, type Caller } from '@modeshare/service';
import { STUDIES } from '@modeshare/studies';
import type { Gateway } from './gateway.js';
import type { Scope } from './runs/call-step.js';
import { branchOf, contextFor } from './runs/context.js';
import { failureOf } from './runs/failure.js';
import { Notices } from './runs/notices.js';
import { Tally } from './runs/tally.js';
import { modelCity } from './studies/city.js';
import { groupZones, type Trial } from './studies/lanes/effects.js';
import { problemOf } from './studies/lanes/lanes.js';

/** Enough settings for the frontier to be worth moving along. */
const DEMO_PLAN = { budget: '8km,4km,16km', maxDelay: '10%,20%', effort: 0.3 };

/** Calls steps outside any run, for a caller who waits for them. */
async function outsideRuns<T>(
  { services, artifacts, monitor }: Gateway,
  study: Study,
  { trail, signal }: Caller,
  work: (scope: Scope) => Promise<T>,
): Promise<T> {
  const unheard = { tally: new Tally(() => {}), notices: new Notices(), lastGoodRun: async () => undefined };
  try {
    return await work({ services, artifacts, monitor, study, trail, signal, ...unheard });
  } catch (error) {
    const { message, badInput } = failureOf(error);
    throw badInput ? new InputError(message) : new Refusal('unavailable', message);
  }
}

export async function putDemo(gateway: Gateway, kind: string, caller: Caller): Promise<RegisteredStudy> {
  const { datasets, registry } = gateway;
  const name = `demo-${kind}`;
  // Someone may have made it their own since.
  if ((await registry.names()).includes(name)) return registry.get(name);
  const { inputs, settings } = await outsideRuns(gateway, Study.create(), caller, (scope) =>
    branchOf(scope).ingestion.generateDemo({ study: kind }),
  );
  for (const [role, files] of Object.entries(inputs))
    await datasets.put({ name: `${name}.${role}`, files, append: false, via: 'demo' });
  const lines = Object.entries({ ...settings, ...(kind === 'plan' && DEMO_PLAN) }).map(
    ([key, value]) => `${key}: ${JSON.stringify(value)}`,
  );
  return registry.put(
    [
      `study: ${kind}`,
      `name: ${name}`,
      'inputs:',
      ...Object.keys(inputs).map((role) => `  ${role}: ${name}.${role}`),
      ...lines,
      '',
    ].join('\n'),
  );
}

/** The run's own steps give its model. They are found done; or for a run of an earlier release, done again by this one. */
async function modelOf(scope: Scope): Promise<Omit<Trial, 'lanes'>> {
  if (scope.study.kind?.$case === 'plan') return (await problemOf(contextFor(scope, STUDIES.plan))).problem;
  const context = contextFor(scope, STUDIES.evaluate);
  const city = await modelCity(context);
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
    const trial = { ...(await modelOf(scope)), lanes: await store.write(streetRows.toSorted((a, b) => a - b)) };
    const figures = await store.read(await equilibrium.testLanes({ ...trial, isRough: true }));
    if (!draw) return { ...figures, geojson: '' };
    const { lines } = await equilibrium.evaluate({ model: trial.model, lanes: trial.lanes });
    return { ...figures, geojson: await ingestion.writeGeojson({ features: lines }) };
  });
}
