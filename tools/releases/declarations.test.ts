// What the built package, the protos and the chart declare, against each release.
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { entryOf, exportLines, typeBreaks } from './client.js';
import { protoBreaks } from './protos.js';
import { folderOf, readSurface, RELEASES, TODAY } from './releases.js';
import { helmLines } from './schemas.js';
import { breaksOf } from './surface.js';

/** A copy of a folder, with each change made in the file that it names. */
function changed(folder, changes) {
  const copy = mkdtempSync(join(tmpdir(), 'modeshare-changed-'));
  onTestFinished(() => rmSync(copy, { recursive: true }));
  cpSync(folder, copy, { recursive: true });
  for (const [name, from, to] of changes) {
    const text = readFileSync(join(copy, name), 'utf8');
    expect(text).toContain(from);
    writeFileSync(join(copy, name), text.replace(from, to));
  }
  return copy;
}

test('the first release is recorded', () => expect(RELEASES).toContain('0.1.0'));

describe.each(RELEASES)('of release %s', (release) => {
  const folder = folderOf(release);

  test('buf finds no break in the public protos', () => {
    expect(protoBreaks(join(TODAY, 'proto'), join(folder, 'protos.binpb'))).toEqual([]);
  });

  test("the package's exports remain", async () => {
    expect(breaksOf(readSurface(release, 'exports'), await exportLines(TODAY))).toEqual([]);
  });

  test('a program that was written against its types compiles', () => {
    expect(typeBreaks(join(folder, 'client/index.d.ts'), entryOf(TODAY).types)).toEqual([]);
  });

  test("the chart's values remain", () => {
    expect(breaksOf(readSurface(release, 'helm'), helmLines(TODAY))).toEqual([]);
  });
});

describe('the comparison', () => {
  test('of protos refuses a renamed public field, and not one that is marked "Not public"', () => {
    const protos = changed(join(TODAY, 'proto'), [
      ['modeshare/v1/run.proto', ' waiting_for = ', ' held_by = '],
      ['modeshare/v1/run.proto', ' job_ids = ', ' ids = '],
    ]);
    const breaks = protoBreaks(protos, join(folderOf('0.1.0'), 'protos.binpb')).join('\n');
    expect(breaks).toContain('waiting_for');
    expect(breaks).not.toContain('job_ids');
  });

  const released = join(folderOf('0.1.0'), 'client');
  const breaksAfter = (changes) =>
    typeBreaks(join(released, 'index.d.ts'), join(changed(released, changes), 'index.d.ts')).join('\n');

  test('of types refuses an optional key that is gone, a figure that may now be null, and a new required setting', () => {
    const breaks = breaksAfter([
      ['figures-estimates.d.ts', 'weights?: string;', ''],
      ['figures-report.d.ts', 'totalCost: number', 'totalCost: number | null'],
      ['client-studies.d.ts', 'token: string;', 'token: string; tenant: string;'],
    ]);
    for (const name of ['.weights', 'totalCost', 'tenant']) expect(breaks).toContain(name);
  });

  test('of types allows a new figure and a new optional setting', () => {
    const additions = [
      ['figures-report.d.ts', 'totalCost: number;', 'totalCost: number; meanCost: number;'],
      ['client-studies.d.ts', 'token: string;', 'token: string; tenant?: string;'],
    ];
    expect(breaksAfter(additions)).toBe('');
  });
});
