import type { Job, Report, Source, Study } from '@modeshare/contracts';
import type { CallOptions } from 'nice-grpc';
import type { Services } from './services.js';

/**
 * What a study is written with. A study is a function that calls steps, each on the outputs of those before it. Run
 * again, it finds its finished jobs done, so it needs no state of its own.
 */
export interface StudyContext extends Services {
  study: Study;
  /** The files of an input that the study needs. */
  source(role: string): Source;
  /** Runs a step as a job of this run, and gives its outputs. */
  step<Request, Response extends { job?: Job }>(
    rpc: (request: Request, options: CallOptions) => AsyncIterable<Response>,
    request: Request,
  ): Promise<Response>;
  read<T>(artifact: string): Promise<T>;
}

export interface StudyResult {
  /** The study's own keys of summary.json. */
  figures: object;
  report?: Report['body'];
  /** Artifacts, by the name of the file that each becomes. */
  files: Record<string, string>;
}

export async function csvOf({ step, ingestion }: StudyContext, table: string): Promise<string> {
  return (await step(ingestion.writeCsv, { table })).file;
}
