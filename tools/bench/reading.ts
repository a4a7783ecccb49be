import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Summary } from '@modeshare/contracts';
import { count } from '@modeshare/diagnostics';
import { median, seededRandom } from '@modeshare/numerics';
import { inScratchFolder, modeshare, type Options, type Row } from './measure.js';

const MODES = ['car', 'bus', 'bicycle', 'walk'];
const USUAL_ROWS = 1_000_000;
const BLOCK_ROWS = 100_000;

/** A whole program, as ours is: it starts, reads every column with its type, and gives each one's range. */
const DUCKDB = `
const { DuckDBInstance } = require('@duckdb/node-api');
DuckDBInstance.create().then(async (database) => {
  const connection = await database.connect();
  await connection.run("create table t as from read_csv('" + process.argv[1] + "')");
  const result = await connection.runAndReadAll('select count(*), min(columns(*)), max(columns(*)) from t');
  console.log(String(result.getRows()[0][0]));
});`;

/** Ten columns: an id, a date, two of text, a count and five measures. */
function writeTable(path: string, rows: number): void {
  const uniform = seededRandom(1);
  const whole = (below: number): number => Math.floor(below * uniform());
  writeFileSync(path, 'id,date,zone,kind,x1,x2,x3,x4,x5,n\n');
  for (let first = 0; first < rows; first += BLOCK_ROWS) {
    const lines = Array.from({ length: BLOCK_ROWS }, (_, k) => {
      const date = new Date(Date.UTC(2021, 0, 1 + whole(1000))).toISOString().slice(0, 10);
      const measures = [6, 4, 5, 2, 6].map((digits) => (100 * uniform()).toFixed(digits));
      return `${first + k},${date},Z${whole(2000)},${MODES[whole(4)]},${measures.join()},${whole(500)}\n`;
    });
    appendFileSync(path, lines.join(''));
  }
}

function duckdbSeconds(folder: string, path: string, rows: number): number {
  const start = performance.now();
  const printed = execFileSync(process.execPath, ['-e', DUCKDB, path], { cwd: folder, encoding: 'utf8' });
  if (Number(printed) !== rows) throw new Error(`DuckDB read ${printed} rows.`);
  return (performance.now() - start) / 1000;
}

/** The two take turns. Each of our runs has an empty store, so that it starts its services and reads the file anew. */
function race(rows: number, duckdb: string | undefined, repeats: number): Row[] {
  return inScratchFolder((folder) => {
    const path = join(folder, 'table.csv');
    writeTable(path, rows);
    const turns = Array.from({ length: repeats }, (_, turn) => {
      const own = join(folder, String(turn));
      mkdirSync(own);
      const ours = modeshare<Summary & { rows: number }>(own, ['inspect', path]);
      if (ours.summary.rows !== rows) throw new Error(`inspect read ${ours.summary.rows} rows.`);
      rmSync(own, { recursive: true, maxRetries: 5 });
      return { ...ours, peer: duckdb ? duckdbSeconds(duckdb, path, rows) : NaN };
    });
    const peer = median(turns.map((turn) => turn.peer));
    const timed = (seconds: number): string =>
      `${seconds.toFixed(1)} s${duckdb ? `; DuckDB ${peer.toFixed(1)} s: ${(seconds / peer).toFixed(1)}× its time` : ''}`;
    const step = median(turns.map(({ summary }) => summary.run.jobs[0].seconds));
    const peakGb = Math.max(...turns.map((turn) => turn.peakGb));
    return [
      {
        work: `Reading a CSV of ${count(rows)} rows (${count(statSync(path).size / 1e6)} MB), as the step of inspect`,
        measured: timed(step),
        ...(duckdb && rows === USUAL_ROWS && { target: '2×', met: step <= 2 * peer }),
      },
      {
        work: 'The whole command, which also starts its services and stores the file',
        measured: `${timed(median(turns.map((turn) => turn.wallSeconds)))}; ${peakGb.toFixed(2)} GB`,
        target: '2 GB',
        met: peakGb <= 2,
      },
    ];
  });
}

export function* reading({ duckdb, repeats, tenfold }: Options): Iterable<Row> {
  yield* race(USUAL_ROWS, duckdb, repeats);
  if (tenfold) yield* race(10 * USUAL_ROWS, duckdb, Math.min(repeats, 3));
}
