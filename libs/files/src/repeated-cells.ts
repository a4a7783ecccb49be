import { bufferOf } from './text.js';

/** About what a cell takes when it is written out. */
const CELL_BYTES = 32;

/** What an OpenDocument sheet's cells come to, since one may say that it fills a million rows and a thousand columns. */
export function expandedBytes(content: Uint8Array): number {
  const xml = bufferOf(content).toString('latin1');
  let [rows, cells] = [1, 0];
  for (const [tag, kind] of xml.matchAll(/<(?:\w+:)?table-(row|cell)(?=[\s/>])[^<>]*>/g)) {
    const times = Number(/-repeated\s*=\s*["']([^"']*)/.exec(tag)?.[1]) || 1;
    if (kind === 'row') rows = times;
    else if (!tag.endsWith('/>')) cells += Math.abs(rows * times);
  }
  return CELL_BYTES * cells;
}
