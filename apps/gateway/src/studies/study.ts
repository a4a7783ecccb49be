import type { Coefficients, Job, Notice, PlanSetting, Report, Run, Source, Study } from '@modeshare/contracts';
import type { Table } from '@modeshare/service';
import type { CallOptions } from 'nice-grpc';
import type { Services } from '../services.js';

export type StepRpc<Request, Response> = (request: Request, options: CallOptions) => AsyncIterable<Response>;

/**
 * What a study is written with. A study is a function that calls steps, each on the outputs of those before it. Run
 * again, it finds its finished jobs done, so it needs no state of its own.
 */
export interface StudyContext extends Services {
  study: Study;
  /** The files of an input that the study needs. */
  source(role: string): Source;
  /** Each file of an input as a source of its own, so that one that arrives later is the only one read. */
  sources(role: string): Source[];
  /** Runs a step as a job of this run, and gives its outputs. */
  step<Request, Response extends { job?: Job }>(rpc: StepRpc<Request, Response>, request: Request): Promise<Response>;
  /** Does `work` for each item, side by side, and gathers the results in the items' order. Its steps use `branch`. */
  fanOut<Item, Result>(
    items: readonly Item[],
    work: (item: Item, branch: StudyContext) => Promise<Result>,
  ): Promise<Result[]>;
  /** Of a registered study, as it stood when this run began. */
  lastGoodRun(): Promise<Run | undefined>;
  /** For the steps of another study, such as that run's. What they have to say is not said of this one. */
  forStudy(study: Study): StudyContext;
  read<T>(artifact: string): Promise<T>;
  /** Stores a value, such as what a fan-out gathered, as an artifact for a later step. */
  write(value: unknown): Promise<string>;
  writeTable(table: Table): Promise<string>;
  /** For what the study itself has to say, beside its steps. */
  notify(notices: Notice[]): void;
}

export interface StudyResult {
  /** The study's own keys of summary.json. */
  figures: object;
  /** Those of its figures by which runs and scenarios are compared, under their paths in summary.json. */
  headline: Record<string, number>;
  report?: Report['body'];
  setting?: PlanSetting;
  /** Artifacts, by the name of the file that each becomes. */
  files: Record<string, string>;
}

export function headlineEstimates(coefficients: Coefficients): StudyResult['headline'] {
  return Object.fromEntries(
    Object.entries(coefficients).flatMap(([name, { estimate, stdError }]) => [
      [`coefficients.${name}.estimate`, estimate],
      [`coefficients.${name}.stdError`, stdError],
    ]),
  );
}

export async function csvOf({ step, ingestion }: StudyContext, table: string): Promise<string> {
  return (await step(ingestion.writeCsv, { table })).file;
}
