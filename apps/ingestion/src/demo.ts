import type { File } from '@modeshare/contracts';
import { assertInput } from '@modeshare/diagnostics';
import { step } from '@modeshare/service';
import { DEMOS, roleInDemo, type Demo } from '@modeshare/synthetic';

const demos = new Map<string, Demo>(Object.entries(DEMOS));

export const generateDemo = step(async ({ study }: { study: string }, { store }) => {
  const demo = demos.get(study);
  assertInput(demo, `There are demos of ${[...demos.keys()].join(', ')}.`);
  const inputs: Record<string, File[]> = {};
  for (const file of demo.files('small', 1)) {
    const role = roleInDemo(demo, file.name);
    if (!role) continue;
    const artifact = await store.writeBytes('text' in file ? Buffer.from(file.text) : file.bytes);
    (inputs[role] ??= []).push({ name: file.name, artifact });
  }
  return { inputs, settings: demo.settings };
});
