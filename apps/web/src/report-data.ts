import type { Report } from '@modeshare/contracts';
import { unpackReport } from '@modeshare/figures';
import { inflateSync, strFromU8, strToU8 } from 'fflate';

/** From the text of a page's `report` element, which is `null` until a run's data is put there. */
export function reportIn(json: string): Report | undefined {
  const embedded = JSON.parse(json);
  return embedded ? unpackReport(embedded, inflate) : undefined;
}

function inflate(base64: string): string {
  return strFromU8(inflateSync(strToU8(atob(base64), true)));
}
