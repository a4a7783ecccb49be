import { resolve } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';

const PROGRAM = `import type { Steps } from './services.js';
import type { Source } from '@modeshare/studies';
export async function study({ ingestion, equilibrium }: Steps, source: Source): Promise<void> {
  const trips = await ingestion.readTrips({ source, role: 'od' });
  const zones = await ingestion.readZones({ source, trips });
  await ingestion.readZones({ source, trips: zones });
  await ingestion.readZones({ source, trips: 'a1b2' });
  await equilibrium.checkStreets({ model: trips, names: [] });
}`;

test('a study that hands a step the wrong artifact, or a bare id, does not compile', () => {
  const path = resolve('apps/gateway/src/trial.ts');
  const { options } = ts.parseJsonConfigFileContent(
    ts.readConfigFile('tsconfig.json', ts.sys.readFile).config,
    ts.sys,
    '.',
  );
  const host = ts.createCompilerHost(options);
  host.readFile = (name) => (name === path ? PROGRAM : ts.sys.readFile(name));
  const program = ts.createProgram([path], options, host);
  const file = program.getSourceFile(path);
  const lines = program
    .getSemanticDiagnostics(file)
    .map(({ start }) => file.getLineAndCharacterOfPosition(start).line + 1);
  expect(lines).toEqual([6, 7, 8]);
});
