// Puts invented data in a store, so that it has one of each thing that a user can leave there.
import type { RequestListener } from 'node:http';
import { until, type Installation } from './installation.js';
import { Server, withPortal } from './server.js';
import { town } from './town.js';

/** A feed's state is kept by its URL, so the port is fixed. It is below those that the system or other tests hand out. */
export const PORTAL_PORT = 7499;
export const ETAG = '"first"';
export const WATCHED = 'y\n40\n';

export const feedsFile = (portal: string, gather: string): string => `feeds:
  - { dataset: polled, url: "${portal}/polled.csv", every: 1s, timeout: 5s }
  - { dataset: gathered, url: "${portal}/gathered.csv", every: 1s, timeout: 5s, append: true, gather: ${gather} }
`;

/** These wait for a dataset that never comes, so their settings are stored at no cost. */
const WAITING = [
  { study: 'plan', inputs: { network: 'later', od: 'later' }, budget: '£2m,£3m', cost: { all: '1m' }, maxDelay: '10%' },
  { study: 'calibrate', inputs: { network: 'later', od: 'later', counts: 'later' }, method: 'paper', lambda: [50] },
  { study: 'assign', inputs: { network: 'later', od: 'later' }, gap: 1e-6, tollWeight: 2 },
  { study: 'bikeshare', inputs: { status: 'later' }, days: 'weekdays', sites: 3, assume: { gridM: 100 } },
  { study: 'ridehail', inputs: { trips: 'later' }, fee: 1, block: { Rush: 'Mon-Fri 7-10' }, timeZone: 'Europe/London' },
  {
    study: 'fuel',
    inputs: { prices: 'later', ridership: 'later' },
    from: '2001-01',
    fuelTax: 0.5,
    column: { price: 'p' },
  },
];

export async function fillStore(at: Installation): Promise<void> {
  const polls: string[] = [];
  const answer: RequestListener = ({ url = '' }, response) => {
    polls.push(url);
    response.writeHead(200, { etag: ETAG }).end('y\n30\n');
  };
  await withPortal(PORTAL_PORT, answer, async (portal) => {
    // A period so long that its poll is still waiting.
    at.write('feeds.yaml', feedsFile(portal, '36500d'));
    at.write('incoming/watched.csv', WATCHED);
    const server = await Server.start(at, '--feeds feeds.yaml --watch incoming --rate-limit 100000');
    await until('the feeds', () =>
      ['/polled.csv', '/gathered.csv'].every((url) => polls.filter((one) => one === url).length > 1),
    );
    await until('the watched file', async () => (await server.request('GET', '/v1/datasets/watched')).ok);
    await server.bytes('PUT', '/v1/datasets/watched', 'y\n41\n');
    await addStudies(server);
    await server.stop();
  });
  at.write('once.csv', 'y\n5\n7\n');
  await at.run('regress once.csv --formula y~1 --bootstrap 20');
}

async function addStudies(server: Server): Promise<void> {
  const put = (name: string, text: string): Promise<Buffer> => server.bytes('PUT', `/v1/datasets/${name}`, text);
  const register = (study: object): Promise<Buffer> => server.bytes('POST', '/v1/studies', JSON.stringify(study));

  // A first version, a part that is appended, and a version that is rejected. The mean is then 4.
  await put('values', 'y\n1\n2\n6\n');
  await register({
    name: 'mean',
    study: 'regress',
    inputs: { file: 'values' },
    formula: 'y ~ 1',
    scenarios: { twice: { formula: 'I(2 * y) ~ 1' } },
  });
  await server.refresh('mean');
  await server.bytes('POST', '/v1/datasets/values/parts?filename=more.csv', 'y\n7\n');
  await server.refresh('mean');
  await put('values', 'x\n1\n');
  await server.refresh('mean');

  // No failed run accounts for a version that is rejected by hand, so only its own record says so.
  for (const text of ['y\n1\n', 'y\n2\n']) await put('mistaken', text);
  await server.bytes('POST', '/v1/datasets/mistaken/versions/2/reject');

  // Both prices rise by a tenth each month.
  await put('fares', 'period,product,price,quantity\n2024-01,a,10,5\n2024-01,b,20,5\n2024-02,a,11,5\n2024-02,b,22,5\n');
  await register({ name: 'fares', study: 'index', inputs: { file: 'fares' }, method: 'fisher' });
  await server.refresh('fares');

  for (const [name, text] of Object.entries(town())) await put(name, text);
  await register({
    name: 'town',
    study: 'evaluate',
    inputs: { network: 'streets', zones: 'zones', od: 'od', lanes: 'lanes' },
  });
  await server.refresh('town');

  for (const study of WAITING) await register({ name: `waiting-${study.study}`, ...study });
}
