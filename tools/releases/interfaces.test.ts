// The built command and its server, against each release.
import { expect, test } from 'vitest';
import { commandLines } from './commands.js';
import { environmentLines } from './environment.js';
import { withInstallation } from './installation.js';
import { readSurface, RELEASES, TODAY } from './releases.js';
import { rolesAmong } from './roles.js';
import { servingLines } from './serving.js';
import { breaksOf, sorted } from './surface.js';

const roleLines = (at) => rolesAmong(at, sorted(RELEASES.flatMap((release) => readSurface(release, 'roles'))));

test.each([
  ['commands, arguments and flags', 'commands', commandLines],
  ['environment variables and exit statuses', 'environment', environmentLines],
  [
    "routes, errors, events, metrics, the keys of study and feeds files, and the store's commands' JSON",
    'serving',
    servingLines,
  ],
  ["columns' roles", 'roles', roleLines],
])(
  '%s remain',
  async (_, surface, linesOf) => {
    const today = await withInstallation(TODAY, linesOf);
    for (const release of RELEASES) expect(breaksOf(readSurface(release, surface), today), release).toEqual([]);
  },
  600_000,
);
