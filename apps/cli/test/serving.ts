import { connect as connectNats } from '@nats-io/transport-node';
import { afterAll, expect, vi } from 'vitest';

export const PATIENTLY = { timeout: 120_000, interval: 50 };

/** Starts `modeshare serve` in a workplace, with a bare NATS subscriber on its events. */
export function serving({ start, read }) {
  const connections = [];
  afterAll(() => Promise.all(connections.map((connection) => connection.close())));

  return async (flags = [], env = {}) => {
    const server = start(['serve', '--port', '0', ...flags], env);
    await vi.waitUntil(
      () => server.output.stdout.includes('events are on') || server.child.exitCode !== null,
      PATIENTLY,
    );
    const [, url] = /listening on (\S+),/.exec(server.output.stdout) ?? expect.unreachable(server.output.stderr);
    const token = env.MODESHARE_TOKEN ?? read('home/token');
    const { bus } = JSON.parse(read('home/server.json'));
    const nats = await connectNats({ servers: bus.url, token: bus.token });
    connections.push(nats);
    const events = [];
    nats.subscribe('modeshare.events.>', { callback: (_, message) => events.push(message.json()) });
    await nats.flush();

    const http = (method, path, body?, as = token) =>
      fetch(url + path, { method, body, duplex: 'half', headers: { authorization: `Bearer ${as}` } });
    const eventsOf = (type, subject?) =>
      events.filter((event) => event.type === `modeshare.${type}` && (!subject || event.subject === subject));
    return {
      ...server,
      url,
      token,
      nats,
      events,
      eventsOf,
      http,
      /** The answer to a request that must succeed. */
      async api(method, path, body?) {
        const response = await http(method, path, body);
        const json = await response.json();
        expect(response.status, json.message).toBe(200);
        return json;
      },
      /** The data of the `run.finished` of a study's first run on these versions, by role. */
      async finished(study, versions) {
        const isIt = ({ data }) =>
          data.studyName === study &&
          Object.entries(versions).every(([role, n]) => data.study.inputs[role].version === n);
        return (await vi.waitUntil(() => eventsOf('run.finished').find(isIt), PATIENTLY)).data;
      },
      async stop() {
        await nats.close();
        server.child.kill('SIGTERM');
        return server.ended;
      },
    };
  };
}

/** A regression on a constant alone gives the mean, so a test can tell from it just which rows were read. */
export const meanStudy = (name, more = 'settle: 0s') =>
  `name: ${name}\nstudy: regress\ninputs: { file: ${name} }\nformula: y ~ 1\n${more}\n`;
export const rows = (...values) => `y\n${values.join('\n')}\n`;
export const meanOf = (run) => Number(run.headline['coefficients.(Intercept).estimate'].toFixed(9));
