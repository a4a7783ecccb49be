import { readFile } from 'node:fs/promises';
import type { Artifacts } from '@modeshare/bus';
import { VERSION, type File, type Job, type Report, type Run, type Summary } from '@modeshare/contracts';
import type { BoundInput } from './datasets.js';
import type { StudyResult } from './study.js';

const EMPTY_REPORT = '<script id="report" type="application/json">null</script>';

/** A finished run's files: the study's own, with summary.json and report.html, which carry notices and provenance. */
export async function storeResults(
  artifacts: Artifacts,
  run: Run,
  inputs: Record<string, BoundInput>,
  result: StudyResult,
): Promise<File[]> {
  // Jobs that run side by side start in any order, and the same run must give the same report.
  const jobs = run.jobs.toSorted((a, b) => a.step.localeCompare(b.step) || a.id.localeCompare(b.id));
  const notices = {
    generated: jobs.some((job) => job.notices.some(({ kind }) => kind === 'generated')),
    warnings: messages(jobs, 'warning'),
    notes: messages(jobs, 'note'),
  };
  const provenance = {
    version: VERSION,
    seed: run.study?.seed ?? 0,
    inputs: Object.entries(inputs).flatMap(([role, { files }]) =>
      files.map(({ name, artifact }) => ({ role, name, sha256: artifact })),
    ),
  };
  const summary: Summary = {
    study: run.study?.kind?.$case ?? '',
    ...result.figures,
    ...notices,
    solveSeconds: jobs.reduce((total, job) => total + (job.step.startsWith('ingestion.') ? 0 : job.seconds), 0),
    run: {
      id: run.id,
      ...provenance,
      jobs: jobs.map(({ step, id, reused, seconds }) => ({ step, id, reused, seconds })),
    },
  };

  const files = { ...result.files };
  files['summary.json'] = await artifacts.put(Buffer.from(`${JSON.stringify(summary, null, 2)}\n`));
  if (result.report) {
    const page = await reportPage({ ...notices, ...provenance, body: result.report });
    files['report.html'] = await artifacts.put(Buffer.from(page));
  }
  return Object.entries(files).map(([name, artifact]) => ({ name, artifact }));
}

function messages(jobs: Job[], level: string): string[] {
  const notices = jobs.flatMap((job) => job.notices).filter((notice) => notice.level === level);
  return [...new Set(notices.map(({ message }) => message))];
}

async function reportPage(report: Report): Promise<string> {
  const template = await readFile(new URL('report.html', import.meta.url), 'utf8');
  // Without "<", no name in the data can end the script element.
  const json = JSON.stringify(report).replaceAll('<', '\\u003c');
  return template.replace(EMPTY_REPORT, () => EMPTY_REPORT.replace('null', () => json));
}
