import { withCompanions, type Coefficients, type Report, type Run, type Study } from '@modeshare/contracts';
import type { Notice } from '@modeshare/diagnostics';
import type { FileArtifact, TableArtifact, Values } from '@modeshare/service';
import type {
  Given,
  Inputs,
  Settings,
  Source,
  STUDIES,
  StudyDeclaration,
  StudyKind,
  SettingValues,
} from '@modeshare/studies';
import type { Steps } from '../services.js';

/** Where steps are called. Each is a job of the run. */
export interface Branch extends Steps {
  /** Does `work` for each item, side by side, and gathers the results in the items' order. Its steps use `branch`. */
  fanOut<Item, Result>(
    items: readonly Item[],
    work: (item: Item, branch: Branch) => Promise<Result>,
  ): Promise<Result[]>;
}

/**
 * What a study is written with. A study is a function that calls steps, each on the outputs of those before it. Run
 * again, it finds its finished jobs done, so it needs no state of its own.
 */
export interface StudyContext<OwnInputs extends Inputs, Own extends Settings> extends Branch {
  study: Study;
  /** An input counts as used once a step is given it. */
  inputs: { [Role in keyof OwnInputs]: OwnInputs[Role] extends { isRequired: true } ? Source : Source | undefined };
  /** With their defaults. A setting counts as used once it is read here, so read it only where it has its effect. */
  settings: SettingValues<Own>;
  /** To look here is not to use an option. */
  given: Given<OwnInputs, Own>;
  store: Values;
  /** Of a registered study, as it stood when this run began. */
  lastGoodRun(): Promise<Run | undefined>;
  /** For the steps of another declaration; or of an `earlier` study, whose notices are not said of this one. */
  as<Others extends Inputs, Other extends Settings>(
    declaration: StudyDeclaration<Others, Other>,
    earlier?: Study,
  ): StudyContext<Others, Other>;
  /** For inputs that were read early, to find their faults, and then turned out not to be needed. */
  leftUnused(...roles: string[]): void;
  /** For what the study itself has to say, beside its steps. */
  notify(notices: Notice[]): void;
}

export type Context<Kind extends StudyKind> = StudyContext<
  (typeof STUDIES)[Kind]['inputs'],
  (typeof STUDIES)[Kind]['settings']
>;

export interface StudyResult {
  /** The study's own keys of summary.json. */
  figures: object;
  /** Those of its figures by which runs and scenarios are compared, under their paths in summary.json. */
  headline: Record<string, number>;
  report?: Report['body'];
  /** By the name of the file that each becomes. */
  files: Record<string, FileArtifact>;
}

export function headlineEstimates(coefficients: Coefficients): StudyResult['headline'] {
  return Object.fromEntries(
    Object.entries(coefficients).flatMap(([name, { estimate, stdError }]) => [
      [`coefficients.${name}.estimate`, estimate],
      [`coefficients.${name}.stdError`, stdError],
    ]),
  );
}

/** Tables as CSV files, under the same names. */
export async function csvFiles(
  { ingestion }: Steps,
  tables: Record<string, TableArtifact | undefined>,
): Promise<StudyResult['files']> {
  const files = Object.entries(tables).flatMap(([name, table]) =>
    table ? [ingestion.writeCsv({ table }).then((file) => [name, file])] : [],
  );
  return Object.fromEntries(await Promise.all(files));
}

/** Each file of an input as a source of its own, so that one that arrives later is the only one read. */
export function eachFileOf(source: Source | undefined): Source[] {
  return source ? withCompanions(source.parts.flat()).map((files) => ({ ...source, parts: [files] })) : [];
}
