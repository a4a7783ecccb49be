import { declarationOf } from '@modeshare/studies';
import { expect, test } from 'vitest';
import { OptionUse } from './option-use.js';

function warningsOf(given, read: string[], ...jobs: Record<string, string>[]) {
  const use = new OptionUse();
  for (const key of read) use.read.add(key);
  for (const reasons of jobs) use.gather('step', reasons);
  return use.warnings(declarationOf('plan'), given).map(({ message }) => message);
}

test('an option that the study never read is reported, with what it needs', () => {
  expect(warningsOf({ holdOut: 0.2, phases: 2, starts: 2, odd: {}, seed: 5 }, ['phases'])).toEqual([
    '--hold-out had no effect, since it needs --times.',
    '--starts had no effect, since this study had no use for it.',
    '--odd had no effect, since this study had no use for it.',
  ]);
});

test('a job says why it could not use an option, or an entry of one; and nothing is said of what was not given', () => {
  const reasons = { elevations: 'it is flat', 'assume.a': 'of b', 'assume.c': 'of d', traits: 'there are none' };
  expect(warningsOf({ elevations: {}, assume: { a: 1, b: 2 } }, ['elevations', 'assume'], reasons)).toEqual([
    '--elevations had no effect, since it is flat.',
    '--assume a had no effect, since of b.',
  ]);
});

test('one job that used an option is enough, in whichever order the jobs end', () => {
  for (const other of [{ crs: '' }, {}]) {
    const jobs = [{ crs: 'every file declares its own' }, other];
    expect([jobs, jobs.toReversed()].flatMap((order) => warningsOf({ crs: 'x' }, ['crs'], ...order))).toEqual([]);
  }
});
