import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { beforeAll, expect, test } from 'vitest';

/** Far too little to hold any of these inputs as values. */
const HEAP_MB = 128;

const REFUSALS = {
  'a large file': 'over the limit of 2000 MB',
  'large JSON': 'over the limit of 500 MB',
  'large TNTP': 'over the limit of 500 MB',
  'a long line of GBFS': 'line 1 is over 500 MB',
  'a large workbook': 'unpacks to over 500 MB',
  'a gzip bomb': 'unpacks to over 64 MB',
  'a gzip bomb in a zip': 'unpacks to over 64 MB',
  'a zip bomb': 'unpacks to over 64 MB',
  'a PBF bomb': 'unpacks to over 64 MB',
  'a spreadsheet of one repeated cell': 'unpacks to over 64 MB',
  'archives in archives': 'over 3 archives deep',
  'many files in an archive': 'over 10,000 files',
  'deep JSON': 'nested over 64',
  'many empty objects': 'lists and objects, the limit for its size',
  'many empty objects in a line of GBFS': 'lists and objects, the limit for its size',
  'deep OSM XML': 'nested over 64',
  'deep GPX': 'nested over 64',
  'many rows of CSV': 'over 50,000,000 lines',
  'many rows of Parquet': 'over 50,000,000 rows',
  'many columns': 'over 20,000 columns',
  'a quote that never closes': 'row 3 is over 16 MB',
  'many stations': 'over 20,000 stations',
  'many snapshots': '2 stations in 1,000,001 snapshots are past the limit',
  'many stations in many snapshots': /4,000 stations in .* past the limit/,
  'many services': 'over 40 services',
  'many zones of trips': 'over 2000 zones',
  'many stop times': 'too many stop times',
  'many runs': 'too many stop times',
};

let child, outcomes;
beforeAll(() => {
  const script = fileURLToPath(new URL('oversized.ts', import.meta.url));
  child = spawnSync(process.execPath, [`--max-old-space-size=${HEAP_MB}`, '--import', 'tsx', script], {
    encoding: 'utf8',
    timeout: 170_000,
  });
  outcomes = Object.fromEntries(child.stdout.split('\n').flatMap((line) => (line ? [JSON.parse(line)] : [])));
});

test.each(Object.entries(REFUSALS))('refuses %s within a small heap', (name, reason) => {
  expect(outcomes[name], child.stderr).toMatch(/^InputError: /);
  expect(outcomes[name]).toMatch(reason);
});

test('refuses a large gzip bomb without holding what it unpacks to', () => {
  const { refused, grownMb } = outcomes['a large gzip bomb'];
  expect(refused).toMatch(/unpacks to over [23]\d\d MB/);
  expect(grownMb).toBeLessThan(200);
});
