import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

/** Those that let a work under Apache-2.0 use and ship the code. Read a licence before adding it. */
const ALLOWED = '0BSD Apache-2.0 BSD-2-Clause BSD-3-Clause BlueOak-1.0.0 CC0-1.0 ISC MIT Unlicense'.split(' ');

/** Packages that name no standard licence. h5wasm has NIST's public-domain notice, and HDF5's BSD terms. */
const READ_AS = { 'node_modules/h5wasm': 'BSD-3-Clause' };

/** Under the LGPL, which allows use as a library that the user can replace. So it is installed, and never bundled. */
const NEVER_BUNDLED = ['node_modules/gdal3.js'];

const read = (path) => readFileSync(path, 'utf8');
const headings = (text) => [...text.matchAll(/^== (\S+) \S+ \((.*)\) ==$/gm)].map(([, ...heading]) => heading);

/** An expression with both AND and OR needs every one of its licences to be allowed. */
function isAllowed(expression = '') {
  const each = expression.replace(/[()]/g, '').split(/ (?:AND|OR) /);
  return each[expression.includes(' AND ') ? 'every' : 'some']((one) => ALLOWED.includes(one));
}

test('every package that is installed with Modeshare, or bundled into it, has a licence that allows that', () => {
  const installed = Object.entries(JSON.parse(read('package-lock.json')).packages)
    .filter(([folder, { dev }]) => !dev && !NEVER_BUNDLED.includes(folder))
    .map(([folder, { license }]) => [folder, READ_AS[folder] ?? license]);
  const all = [...installed, ...headings(read('dist/THIRD-PARTY-NOTICES.txt'))];
  expect(all).toContainEqual(['node_modules/fastify', 'MIT']);
  expect(all).toContainEqual(['maplibre-gl', 'BSD-3-Clause']);
  expect(all.filter(([, licence]) => !isAllowed(licence))).toEqual([]);
});

test.each([
  ['report.html', ['maplibre-gl', 'earcut', 'fflate']],
  ['app.html', ['maplibre-gl', 'earcut', 'fflate', 'yaml']],
])('%s, which travels alone, carries the notices of the code in it', (page, names) => {
  expect(headings(read(`dist/${page}`)).map(([name]) => name)).toEqual(expect.arrayContaining(names));
});
