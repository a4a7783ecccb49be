// The roles that --column takes. No command lists them, so a server is asked about each.
import { execFileSync } from 'node:child_process';
import type { Installation } from './installation.js';
import { Server, type Run } from './server.js';
import { sorted } from './surface.js';

/** Only the recording of a release reads this, and its server must then take each name. */
const SOURCE_OF_ROLES = './libs/inspect/src/known-roles.ts';

export function rolesInSource(checkout: string): string[] {
  const script = `import { KNOWN } from '${SOURCE_OF_ROLES}'; console.log(JSON.stringify(KNOWN));`;
  const args = ['--import', 'tsx', '--input-type', 'module', '--eval', script];
  return sorted(JSON.parse(execFileSync(process.execPath, args, { cwd: checkout, encoding: 'utf8' })));
}

/** Those of the `names` that are taken as roles. */
export async function rolesAmong(at: Installation, names: string[]): Promise<string[]> {
  const server = await Server.start(at);
  const { artifact } = await server.json<{ artifact: string }>('POST', '/v1/artifacts', 'a,b\n1,2\n');
  const areTaken = async (roles: string[]): Promise<boolean> => {
    const study = {
      inspect: {},
      inputs: { file: { parts: [{ files: [{ name: 'table.csv', artifact }] }] } },
      // An empty header leaves the role to its usual names.
      readOptions: { columns: Object.fromEntries(roles.map((role) => [role, ''])) },
    };
    const response = await server.request('POST', '/v1/runs', JSON.stringify({ study }));
    const { run }: { run?: Run } = JSON.parse(await response.text());
    return run !== undefined && (await server.lastRun('GET', `/v1/runs/${run.id}/events`)).state === 'STATE_DONE';
  };
  if (await areTaken(['no-such-role'])) throw new Error('Any role is taken, so the known ones cannot be told.');
  if (await areTaken(names)) return names;
  const roles: string[] = [];
  for (const name of names) if (await areTaken([name])) roles.push(name);
  return roles;
}
