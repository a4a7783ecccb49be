import { fuzz } from '#fuzz';
import { expect, test } from 'vitest';
import { readFeedsFile } from './feeds-file.js';
import { readStudyFile } from './study-file.js';

const PLAN = `name: town
study: plan
inputs:
  network: &streets streets
  od: { dataset: od, version: 3 }
  zones: { file: zones.geojson }
  counts: *streets
budget: 15mi
maxDelay: 10%
peak: 16-19
assume: { peakHourShare: 50%, pointsPerZone: 1 }
scenarios:
  small: { budget: 800m, assume: { pointsPerZone: 2 } }
`;
const FEEDS = 'feeds:\n  - { dataset: status, url: "https://example.org/status.json", every: 2min }\n';

// A further parser needs one line: its name, a sample, and what reads that.
test.each([
  ['a study file', PLAN, (text) => readStudyFile(text, 'f')],
  ['a feeds file', FEEDS, (text) => readFeedsFile(text, 'f', {})],
])('%s is read or refused, however it is damaged', (_, sample, parse) =>
  fuzz([sample], ([bytes]) => parse(bytes.toString())),
);

test('YAML with thousands of brackets left open is refused', () => {
  expect(() => readStudyFile(`a:\n  b: ${'{ c: 8'.repeat(12_000)}\nd: 1\n`, 'f')).toThrow(
    'f, line 2: This is nested too deep',
  );
});
