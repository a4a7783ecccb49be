import { InputError } from '@modeshare/diagnostics';
import { createServer, ServerError, Status, type CallContext, type Server, type ServerMiddlewareCall } from 'nice-grpc';

export interface Listening {
  /** host:port. */
  address: string;
  stop(): Promise<void>;
}

/** Serves gRPC at `address` (host:port; port 0 takes a free one), on loopback only, since callers are not checked. */
export async function listen(address: string, addServices: (server: Server) => void): Promise<Listening> {
  const host = /^(127(?:\.\d{1,3}){3}|localhost|\[::1\]):\d{1,5}$/.exec(address)?.[1];
  if (!host) throw new InputError(`Cannot listen on "${address}". Give a loopback address, such as 127.0.0.1:7400.`);
  const server = createServer().use(withStatus);
  addServices(server);
  const port = await server.listen(address);
  return { address: `${host}:${port}`, stop: async () => server.forceShutdown() };
}

async function* withStatus<Request, Response>(
  call: ServerMiddlewareCall<Request, Response>,
  context: CallContext,
): AsyncGenerator<Response, Response | undefined> {
  try {
    return (yield* call.next(call.request, context)) ?? undefined;
  } catch (error) {
    if (error instanceof ServerError) throw error;
    const status = error instanceof InputError ? Status.INVALID_ARGUMENT : Status.INTERNAL;
    throw new ServerError(status, error instanceof Error ? error.message : String(error));
  }
}
