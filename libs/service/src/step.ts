import type { MessageType } from '@modeshare/bus';
import type { Job } from '@modeshare/contracts';
import type { Notice } from '@modeshare/diagnostics';
import type { Values } from './values.js';
import type { TsProtoServiceDefinition } from 'nice-grpc';

export interface StepContext {
  store: Values;
  progress(message: string): void;
  notify(notices: readonly Notice[]): void;
}

/** A pure function from a request to the outputs of its response. It runs in a worker process. */
export interface Step<Request, Response> {
  /** Refuses a bad request, with an InputError, before it is queued. */
  check?(request: Request): void;
  /** Whether someone will soon ask for more like this. Its worker then waits minutes, with whatever it has read and kept. */
  lingers?(request: Request): boolean;
  run(request: Request, context: StepContext): Promise<Omit<Response, 'job'>>;
}

export interface StepResponse {
  job?: Job;
}

export interface Rpc<Request, Response> {
  name: string;
  requestType: MessageType<Request>;
  responseType: MessageType<Response> & { fromPartial(part: object): Response };
}

/** One step for each rpc of a generated service definition. */
type Steps<Definition extends TsProtoServiceDefinition> = {
  [Name in keyof Definition['methods']]: Step<
    ReturnType<Definition['methods'][Name]['requestType']['decode']>,
    ReturnType<Definition['methods'][Name]['responseType']['decode']>
  >;
};

/** A service as the shell sees it, which passes requests and responses on without looking into them. */
export interface Service {
  name: string;
  definition: TsProtoServiceDefinition;
  rpcs: Record<string, Rpc<object, StepResponse>>;
  steps: Record<string, Step<object, StepResponse>>;
  /** The bundle that holds it, which calls `workIfWorker(service)`. */
  bundleUrl: string;
}

export function defineService<Definition extends TsProtoServiceDefinition & { methods: Service['rpcs'] }>(
  name: string,
  definition: Definition,
  steps: Steps<Definition> & Service['steps'],
  bundleUrl: string,
): Service {
  return { name, definition, rpcs: definition.methods, steps, bundleUrl };
}
