import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import { until, type Installation, type Started, type Variables } from './installation.js';

export interface Run {
  id: string;
  state: string;
  files: { name: string }[];
  headline: Record<string, number>;
  failure?: { message: string };
}

/** A running `modeshare serve`, and its HTTP API. */
export class Server {
  private constructor(
    readonly address: string,
    readonly token: string,
    private readonly started: Started,
  ) {}

  static async start(at: Installation, flags = '--rate-limit 100000', variables?: Variables): Promise<Server> {
    const started = at.start(`serve --port 0 --json ${flags}`, variables);
    const { child, output } = started;
    await until('the server to start', () => output.stdout.includes('}') || child.exitCode !== null);
    if (child.exitCode !== null) throw new Error(`The server did not start: ${output.stderr}`);
    return new Server(JSON.parse(output.stdout).address, at.read('home/token'), started);
  }

  request(method: string, path: string, body?: string, token = this.token): Promise<Response> {
    // A connection that is kept idle can be closed by the server just as it is used again.
    const headers = { authorization: `Bearer ${token}`, connection: 'close' };
    return fetch(this.address + path, { method, body, headers });
  }

  /** The body of an answer that must be a success. */
  async bytes(method: string, path: string, body?: string): Promise<Buffer> {
    const response = await this.request(method, path, body);
    const bytes = Buffer.from(await response.arrayBuffer());
    if (!response.ok) throw new Error(`${method} ${path} gave ${response.status}: ${bytes}`);
    return bytes;
  }

  async json<T>(method: string, path: string, body?: string): Promise<T> {
    return JSON.parse(String(await this.bytes(method, path, body)));
  }

  /** The last run that a stream of server-sent events tells of. */
  async lastRun(method: string, path: string): Promise<Run> {
    const events = String(await this.bytes(method, path));
    const last = [...events.matchAll(/^event: run\ndata: (.*)$/gm)].at(-1);
    if (!last) throw new Error(`${method} ${path} told of no run: ${events}`);
    return JSON.parse(last[1]).run;
  }

  /** Brings a registered study up to date. */
  refresh(study: string, again = false): Promise<Run> {
    return this.lastRun('POST', `/v1/studies/${study}/refresh?again=${again}`);
  }

  async stop(): Promise<void> {
    this.started.child.kill();
    await this.started.ended;
  }
}

/** Serves feeds on loopback while `use` lasts. Port 0 takes a free one. */
export async function withPortal<T>(
  port: number,
  answer: RequestListener,
  use: (url: string) => Promise<T>,
): Promise<T> {
  const portal = createServer(answer).listen(port, '127.0.0.1');
  await once(portal, 'listening');
  try {
    return await use(`http://127.0.0.1:${Object(portal.address()).port}`);
  } finally {
    portal.close().closeAllConnections();
  }
}
