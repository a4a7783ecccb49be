import { Study, type RegisteredStudy } from '@modeshare/contracts';
import type { Caller } from '@modeshare/service';
import type { Gateway } from './gateway.js';
import { branchOf } from './runs/context.js';
import { outsideRuns } from './runs/outside-runs.js';

/** Enough settings for the frontier to be worth moving along. */
const DEMO_PLAN = { budget: '8km,4km,16km', maxDelay: '10%,20%', effort: 0.3 };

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
