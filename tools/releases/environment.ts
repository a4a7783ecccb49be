// The environment variables that the built command heeds, and its exit statuses.
import { existsSync } from 'node:fs';
import { until, type Installation } from './installation.js';
import { Server } from './server.js';

const PUBLIC_VARIABLE = /^(MODESHARE_(?!WORKER_MB)|OTEL_EXPORTER_OTLP_ENDPOINT$)/;

export async function environmentLines(at: Installation): Promise<string[]> {
  const noting = {
    NODE_OPTIONS: `--import=${new URL('note-variables.js', import.meta.url)}`,
    VARIABLES_LOOKED_FOR: at.path('variables.txt'),
  };
  const withoutNats = await at.start('data list', { MODESHARE_NATS_SERVER: at.path('no-such-program') }).ended;
  const server = await Server.start(at, undefined, noting);
  await at.run('data list', noting);
  await at.run(`data list --server ${server.address}`, noting);

  // Without its token, the server's own NATS refuses the service, which has looked for every other way in by then.
  const service = at.start(`service demand --port 0 --nats ${JSON.parse(at.read('home/server.json')).bus.url}`, noting);
  await service.ended;

  const statuses = {
    success: (await at.start('data list').ended).status,
    'bad usage': (await at.start('data list --no-such-flag').ended).status,
    'bad input': (await at.start('inspect no-such-file.csv').ended).status,
    'no nats-server': withoutNats.status,
    'Ctrl-C': await statusWhenInterrupted(at, server),
  };
  const looked = at.read('variables.txt').split('\n');
  return [
    ...looked.filter((name) => PUBLIC_VARIABLE.test(name)),
    ...(existsSync(at.path('home/token')) ? ['MODESHARE_HOME'] : []),
    ...(withoutNats.stderr.includes('no-such-program') ? ['MODESHARE_NATS_SERVER'] : []),
    ...Object.entries(statuses).map(([cause, status]) => `exit status > ${cause}: ${status}`),
  ];
}

async function statusWhenInterrupted(at: Installation, server: Server): Promise<number | null> {
  at.write('many.csv', ['y', ...Array(20_000).keys()].join('\n'));
  const { child, ended } = at.start('regress many.csv --formula y~1 --bootstrap 5000');
  await until('the run to start', async () => (await server.json<{ runs: object[] }>('GET', '/v1/runs')).runs[0]);
  child.kill('SIGINT');
  return (await ended).status;
}
