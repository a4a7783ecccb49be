import { BRAESS_LINKS, BRAESS_TRIPS } from '../../apps/cli/test/run.js';
import { ENTRY_POINT } from './sandbox.js';

/** Each of Braess's 6 trips costs 92. */
export const BRAESS_COST = 6 * 92;

/** A host from which the command line calls a gateway. */
export function addClient(network, { server, token, ca }) {
  const host = network.addHost('client');
  host.addVolume('/srv');
  host.write('/srv/ca.crt', ca);
  host.write('/srv/links.csv', BRAESS_LINKS);
  host.write('/srv/trips.csv', BRAESS_TRIPS);
  const env = { MODESHARE_SERVER: server, MODESHARE_TOKEN: token, MODESHARE_TLS_CA: '/srv/ca.crt' };
  const ask = async (line) => JSON.parse(await host.run([...ENTRY_POINT, ...line.split(' '), '--json'], env));
  const assignBraess = () => ask('assign --network /srv/links.csv --od /srv/trips.csv --out /srv/out --gap 1e-11');
  return { ...host, ask, assignBraess };
}
