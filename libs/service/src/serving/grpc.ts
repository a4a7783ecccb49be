import { createServer, ServerError, type CallContext, type Server, type ServerMiddlewareCall } from 'nice-grpc';
import { messageOf, traceContextIn, type Monitor, type TraceContext } from '../monitoring/monitor.js';
import type { Access, Guard } from './guard.js';
import { outcomeOf, STATUSES } from './statuses.js';

/** What every rpc's context has, beside gRPC's own. */
export interface Traced {
  trace: TraceContext;
}

/** As much of a call's context as does not depend on its protocol. */
export interface Caller extends Traced {
  signal: AbortSignal;
}

export function accessFor({ idempotencyLevel }: { idempotencyLevel?: string }): Access {
  return idempotencyLevel === 'NO_SIDE_EFFECTS' ? 'read' : 'write';
}

/** Longer details would break the connection: they travel in a header. */
const MAX_DETAILS = 2000;

/** A server that checks each call's token, gives each error its status, and has each call monitored. */
export function grpcServer(guard: Guard, monitor: Monitor): Server<Traced> {
  const options = {
    'grpc.keepalive_time_ms': 20_000,
    'grpc.keepalive_timeout_ms': 20_000,
    'grpc.max_connection_idle_ms': 300_000,
    'grpc.enable_channelz': 0,
  };
  return createServer(options).use<Traced>(async function* <Request, Response>(
    call: ServerMiddlewareCall<Request, Response, Traced>,
    context: CallContext,
  ) {
    const { path, options } = call.method;
    const { metadata, signal } = context;
    // Those who ask after a server's health have no token.
    if (path.startsWith('/grpc.health.')) return yield* call.next(call.request, { ...context, trace: {} });

    const { trace, end } = monitor.begin(
      'request',
      path.slice(1),
      traceContextIn((name) => metadata.get(name)),
    );
    let ending: Parameters<typeof end> | undefined;
    try {
      guard.admit(metadata.get('authorization'), path.startsWith('/grpc.reflection.') ? 'read' : accessFor(options));
      return yield* call.next(call.request, { ...context, trace });
    } catch (error) {
      const outcome = outcomeOf(error);
      if (!signal.aborted) ending = [outcome, STATUSES[outcome].http >= 500 ? { error: messageOf(error) } : {}];
      throw new ServerError(STATUSES[outcome].grpc, messageOf(error).slice(0, MAX_DETAILS).toWellFormed());
    } finally {
      end(...(ending ?? [signal.aborted ? 'cancelled' : 'ok']));
    }
  });
}
