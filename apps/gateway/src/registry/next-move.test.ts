import { Dataset, Run, State, Study } from '@modeshare/contracts';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { nextMove } from './next-move.js';

const study = Study.create({
  inputs: { od: { dataset: 'od' }, counts: { dataset: 'counts' } },
  kind: { $case: 'calibrate', value: {} },
});
const at = (ms) => new Date(ms).toISOString();

/** A study and its two datasets, each with one good version that has been run. A file named "bad" fails any run that reads it. */
function world({ blames = true } = {}) {
  const datasets = new Map(['od', 'counts'].map((name) => [name, Dataset.create({ name })]));
  const situation = { study, settleMs: 3000, datasets, now: 0, latest: undefined, good: undefined };
  const put = (name, file = 'good', appended = false) => {
    const { versions } = datasets.get(name);
    const files = [{ name: file, artifact: `${name} ${versions.length}` }];
    versions.push({
      version: versions.length + 1,
      files,
      appended,
      createdAt: at(situation.now),
      via: '',
      rejection: '',
    });
  };
  const settle = () => {
    for (let runs = 0; runs < 200;) {
      const move = nextMove(situation, 'now');
      if (move.do === 'nothing') return runs;
      if (move.do === 'reject')
        datasets.get(move.suspect.dataset).versions[move.suspect.version - 1].rejection = 'Bad.';
      if (move.do !== 'run') continue;
      const [role] =
        Object.entries(move.study.inputs).find(([, { parts }]) => parts.some(({ files }) => files[0].name === 'bad')) ??
        [];
      const failure = role && { badInput: true, input: blames ? role : '' };
      const run = Run.create({
        study: move.study,
        failure,
        state: role ? State.FAILED : State.DONE,
        finishedAt: at(situation.now),
      });
      situation.latest = Run.decode(Run.encode(run).finish());
      if (!role) situation.good = situation.latest;
      runs++;
    }
    return expect.unreachable('The study never came to rest.');
  };
  put('od');
  put('counts');
  settle();
  return { situation, put, settle };
}

test('whatever arrives, a study comes to rest on all that is good, and only what is bad is rejected', () => {
  const arrival = fc.record({
    name: fc.constantFrom('od', 'counts'),
    file: fc.constantFrom('good', 'good', 'bad'),
    appended: fc.boolean(),
    pause: fc.constantFrom(false, false, false, true),
  });
  fc.assert(
    fc.property(fc.array(arrival, { maxLength: 14 }), fc.boolean(), (arrivals, blames) => {
      const { situation, put, settle } = world({ blames });
      const expected = { od: [1], counts: [1] };
      for (const { name, file, appended, pause } of arrivals) {
        situation.now++;
        put(name, file, appended);
        const version = situation.datasets.get(name).versions.length;
        if (file === 'good') expected[name] = appended ? [...expected[name], version] : [version];
        if (pause) settle();
      }
      settle();
      for (const [name, { versions }] of situation.datasets) {
        expect(situation.good.study.inputs[name].parts.map(({ version }) => version)).toEqual(expected[name]);
        expect(versions.filter(({ rejection, files }) => rejection && files[0].name === 'good')).toEqual([]);
      }
    }),
    { seed: 4, numRuns: 500 },
  );
});

test('one bad part among 256 is found by halving', () => {
  const { put, settle } = world();
  for (let part = 0; part < 256; part++) put('counts', part === 200 ? 'bad' : 'good', true);
  expect(settle()).toBeLessThanOrEqual(2 * 8 + 2);
});

test('a study waits for its data to settle, but not for ever', () => {
  const { situation, put } = world();
  const moves = [];
  for (situation.now = 10_000; situation.now <= 70_000; situation.now += 1000) {
    put('od');
    moves.push(nextMove(situation, 'due'));
  }
  expect([moves[0], moves.at(-2), moves.at(-1).do]).toEqual([
    { do: 'wait', ms: 3000 },
    { do: 'wait', ms: 1000 },
    'run',
  ]);
});

test.each([
  ['a full store', { state: State.FAILED, failure: { transient: true } }, 'run'],
  ['a crash', { state: State.FAILED, failure: {} }, 'nothing'],
  ['cancelling', { state: State.CANCELLED }, 'nothing'],
])('a run ended by %s is made again later only if that may help', (_, ending, later) => {
  const { situation, put } = world();
  put('od');
  situation.latest = { ...Run.create({ ...ending, finishedAt: at(0) }), study: nextMove(situation, 'now').study };
  expect([60_000, 600_000].map((now) => nextMove({ ...situation, now }, 'due').do)).toEqual(['nothing', later]);
});

test('a trial of bisection that crashes is not made again until new data come', () => {
  const { situation, put, settle } = world({ blames: false });
  settle();
  put('od', 'good', true);
  put('od', 'bad', true);
  const failed = ({ study: ran }, failure) =>
    Run.decode(
      Run.encode(
        Run.create({ study: ran, failure, state: State.FAILED, startedAt: at(10), finishedAt: at(11) }),
      ).finish(),
    );
  situation.latest = failed(nextMove(situation, 'now'), { badInput: true });
  situation.latest = failed(nextMove(situation, 'now'), { message: 'It crashed.' });
  expect(situation.latest.study.inputs.od.version).toBe(2);
  expect(nextMove(situation, 'now').do).toBe('nothing');
  situation.now = 20;
  put('counts');
  expect(nextMove(situation, 'now').do).toBe('run');
});
