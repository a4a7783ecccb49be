import {
  defaultTextMapGetter,
  defaultTextMapSetter,
  ROOT_CONTEXT,
  SpanKind,
  SpanStatusCode,
  trace as traceApi,
} from '@opentelemetry/api';
import { VERSION } from '@modeshare/contracts';
import { W3CTraceContextPropagator } from '@opentelemetry/core';
import { OTLPTraceExporter } from '@opentelemetry/exporter-trace-otlp-http';
import { detectResources, envDetector, resourceFromAttributes } from '@opentelemetry/resources';
import { BatchSpanProcessor, TracerProvider } from '@opentelemetry/sdk-trace';
import type { ActivityKind, Monitor, TraceContext } from './monitor.js';

const SPAN_KINDS: Record<ActivityKind, SpanKind> = {
  request: SpanKind.SERVER,
  call: SpanKind.CLIENT,
  job: SpanKind.CONSUMER,
  run: SpanKind.CONSUMER,
  arrival: SpanKind.INTERNAL,
};

/** Sends spans by OTLP over HTTP, as the standard OTEL_EXPORTER_OTLP_* variables say. */
export class Tracing {
  private readonly processor = new BatchSpanProcessor({ exporter: new OTLPTraceExporter() });
  private readonly propagator = new W3CTraceContextPropagator();

  spansOf(service: string): Monitor['begin'] {
    const own = resourceFromAttributes({ 'service.name': `modeshare-${service}`, 'service.version': VERSION });
    const resource = own.merge(detectResources({ detectors: [envDetector] }));
    const tracer = new TracerProvider({ resource, spanProcessors: [this.processor] }).getTracer('modeshare');
    return (kind, name, cause, fields) => {
      const parent = this.propagator.extract(ROOT_CONTEXT, cause, defaultTextMapGetter);
      const attributes = { runId: cause.runId, ...fields };
      const span = tracer.startSpan(`${kind} ${name}`, { kind: SPAN_KINDS[kind], attributes }, parent);
      const trace: TraceContext = { runId: cause.runId };
      this.propagator.inject(traceApi.setSpan(parent, span), trace, defaultTextMapSetter);
      return {
        trace,
        end(outcome, { error, ...more } = {}) {
          if (error) span.setStatus({ code: SpanStatusCode.ERROR, message: error });
          span.setAttributes({ outcome, ...more }).end();
        },
      };
    };
  }

  /** A collector that is down must not keep a process from ending. */
  stop(): Promise<void> {
    const givenUp = new Promise<void>((resolve) => setTimeout(resolve, 2000).unref());
    return Promise.race([this.processor.shutdown().catch(() => {}), givenUp]);
  }
}
