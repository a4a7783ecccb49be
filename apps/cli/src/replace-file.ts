import { rename } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '@modeshare/diagnostics';

const TRIES = 20;
const PAUSE_MS = 50;

/** Windows will not replace a file that is open: for a moment in a virus scanner, or for hours in a spreadsheet. */
export async function replaceFile(draft: string, path: string): Promise<void> {
  for (let tried = 1; ; tried++) {
    try {
      return await rename(draft, path);
    } catch (cause) {
      const { code } = Object(cause);
      const mayBeOpen = ['EPERM', 'EACCES', 'EBUSY'].includes(code);
      if (!mayBeOpen || tried === TRIES) {
        const remedy = mayBeOpen ? ' If a program has it open, close that.' : '';
        throw new InputError(`${path} cannot be written (${code}).${remedy}`, { cause });
      }
      await sleep(PAUSE_MS);
    }
  }
}
