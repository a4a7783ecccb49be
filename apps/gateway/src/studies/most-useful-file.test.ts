import { expect, test } from 'vitest';
import { mostUsefulFile } from './most-useful-file.js';

test.each([
  ['', '--population'],
  ['counts elevations', '--population'],
  ['population', '--od'],
  ['zones', '--od'],
  ['od', '--counts'],
  ['od counts', '--elevations'],
  ['od counts elevations', '--widths'],
  ['od counts elevations widths', '--transit'],
  ['od counts elevations widths transit', undefined],
])('with "%s", the most useful file is %s', (roles, flag) => {
  const [notice] = mostUsefulFile(Object.fromEntries(roles.split(' ').map((role) => [role, true])));
  expect(notice?.message.match(/--\w+/)?.[0]).toBe(flag);
});
