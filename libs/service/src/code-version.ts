import { readFile } from 'node:fs/promises';
import { sha256 } from '@modeshare/bus';

/** The hash of a service's bundle, so that no change to its code can meet a result of the old code. */
export async function codeVersionOf(bundleUrl: string): Promise<string> {
  return sha256(await readFile(new URL(bundleUrl))).slice(0, 16);
}
