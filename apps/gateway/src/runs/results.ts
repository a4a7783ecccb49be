import { readFile } from 'node:fs/promises';
import { deflateRawSync } from 'node:zlib';
import type { Artifacts } from '@modeshare/bus';
import {
  packReport,
  VERSION,
  type File,
  type Provenance,
  type Report,
  type Run,
  type ScenarioResult,
  type Summary,
} from '@modeshare/contracts';
import { sum } from '@modeshare/numerics';
import type { StudyResult } from '../studies/study.js';
import { settingsOf } from './comparison.js';

const EMPTY_REPORT = '<script id="report" type="application/json">null</script>';
/** A run's record, and its event, must stay small. summary.json has every figure. */
const MAX_HEADLINE_FIGURES = 500;

type Results = StudyResult & Pick<Summary, 'generated' | 'warnings' | 'notes' | 'scenarios'>;

/** A finished run's files: the study's own, with summary.json and report.html, which carry notices and provenance. */
export async function storeResults(artifacts: Artifacts, run: Run, results: Results): Promise<File[]> {
  const { figures, report, headline, generated, warnings, notes, scenarios } = results;
  const shared = { generated, warnings, notes, scenarios };
  // Jobs that run side by side start in any order.
  const jobs = run.jobs.toSorted((a, b) => a.step.localeCompare(b.step) || a.id.localeCompare(b.id));
  const provenance = provenanceOf(run);
  const summary: Summary = {
    study: run.study?.kind?.$case ?? '',
    ...figures,
    ...shared,
    solveSeconds: sum(
      [...jobs, ...run.batches].map(({ step, seconds }) => (step.startsWith('ingestion.') ? 0 : seconds)),
    ),
    run: {
      id: run.id,
      ...provenance,
      jobs: jobs.map(({ step, id, reused, seconds }) => ({ step, id, reused, seconds })),
      batches: run.batches.map(({ step, jobs, reused, seconds }) => ({ step, jobs, reused, seconds })),
    },
  };

  const files: Record<string, string> = { ...results.files };
  files['summary.json'] = await artifacts.put(Buffer.from(`${JSON.stringify(summary, null, 2)}\n`));
  if (report) {
    const page = await reportPage({ ...shared, ...provenance, headline, body: report });
    files['report.html'] = await artifacts.put(Buffer.from(page));
  }
  return Object.entries(files).map(([name, artifact]) => ({ name, artifact }));
}

export function headlineOf({ headline }: StudyResult, scenarios: ScenarioResult[]): Run['headline'] {
  const ofScenarios = scenarios.flatMap((scenario) =>
    Object.entries(scenario.headline).map(([key, value]): [string, number] => [
      `scenarios.${scenario.name}.${key}`,
      value,
    ]),
  );
  const finite = [...Object.entries(headline), ...ofScenarios].filter(([, value]) => Number.isFinite(value));
  return Object.fromEntries(finite.slice(0, MAX_HEADLINE_FIGURES));
}

function provenanceOf({ study, jobs }: Run): Provenance {
  const code = jobs.map(({ step, codeVersion }) => [step.split('.')[0], codeVersion]).sort();
  return {
    version: VERSION,
    code: Object.fromEntries(code),
    seed: study?.seed ?? 0,
    settings: settingsOf(study),
    inputs: Object.entries(study?.inputs ?? {})
      .sort(([a], [b]) => a.localeCompare(b))
      .flatMap(([role, { dataset, parts }]) =>
        parts.flatMap(({ version, files }) =>
          files.map(({ name, artifact }) => ({ role, name, sha256: artifact, ...(dataset && { dataset, version }) })),
        ),
      ),
  };
}

async function reportPage(report: Report): Promise<string> {
  const template = await readFile(new URL('report.html', import.meta.url), 'utf8');
  const embedded = packReport(report, (bulk) => deflateRawSync(bulk).toString('base64'));
  // Without "<", no name in the data can end the script element.
  const json = JSON.stringify(embedded).replaceAll('<', '\\u003c');
  return template.replace(EMPTY_REPORT, () => EMPTY_REPORT.replace('null', () => json));
}
