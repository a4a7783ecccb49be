import { expect, it } from 'vitest';
import { versionHolding } from './versions.js';

it.each([
  ['city.gpkg:roads', 'city.gpkg:other', undefined],
  ['city.gpkg:roads', 'city.gpkg', undefined],
  ['city.gpkg:roads', 'renamed.gpkg:roads', 1],
  ['status 10:00.json', 'status 10:05.json', 1],
])('the bytes of %s, given again as %s, are held by version %s', (held, given, version) => {
  const files = (name: string) => [{ name, artifact: 'same' }];
  const dataset = { versions: [{ version: 1, files: files(held) }] };
  expect(versionHolding(dataset, files(given), false)?.version).toBe(version);
});
