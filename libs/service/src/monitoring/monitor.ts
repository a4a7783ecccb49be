/** What travels with a call or a job, so that its logs and spans join those of its run. */
export interface TraceContext {
  runId?: string;
  /** W3C trace context. */
  traceparent?: string;
}

/** A "request" comes from outside, over gRPC or HTTP; a "call" is the gateway's to a service. */
export type ActivityKind = 'request' | 'call' | 'job' | 'run' | 'arrival';

export type Fields = Record<string, string | number | boolean | undefined>;

export interface Activity {
  /** For what it causes. */
  trace: TraceContext;
  /** The outcome is one of a few words, since it labels a metric. */
  end(outcome: string, fields?: Fields & { error?: string }): void;
}

/** One service's logs, metrics and traces. Nothing that may hold a secret is given to it. */
export interface Monitor {
  log(level: 'info' | 'warn' | 'error', message: string, fields?: Fields): void;
  /** An activity makes a span, a line of the log and a timing. Its name is one of few, such as a step's. */
  begin(kind: ActivityKind, name: string, trace: TraceContext, fields?: Fields): Activity;
  /** Has each scrape of the metrics ask how deep a lane of the service's queue is. */
  watchQueue(lane: string, depth: () => Promise<number>): void;
  /** The whole process's, in Prometheus's text format. */
  metrics(): Promise<string>;
}

/** For a command's own services, whose user is told of faults by the run. */
export const NO_MONITOR: Monitor = {
  log: () => {},
  begin: (_kind, _name, trace) => ({ trace, end: () => {} }),
  watchQueue: () => {},
  metrics: async () => '',
};

/** As gRPC metadata or NATS headers. */
export function labelsOf({ runId, traceparent }: TraceContext): Record<string, string> {
  return { ...(runId && { 'modeshare-run': runId }), ...(traceparent && { traceparent }) };
}

export function traceContextIn(label: (name: string) => unknown): TraceContext {
  const matching = (name: string, pattern: RegExp): string | undefined => pattern.exec(String(label(name)))?.[0];
  return {
    runId: matching('modeshare-run', /^[\da-f-]{36}$/),
    traceparent: matching('traceparent', /^[\da-f]{2}-[\da-f]{32}-[\da-f]{16}-[\da-f]{2}$/),
  };
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
