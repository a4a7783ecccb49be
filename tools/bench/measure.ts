import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const PROGRAM = fileURLToPath(new URL('../../bin/modeshare.js', import.meta.url));
const REPORT_MEMORY = new URL('peak-memory.js', import.meta.url).href;

export interface Options {
  data: string;
  tapB?: string;
  fixest?: string;
  indexnumr?: string;
  duckdb?: string;
  cities?: string[];
  repeats: number;
  dataSets: number;
  kills: number;
  seed: number;
  jobs: number;
  tenfold?: boolean;
}

/** One line of the results. */
export interface Row {
  work: string;
  measured: string;
  target?: string;
  met?: boolean;
}

export interface Measured<Summary> {
  summary: Summary & { solveSeconds: number };
  wallSeconds: number;
  /** Of the command, which holds every service, and of its workers. The NATS server is a process of its own. */
  peakGb: number;
}

export function inScratchFolder<T>(work: (folder: string) => T): T {
  const folder = mkdtempSync(join(tmpdir(), 'modeshare-bench-'));
  try {
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true, maxRetries: 5 });
  }
}

/** Runs the built command, with its store and results in `folder`. */
export function modeshare<Summary>(folder: string, args: string[]): Measured<Summary> {
  const start = performance.now();
  const { status, stderr } = spawnSync(
    process.execPath,
    ['--import', REPORT_MEMORY, PROGRAM, ...args, '--out', 'out'],
    {
      cwd: folder,
      env: { ...process.env, MODESHARE_HOME: join(folder, 'home') },
      encoding: 'utf8',
    },
  );
  const wallSeconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`modeshare ${args.join(' ')} failed:\n${stderr}`);
  return {
    summary: JSON.parse(readFileSync(join(folder, 'out/summary.json'), 'utf8')),
    wallSeconds,
    peakGb: Number(/peak kB (\d+)/.exec(stderr)?.[1]) / 1e6,
  };
}
