import type { Notice } from '@modeshare/diagnostics';
import type { TsProtoServiceDefinition } from 'nice-grpc';
import type { Values } from './values.js';

export interface StepContext {
  store: Values;
  progress(message: string): void;
  notify(notices: readonly Notice[]): void;
  /** Someone will soon ask for more like this. The worker then waits minutes, with whatever it has read and kept. */
  linger(): void;
}

/** A pure function, which runs in a worker process. Its request and its outputs hold only what JSON could. */
export interface Step<Request, Outputs> {
  run(request: Request, context: StepContext): Promise<Outputs>;
  /** Refuses a bad request, with an InputError, before it is queued. */
  check?(request: Request): void;
}

export function step<Request extends object, Outputs>(
  run: (request: Request, context: StepContext) => Promise<Outputs>,
): Step<Request, Outputs> {
  return { run };
}

type Steps = Record<string, Step<object, unknown>>;

export interface Service<Own extends Steps = Steps> {
  name: string;
  definition: TsProtoServiceDefinition;
  /** One for each rpc of the definition. */
  steps: Own;
  /** The bundle that holds it, which calls `workIfWorker(service)`. */
  bundleUrl: string;
}

export function defineService<
  Definition extends TsProtoServiceDefinition,
  Own extends Steps & Record<keyof Definition['methods'], object>,
>(name: string, definition: Definition, steps: Own, bundleUrl: string): Service<Own> {
  return { name, definition, steps, bundleUrl };
}
