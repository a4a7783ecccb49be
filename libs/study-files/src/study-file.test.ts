import Ajv from 'ajv';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { readFeedsFile } from './feeds-file.js';
import { readStudyFile, studyJsonSchema } from './study-file.js';

const PLAN = `name: town
study: plan
inputs:
  network: streets
  od: { dataset: od, version: 3 }
  zones: { file: zones.geojson }
budget: 15mi
maxDelay: 10%
peak: 16-19
assume: { peakHourShare: 50%, pointsPerZone: 1 }
scenarios:
  small: { budget: 800m, assume: { pointsPerZone: 2 } }
`;

function faults(read) {
  try {
    read();
  } catch (error) {
    expect(error.name).toBe('InputError');
    return error.message.split('\n');
  }
  return [];
}

test('a study file is read in the units of the command line, and a scenario changes only what it names', () => {
  const { study, files, settleSeconds } = readStudyFile(PLAN, 'f');
  expect([files, settleSeconds]).toEqual([[{ role: 'zones', dataset: 'town.zones', path: 'zones.geojson' }], 3]);
  expect(study).toMatchObject({
    inputs: { network: { dataset: 'streets', version: 0 }, od: { dataset: 'od', version: 3 } },
    kind: { value: { budgets: [expect.closeTo(24_140.16)], maxDelays: [0.1] } },
    calibration: { peak: { fromHour: 16, toHour: 19 } },
  });
  expect(study.scenarios[0].study).toMatchObject({
    kind: { value: { budgets: [800], maxDelays: [0.1] } },
    assumptions: { peakHourShare: 0.5, pointsPerZone: 2 },
  });
});

test('all faults come at once, each with its line', () => {
  const text = PLAN.replace('15mi', '15')
    .replace('peak:', 'peek:')
    .replace('budget: 800m', 'budgte: 800m')
    .replace('version: 3', 'version: 0');
  expect(faults(() => readStudyFile(text, 'town.yaml'))).toEqual([
    expect.stringMatching(/^town.yaml, line 5: inputs.od.version: /),
    'town.yaml, line 7: budget: Give a length with its unit, as in 25km, 800m or 15mi, or money with its currency, as in £5m or 5mEUR.',
    'town.yaml, line 9: peek: There is no such key. Did you mean "peak"?',
    'town.yaml, line 12: scenarios.small.budgte: There is no such key. Did you mean "budget"?',
  ]);
});

test.each([
  ['a key twice', `${PLAN}budget: 1km\n`, /line 13: .*unique/],
  ['a tab', PLAN.replace('  od', '\tod'), /line 5: Tabs/],
  ['a number as a name', PLAN.replace('town', '007'), /line 1: name: .*quotes/],
  ['trips given twice', PLAN.replace(/ {2}od:(.*\n)/, '$&  origins:$1'), /line 3: inputs: Give the trips/],
  ['nothing', '', /line 1/],
  ['deep nesting', '['.repeat(50_000), /line 1: .*limit is 64/],
  ['deep nesting that is closed', `${'['.repeat(40_000)}${']'.repeat(40_000)}`, /limit is 64/],
  ['deep nesting of maps', `a: 1\nb: ${'{"a":'.repeat(15_000)}`, /line 2: .*limit is 64/],
  ['deep nesting without brackets', `${'- '.repeat(40_000)}1\na: 1`, /limit is 64/],
  ['deep nesting of keys', '? '.repeat(40_000), /limit is 64/],
  ['one level over the limit', `${'['.repeat(65)}${']'.repeat(65)}`, /limit is 64/],
  ['a list at the limit, as a list,', `${'['.repeat(64)}${']'.repeat(64)}`, /key: value/],
  [
    'aliases that multiply',
    [...'abcdefghi'].map((k, i, all) => `${k}: &${k} [${Array(9).fill(i ? `*${all[i - 1]}` : 1)}]`).join('\n'),
    /alias/,
  ],
  ['too much', ' '.repeat(100_001), /limit/],
])('%s is refused', (_, text, words) => {
  expect(faults(() => readStudyFile(text, 'f')).join('\n')).toMatch(words);
});

test('a file damaged anywhere is read or refused, and never crashes', () => {
  const edit = fc.tuple(
    fc.nat(PLAN.length),
    fc.nat(8),
    fc.string({ unit: fc.constantFrom(...':{}[]&*!-#"\n 1a'), maxLength: 4 }),
  );
  fc.assert(
    fc.property(edit, ([at, cut, text]) => {
      for (const line of faults(() => readStudyFile(PLAN.slice(0, at) + text + PLAN.slice(at + cut), 'f')).slice(
        0,
        1,
      )) {
        expect(line).toMatch(/^f, line \d+: /);
      }
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('the JSON Schema takes a sound file, and not a misspelt or incomplete one', () => {
  const isValid = new Ajv({ strict: false }).compile(studyJsonSchema());
  const texts = [PLAN, PLAN.replace('peak:', 'peek:'), PLAN.replace(/budget: 15.*\n/, '')];
  expect(texts.map((text) => isValid(parse(text)))).toEqual([true, false, false]);
});

test('a feeds file takes secrets from the environment, and its faults do not repeat them', () => {
  const feeds = (url) =>
    `feeds:\n  - dataset: counts\n    url: ${url}\n    every: 15m\n    headers: { Authorization: 'Bearer \${KEY}' }\n`;
  expect(readFeedsFile(feeds('https://example.org/c.csv'), 'f', { KEY: 'k' })).toEqual([
    {
      dataset: 'counts',
      url: 'https://example.org/c.csv',
      every: 900,
      timeout: 60,
      append: false,
      headers: { Authorization: 'Bearer k' },
    },
  ]);
  const refusals = ['file:///hunter2', 'https://me:hunter2@example.org', 'http://example.org/hunter2'].flatMap((url) =>
    faults(() => readFeedsFile(feeds(url), 'f', { KEY: 'hunter2' })),
  );
  expect(refusals).toEqual(Array(3).fill(expect.stringMatching(/^f, line 3: (?!.*hunter2)/)));
  expect(faults(() => readFeedsFile(feeds('https://example.org'), 'f', {}))).toEqual([
    expect.stringMatching(/line 5: .*KEY is not set/),
  ]);
});
