import type {
  AssignSummary,
  BacktestSummary,
  BikeShareSummary,
  CalibrateSummary,
  FuelSummary,
  ImpactSummary,
  IndexSummary,
  PlanSummary,
  RegressSummary,
  RideHailSummary,
} from '@modeshare/contracts';
import { messageOf, outcomeOf, outcomeOfCall } from '@modeshare/service';
import { ModeshareError } from './error.js';
import { GatewayClient, succeeded } from './gateway-client.js';
import type { Study } from './generated/study.js';
import { findInputOrFolder, type LocalFile } from './input-files.js';
import { ClientError } from 'nice-grpc';

export type { Study };

export interface Connection {
  /** As for `--server`: a URL, or HOST:PORT. */
  server: string;
  token: string;
  /** Certificates to trust, in PEM, in place of the system's. */
  ca?: string;
  /** Ends the call, and cancels any run that it started. */
  signal?: AbortSignal;
}

interface Summaries {
  plan: PlanSummary;
  evaluate: PlanSummary;
  calibrate: CalibrateSummary;
  backtest: BacktestSummary;
  impact: ImpactSummary;
  assign: AssignSummary;
  regress: RegressSummary;
  bikeshare: BikeShareSummary;
  ridehail: RideHailSummary;
  fuel: FuelSummary;
  index: IndexSummary;
}

export interface Results<Kind extends Study['study'] = Study['study']> {
  /** summary.json, whose `study` says which keys it has. A figure that is undefined is `null`: see {@link WithNulls}. */
  summary: { [One in Kind]: Summaries[One] & { study: One } }[Kind];
  /** What the study's command would write, by name. */
  files: Map<string, Uint8Array>;
}

/**
 * A summary, or a part of one, with `null` among the values of each figure, as JSON gives one that is undefined.
 * A summary can be assigned to it, and the compiler then asks for a check before each figure is used.
 */
export type WithNulls<T> = T extends number ? T | null : T extends object ? { [Key in keyof T]: WithNulls<T[Key]> } : T;

/** Sends a study's files, runs it once, and waits for its results. */
export function runStudy<Kind extends Study['study']>(
  connection: Connection,
  study: Study & { study: Kind },
): Promise<Results<Kind>> {
  return resultsFrom(connection, async (gateway) => {
    const read = (await import('@modeshare/study-files')).readStudyValue(study);
    const inputs = new Map<string, LocalFile[]>();
    for (const { role, path } of read.files) inputs.set(role, await findInputOrFolder(path));
    return gateway.run(read.study, inputs);
  });
}

/** The results of a run, by its id; or of a registered study's latest good run, by the study's name. */
export function readResults(connection: Connection, run: string): Promise<Results> {
  return resultsFrom(connection, async (gateway) =>
    gateway.download(succeeded(await gateway.runNamed(run, 'latestGoodRun'))),
  );
}

async function resultsFrom<Kind extends Study['study']>(
  { server: address, token, ca, signal }: Connection,
  download: (gateway: GatewayClient) => Promise<Map<string, Buffer>>,
): Promise<Results<Kind>> {
  let gateway: GatewayClient | undefined;
  try {
    // A token that came from a file often ends in a line break.
    gateway = new GatewayClient({ address, token: token.trim(), ca, signal });
    const files = await download(gateway);
    return { summary: JSON.parse(String(files.get('summary.json'))), files };
  } catch (cause) {
    signal?.throwIfAborted();
    throw cause instanceof ClientError
      ? new ModeshareError(outcomeOfCall(cause), cause.details, { cause })
      : new ModeshareError(outcomeOf(cause), messageOf(cause), { cause });
  } finally {
    gateway?.close();
  }
}
