import { readFileSync } from 'node:fs';
import { isLocalBus, type BusAddress } from '@modeshare/bus';
import { assertInput, InputError } from '@modeshare/diagnostics';
import type { Endpoint } from '@modeshare/service';
import { homeSecret } from './local/home.js';

/** Each secret's variable, and its file in the home. Secrets are never flags: other users can read those. */
const SECRETS = {
  token: 'MODESHARE_TOKEN',
  'read-token': 'MODESHARE_READ_TOKEN',
  'service-secret': 'MODESHARE_SERVICE_SECRET',
} as const;

export type SecretName = keyof typeof SECRETS;

const MIN_SECRET_LENGTH = 16;

export function givenSecret(name: SecretName): string | undefined {
  const given = setting(SECRETS[name]);
  const isSound = !given || (given.length >= MIN_SECRET_LENGTH && /^[!-~]+$/.test(given));
  assertInput(
    isSound,
    `${SECRETS[name]} must be ${MIN_SECRET_LENGTH} or more ASCII characters with no spaces. "openssl rand -hex 32" makes one.`,
  );
  return given;
}

/** The one in the environment; or else, as long as it stays on loopback, the home's. */
export function secret(name: SecretName, onLoopback: boolean): string {
  const given = givenSecret(name);
  assertInput(given || onLoopback, `Any address but loopback needs a secret in ${SECRETS[name]}.`);
  return given ?? homeSecret(name);
}

export function tlsFiles(): Endpoint['tls'] {
  const [cert, key] = [setting('MODESHARE_TLS_CERT'), setting('MODESHARE_TLS_KEY')];
  assertInput(!cert === !key, 'Set both MODESHARE_TLS_CERT and MODESHARE_TLS_KEY, or neither.');
  return cert && key ? { cert, key } : undefined;
}

export function trustedCertificates(): string | undefined {
  return fileIn('MODESHARE_TLS_CA');
}

export function busAt(url: string): BusAddress {
  const [token, user, password] = ['TOKEN', 'USER', 'PASSWORD'].map((name) => setting(`MODESHARE_NATS_${name}`));
  const [creds, ca] = ['CREDS', 'CA'].map((name) => fileIn(`MODESHARE_NATS_${name}`));
  const needed = 'MODESHARE_NATS_TOKEN, MODESHARE_NATS_USER with MODESHARE_NATS_PASSWORD, or MODESHARE_NATS_CREDS';
  assertInput(token || password || creds || isLocalBus(url), `A NATS server that is not on loopback needs ${needed}.`);
  return { url, token, user, password, creds, ca };
}

/** A secret that came from a file often ends in a line break. */
function setting(variable: string): string | undefined {
  return process.env[variable]?.trim() || undefined;
}

function fileIn(variable: string): string | undefined {
  const path = setting(variable);
  try {
    return path && readFileSync(path, 'utf8');
  } catch (error) {
    // The system's message is left out, since it repeats the value, which may be the secret itself.
    throw new InputError(`${variable} must be the path of a file that can be read (${Object(error).code}).`);
  }
}
