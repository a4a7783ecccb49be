// What tests may find around the checkout. They skip without it, except in CI, where its absence is a failure.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

function neededInCi(found, what) {
  if (!found && process.env.MODESHARE_NO_SKIPS) throw new Error(`${what} is missing, and tests may not skip here.`);
  return Boolean(found);
}

const dataFolder = process.env.MODESHARE_DATA ?? fileURLToPath(new URL('../../../shared/data', import.meta.url));

/** The path of a file of real data, such as `tntp/Braess/Braess_net.tntp`. */
export const realData = (path) => join(dataFolder, path);
export const hasRealData = neededInCi(existsSync(dataFolder), `The real data (${dataFolder})`);

const referenceFolder =
  process.env.MODESHARE_REFERENCE ?? fileURLToPath(new URL('../../../shared/reference', import.meta.url));

/** The path of a file of other tools' results, such as `ols-longley/expected.json`. */
export const reference = (path) => join(referenceFolder, path);
export const hasReference = neededInCi(existsSync(referenceFolder), `The reference results (${referenceFolder})`);

const onPath = (...names) =>
  (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => names.map((name) => join(folder, name)))
    .find(existsSync);

export const chromiumPath = process.env.MODESHARE_CHROMIUM ?? onPath('chromium', 'chromium-browser', 'google-chrome');
export const hasBrowser = neededInCi(chromiumPath, 'Chromium');

const works = (program, ...args) => spawnSync(program, args).status === 0;

/** Programs that we did not write. They are looked for only when asked about, since Python is slow to start. */
export function findClients() {
  const python = ['/usr/bin/python3', 'python3'].find((one) =>
    works(one, '-c', 'import grpc, google.protobuf, prometheus_client'),
  );
  const found = python && works('curl', '--version') && works('openssl', 'version');
  return { python, hasClients: neededInCi(found, "curl, openssl, or Python's grpcio, protobuf or prometheus_client") };
}

const prints = (pattern, program, ...args) => program && pattern.test(spawnSync(program, args).stdout);

export const helmPath = process.env.MODESHARE_HELM ?? onPath('helm');
export const hasHelm = () => neededInCi(prints(/^v4\./, helmPath, 'version', '--short'), 'Helm 4');

export const composePath = process.env.MODESHARE_COMPOSE ?? onPath('docker-compose');
export const hasCompose = () =>
  neededInCi(prints(/--format/, composePath, 'config', '--help'), 'docker-compose 2 or later');

export const libreOfficePath = onPath('soffice', 'libreoffice');
export const hasLibreOffice = () => neededInCi(libreOfficePath, 'LibreOffice Calc');

/** Whether processes can be confined as in containers. Some systems forbid that to ordinary users. */
export function hasSandboxes() {
  const found =
    works('bwrap', '--unshare-user', '--unshare-net', '--ro-bind', '/', '/', 'true') &&
    ['nsenter', 'curl', 'wget', 'openssl'].every((name) => existsSync(join('/usr/bin', name)));
  return neededInCi(found, 'A working bubblewrap, or nsenter, curl, wget or openssl in /usr/bin,');
}
