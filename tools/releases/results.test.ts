// Every study's results, against each release.
import { readdirSync } from 'node:fs';
import { join, parse } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { EXAMPLES } from './examples.js';
import { Installation } from './installation.js';
import { folderOf, readSurface, RELEASES, TODAY } from './releases.js';
import { resultLines } from './results.js';
import { breaksOf } from './surface.js';

const at = new Installation(TODAY);
afterAll(() => at.remove());

const examplesOf = (release) => readdirSync(join(folderOf(release), 'results')).map((file) => parse(file).name);

test('each example that a release recorded is still run', () => {
  expect(EXAMPLES.map(({ name }) => name)).toEqual(expect.arrayContaining(RELEASES.flatMap(examplesOf)));
});

test.each(EXAMPLES)(
  'the files, columns, keys, figures and assumptions of $name remain',
  async (example) => {
    const today = await resultLines(at, example);
    for (const release of RELEASES.filter((one) => examplesOf(one).includes(example.name)))
      expect(breaksOf(readSurface(release, `results/${example.name}`), today), release).toEqual([]);
  },
  600_000,
);
