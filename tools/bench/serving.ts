import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { inflateRawSync } from 'node:zlib';
import { unpackReport, type PlanReport, type Report } from '@modeshare/contracts';
import { PROGRAM, type Row } from './measure.js';

const DATA_START = '<script id="report" type="application/json">';

/** Measures while `serve` runs on the store of a scratch folder. `link` is the address that it prints. */
export async function* whileServing(work: (folder: string, link: URL) => AsyncIterable<Row>): AsyncIterable<Row> {
  const folder = mkdtempSync(join(tmpdir(), 'modeshare-bench-'));
  const server = spawn(process.execPath, [PROGRAM, 'serve', '--port', '0'], {
    env: { ...process.env, MODESHARE_HOME: join(folder, 'home') },
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const ended = once(server, 'close');
  try {
    const [line] = await once(createInterface(server.stdout), 'line');
    yield* work(folder, new URL(line.split(' ')[1]));
  } finally {
    server.kill();
    await ended;
    rmSync(folder, { recursive: true, maxRetries: 5 });
  }
}

/** The page of a plan's report: what comes before its data, that data unpacked, and what comes after. */
export function partsOfPage(path: string): [head: string, report: Report & { body: PlanReport }, tail: string] {
  const page = readFileSync(path, 'utf8');
  const [from, to] = [page.lastIndexOf(DATA_START) + DATA_START.length, page.lastIndexOf('</script>')];
  const inflate = (base64: string): string => String(inflateRawSync(Buffer.from(base64, 'base64')));
  const { body, ...report } = unpackReport(JSON.parse(page.slice(from, to)), inflate);
  if (body.kind !== 'plan') throw new Error(`${path} is not the report of a plan.`);
  return [page.slice(0, from), { ...report, body }, page.slice(to)];
}
