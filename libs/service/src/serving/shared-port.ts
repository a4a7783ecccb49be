import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect, createServer, type Server, type Socket } from 'node:net';
import { createServer as createTlsServer } from 'node:tls';
import { InputError } from '@modeshare/diagnostics';
import { messageOf } from '../monitoring/monitor.js';

export interface TlsFiles {
  cert: string;
  key: string;
}

/** Ports on loopback. */
interface Backends {
  grpc: number;
  http: number;
}

/** How HTTP/2 begins, and no request of HTTP/1.1 does. */
const PREFACE = 'PRI';
const MAX_CONNECTIONS = 2000;
const FIRST_BYTES_MS = 10_000;
const REREAD_TLS_MS = 60_000;

/** One address for both gRPC and HTTP, with TLS if it is given. Each connection is passed to the server that it is for. */
export async function listenOnSharedPort(
  host: string,
  port: number,
  tls: TlsFiles | undefined,
  backends: Backends,
): Promise<{ port: number; close(): void }> {
  const server = tls ? tlsServer(tls) : createServer({ allowHalfOpen: true });
  server.maxConnections = MAX_CONNECTIONS;
  server.on(tls ? 'secureConnection' : 'connection', (socket: Socket) => forward(socket, backends));
  await once(server.listen(port, host.replace(/^\[|\]$/g, '')), 'listening').catch(({ code, message }) => {
    throw new InputError(
      `Cannot listen on ${host}:${port}: ${code === 'EADDRINUSE' ? 'the port is in use' : message}.`,
    );
  });
  return { port: portOf(server), close: () => void server.close() };
}

export function portOf(server: Server): number {
  const address = server.address();
  return typeof address === 'object' && address ? address.port : 0;
}

function tlsServer(files: TlsFiles): Server {
  const read = (): { cert: Buffer; key: Buffer } => ({ cert: readFileSync(files.cert), key: readFileSync(files.key) });
  try {
    // Browsers offer both protocols and get the first. gRPC offers only the second.
    const server = createTlsServer({ ...read(), ALPNProtocols: ['http/1.1', 'h2'], handshakeTimeout: FIRST_BYTES_MS });
    const renewal = setInterval(() => {
      try {
        server.setSecureContext(read());
      } catch {
        // The files are being replaced. The certificate in use serves until the next reading.
      }
    }, REREAD_TLS_MS).unref();
    return server.on('close', () => clearInterval(renewal)).on('tlsClientError', (_, socket) => socket.destroy());
  } catch (error) {
    throw new InputError(`Cannot use the certificate ${files.cert} with the key ${files.key}: ${messageOf(error)}`);
  }
}

function forward(socket: Socket, backends: Backends): void {
  const drop = (): void => void socket.destroy();
  socket.on('error', drop).once('end', drop).setTimeout(FIRST_BYTES_MS, drop).setNoDelay();
  socket.on('readable', function peek() {
    const first: Buffer | null = socket.read(PREFACE.length);
    if (!first) return;
    socket.off('readable', peek).off('end', drop).setTimeout(0);
    const port = first.toString() === PREFACE ? backends.grpc : backends.http;
    const inner = connect({ port, host: '127.0.0.1', noDelay: true });
    inner.write(first);
    // What the server said before it hung up, such as a refusal, still goes out.
    inner.on('error', () => {}).on('close', () => socket.resume().end().setTimeout(FIRST_BYTES_MS));
    socket
      .on('close', () => inner.destroy())
      .pipe(inner)
      .pipe(socket);
  });
}
