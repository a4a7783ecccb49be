import { State, stateWord, type Comparison, type Run } from '@modeshare/contracts';
import { count, plural } from '@modeshare/diagnostics';
import { aligned } from '../terminal.js';
import { figure } from './estimate-tables.js';

/** "2026-03-01 08:15:00", in UTC. */
export function when(time: string): string {
  return time.slice(0, 19).replace('T', ' ');
}

export function runRow({ id, studyName, study, state, startedAt, finishedAt }: Run): string[] {
  const seconds = finishedAt && `${count((Date.parse(finishedAt) - Date.parse(startedAt)) / 1000)} s`;
  return [id, studyName || `(${study?.kind?.$case})`, stateWord(state), when(startedAt), seconds];
}

export const RUN_HEADINGS = ['Run', 'Study', 'State', 'Started (UTC)', 'Took'];

export function describeRun(run: Run): string {
  const inputs = Object.entries(run.study?.inputs ?? {}).map(([role, { dataset, version, parts }]) => [
    role,
    dataset && `${dataset}, version ${version}`,
    parts.length > 1 ? plural(parts.length, 'part') : parts[0].files[0].name,
  ]);
  const jobs = run.jobs.map(({ step, state, reused, seconds, progress }) => [
    step,
    state !== State.DONE ? `${stateWord(state)} ${progress}` : reused ? 'reused' : `${count(seconds)} s`,
  ]);
  const batches = run.batches.map(({ step, jobs, reused }) => [
    step,
    `${plural(jobs, 'job')} done, ${count(reused)} of them reused`,
  ]);
  const figures = Object.entries(run.headline).map(([name, value]) => [name, figure(value)]);
  return [
    aligned([RUN_HEADINGS, runRow(run)]),
    run.waitingFor && `It is waiting for ${run.waitingFor}.`,
    run.failure?.message,
    aligned([['Input', 'Dataset', 'File'], ...inputs]),
    jobs.length > 0 && aligned([['Step', ''], ...jobs, ...batches]),
    figures.length > 0 && aligned([['Figure', ''], ...figures], 1),
    run.state === State.DONE &&
      run.comparison &&
      `Since run ${run.comparison.before}:\n${describeComparison(run.comparison)}`,
    run.files.length > 0 && `Files: ${run.files.map(({ name }) => name).join(', ')}`,
  ]
    .filter(Boolean)
    .join('\n\n');
}

export function describeComparison({ figures, causes }: Comparison): string {
  const written = (value: number | undefined): string => (value === undefined ? '' : figure(value));
  const rows = figures.map(({ name, before, after }) => [
    name,
    written(before),
    written(after),
    before === undefined || after === undefined ? '' : `${after > before ? '+' : ''}${figure(after - before)}`,
  ]);
  return [
    causes.length > 0
      ? aligned([['Changed', 'From', 'To'], ...causes.map(({ name, before, after }) => [name, before, after])])
      : 'The inputs, settings and code are the same.',
    rows.length > 0
      ? aligned([['Figure', 'Before', 'After', 'Change'], ...rows], 1)
      : 'The headline figures are the same.',
  ].join('\n\n');
}
