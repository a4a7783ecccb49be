import { execFileSync } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { RegressSummary } from '@modeshare/contracts';
import { count } from '@modeshare/diagnostics';
import { buildSync } from 'esbuild';
import { median } from '@modeshare/numerics';
import { runFixest, type Timed } from './fixest.js';
import { inScratchFolder, modeshare, type Options, type Row } from './measure.js';
import {
  CLUSTER,
  FORMULA,
  regressionData,
  writeColumns,
  writeCsv,
  type Design,
  type Estimator,
} from './regression-data.js';

const FIT = fileURLToPath(new URL('regression-fit.ts', import.meta.url));
const LONG_REPEATS = 3;

export function* regression({ fixest, repeats }: Options): Iterable<Row> {
  yield race('linear', 'random', 1_000_000, fixest, repeats);
  yield race('linear', 'random', 5_000_000, fixest, Math.min(repeats, LONG_REPEATS));
  yield race('linear', 'chain', 100_000, fixest, 1);
  yield race('poisson', 'random', 1_000_000, fixest, Math.min(repeats, LONG_REPEATS));
  yield wholeCommand(1_000_000);
}

/** The two take turns, and fixest counts at the better of one thread and all. */
function race(estimator: Estimator, design: Design, rows: number, fixest: string | undefined, repeats: number): Row {
  const threadCounts = [...new Set([1, availableParallelism()])];
  const isPlain = estimator === 'linear' && design === 'random';
  const turns = inScratchFolder((folder) => {
    writeColumns(folder, regressionData(design, rows));
    // Bundled as the product is. The tsx loader detaches a buffer, after which V8 checks every typed array's use.
    const program = join(folder, 'fit.cjs');
    buildSync({ entryPoints: [FIT], outfile: program, bundle: true, platform: 'node' });
    return Array.from({ length: repeats }, (_, turn) => {
      const ours: Timed = JSON.parse(
        execFileSync(process.execPath, [program, folder, estimator], { encoding: 'utf8' }),
      );
      const theirs = fixest ? threadCounts.map((threads) => runFixest(fixest, folder, estimator, threads)) : [];
      // On a chain or a likelihood, fixest's default tolerance stops it short.
      // It is timed at that, and compared at a tighter one.
      const exact = fixest && !isPlain && turn === 0 ? runFixest(fixest, folder, estimator, 1, 1e-9) : theirs[0];
      return { ours, theirs, exact };
    });
  });

  const work = `${estimator === 'linear' ? '2SLS' : 'Poisson'}, 3 ${design === 'chain' ? 'poorly connected ' : ''}effects, clustered, ${count(rows)} rows`;
  const ours = summarise(turns.map((turn) => turn.ours));
  if (!fixest) return { work, measured: ours.text };
  const apart = checkAgreement(work, turns[0].ours, turns[0].exact);
  const [peer] = threadCounts
    .map((_, i) => summarise(turns.map(({ theirs }) => theirs[i])))
    .sort((a, b) => a.seconds - b.seconds);
  const [speed, memory] = [peer.seconds / ours.seconds, ours.peakGb / peer.peakGb];
  return {
    work,
    measured: `${ours.text}; fixest ${peer.text}; ${speed.toFixed(1)}× in ${memory.toFixed(2)} of the memory; ${apart}`,
    ...(isPlain && { target: '2× in half', met: speed >= 2 && memory <= 0.5 }),
  };
}

function summarise(runs: Timed[]): { seconds: number; peakGb: number; text: string } {
  const times = runs.map(({ seconds }) => seconds);
  const [seconds, peakGb] = [median(times), median(runs.map(({ peakGb }) => peakGb))];
  const cpu = median(runs.map(({ cpuSeconds }) => cpuSeconds));
  const range = `${Math.min(...times).toFixed(2)}–${Math.max(...times).toFixed(2)}`;
  return {
    seconds,
    peakGb,
    text: `${seconds.toFixed(2)} s (${range}; processor ${cpu.toFixed(2)} s), ${peakGb.toFixed(2)} GB`,
  };
}

function checkAgreement(work: string, ours: Timed, theirs: Timed): string {
  const gap = (key: 'estimates' | 'stdErrors'): number =>
    Math.max(...theirs[key].map((value, j) => Math.abs(ours[key][j] / value - 1)));
  const text = `estimates agree to ${gap('estimates').toExponential(0)}, errors to ${gap('stdErrors').toExponential(0)}`;
  if (gap('estimates') < 1e-6 && gap('stdErrors') < 1e-5) return text;
  throw new Error(`${work}: the ${text}, which is not enough.`);
}

function wholeCommand(rows: number): Row {
  const { summary, wallSeconds, peakGb } = inScratchFolder((folder) => {
    writeCsv(join(folder, 'data.csv'), regressionData('random', rows));
    return modeshare<RegressSummary>(folder, ['regress', 'data.csv', '--formula', FORMULA, '--cluster', CLUSTER]);
  });
  return {
    work: `regress, the whole command, on a CSV of ${count(rows)} rows`,
    measured: `${wallSeconds.toFixed(1)} s, of which ${summary.solveSeconds.toFixed(2)} s fitting; ${peakGb.toFixed(2)} GB`,
  };
}
