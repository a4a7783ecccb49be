import { pino, type Level, type Logger } from 'pino';
import { collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';
import { NO_MONITOR, type ActivityKind, type Monitor } from './monitor.js';
import type { Tracing } from './tracing.js';

const KINDS: Record<ActivityKind, { help: string; level: Level }> = {
  request: { help: 'Requests answered, over gRPC and HTTP', level: 'debug' },
  call: { help: 'Steps that the gateway asked for, waiting included', level: 'debug' },
  job: { help: 'Jobs worked on', level: 'info' },
  run: { help: 'Runs carried out', level: 'info' },
  arrival: { help: 'Data taken from the inbox, a folder or a URL', level: 'info' },
};
const BUCKETS_SECONDS = [0.005, 0.025, 0.1, 0.5, 2, 10, 60, 300, 1800];

/** A process's logs, metrics and traces, which its services share. */
export class Telemetry {
  private readonly registry = new Registry();
  private readonly timings = new Map<string, Histogram>();
  private readonly queues: { service: string; lane: string; depth: () => Promise<number> }[] = [];

  private constructor(
    private readonly logger: Logger,
    private readonly tracing: Tracing | undefined,
  ) {
    const { queues, registry } = this;
    collectDefaultMetrics({ register: registry });
    const labelNames = ['service', 'name', 'outcome'];
    for (const [kind, { help }] of Object.entries(KINDS)) {
      const name = `modeshare_${kind}_duration_seconds`;
      this.timings.set(
        kind,
        new Histogram({ name, help, labelNames, buckets: BUCKETS_SECONDS, registers: [registry] }),
      );
    }
    new Gauge({
      name: 'modeshare_queue_depth',
      help: 'Jobs, or for the gateway runs, that are waiting or taken. Every replica of a service gives the same figure.',
      labelNames: ['service', 'lane'],
      registers: [registry],
      async collect() {
        this.reset();
        await Promise.allSettled(queues.map(async ({ depth, ...labels }) => this.set(labels, await depth())));
      },
    });
  }

  /** Logs go to standard error, as JSON lines. */
  static async open(level: string): Promise<Telemetry> {
    const options = {
      level,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (level: string) => ({ level }) },
    };
    const { OTEL_EXPORTER_OTLP_ENDPOINT, OTEL_EXPORTER_OTLP_TRACES_ENDPOINT } = process.env;
    const traced = OTEL_EXPORTER_OTLP_ENDPOINT || OTEL_EXPORTER_OTLP_TRACES_ENDPOINT;
    const tracing = traced ? new (await import('./tracing.js')).Tracing() : undefined;
    return new Telemetry(pino(options, process.stderr), tracing);
  }

  monitorFor(service: string): Monitor {
    const logger = this.logger.child({ service });
    const beginSpan = this.tracing?.spansOf(service) ?? NO_MONITOR.begin;
    return {
      log: (level, message, fields = {}) => logger[level](fields, message),
      begin: (kind, name, cause, fields) => {
        const start = performance.now();
        const { trace, end } = beginSpan(kind, name, cause, fields);
        return {
          trace,
          end: (outcome, more) => {
            const seconds = (performance.now() - start) / 1000;
            end(outcome, more);
            this.timings.get(kind)?.observe({ service, name, outcome }, seconds);
            const ids = { runId: trace.runId, traceId: trace.traceparent?.split('-')[1] };
            const line = { name, outcome, seconds: Number(seconds.toFixed(4)), ...ids, ...fields, ...more };
            logger[more?.error ? 'warn' : KINDS[kind].level](line, `${kind} ended`);
          },
        };
      },
      watchQueue: (lane, depth) => void this.queues.push({ service, lane, depth }),
      metrics: () => this.registry.metrics(),
    };
  }

  async close(): Promise<void> {
    await this.tracing?.stop();
  }
}
