import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { median, seededRandom, sum } from '@modeshare/numerics';
import {
  covers,
  drawCounts,
  drawTruth,
  errorsOf,
  exactFit,
  NOISES,
  paperFit,
  type Errors,
} from '../validation/recovery.js';
import { type Row } from './measure.js';

/** The paper's method takes some thirty times as long, so it runs on the first few of the same draws. */
const SIZES = [
  { size: 500, draws: 200, compared: 20 },
  { size: 1000, draws: 100, compared: 10 },
  { size: 5000, draws: 30, compared: 3 },
];

const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

/** The experiment of Liu, Siddiq and Zhang 2024, §EC.6. */
export function* recovery(): Iterable<Row> {
  for (const { size, draws, compared } of SIZES) {
    const results = NOISES.map(() => ({
      covered: new Array<boolean>(),
      exact: new Array<Errors>(),
      paper: new Array<Errors>(),
    }));
    for (let seed = 1; seed <= draws; seed++) {
      const random = seededRandom(seed);
      const truth = drawTruth(size, random);
      NOISES.forEach((noise, n) => {
        const counted = drawCounts(truth.flow, noise, random);
        const fit = exactFit(truth, counted);
        results[n].covered.push(...covers(fit, truth.theta));
        if (seed > compared) return;
        results[n].exact.push(errorsOf(truth, fit, seed));
        results[n].paper.push(errorsOf(truth, paperFit(truth, counted), seed));
      });
    }
    for (const [n, { covered, exact, paper }] of results.entries()) {
      const means = (['theta', 'minutes', 'beta'] as const).map((key) => ({
        key,
        ours: sum(exact.map((errors) => errors[key])) / compared,
        theirs: sum(paper.map((errors) => errors[key])) / compared,
      }));
      const medians = [exact, paper].map((all) => percent(median(all.map(({ theta }) => theta)))).join(' / ');
      const coverage = sum(covered.map(Number)) / covered.length;
      const errors = means.map(({ key, ours, theirs }) => `${key} ${percent(ours)} / ${percent(theirs)}`).join('; ');
      yield {
        work: `${size} generated segments, ${NOISES[n]}`,
        measured: `default / paper's method on ${compared} draws: ${errors}; median theta ${medians}; coverage on ${draws}: ${percent(coverage)}`,
        target: 'no less accurate; 92% to 98%',
        met: means.every(({ ours, theirs }) => ours <= theirs) && Math.abs(coverage - 0.95) <= 0.03,
      };
    }
  }
}

export function* calibration(): Iterable<Row> {
  const script = fileURLToPath(new URL('congestion-at-scale.ts', import.meta.url));
  for (const [destinations, limit] of Object.entries({ known: 180, imputed: 600 })) {
    const output = execFileSync(process.execPath, [...process.execArgv, script, destinations], { encoding: 'utf8' });
    const { seconds, peakGb, segments, routes, converged, timeError, standardErrorsOff, misplaced } =
      JSON.parse(output);
    yield {
      work: `θ on ${segments} generated segments and ${routes} routes, with ${destinations} destinations`,
      measured:
        `${seconds.toFixed(0)} s, ${peakGb.toFixed(1)} GB; times off by ${percent(timeError)}; θ by ` +
        `${standardErrorsOff.map((z: number | null) => z?.toFixed(1)).join(', ')} standard errors; ` +
        `drivers misplaced ${misplaced.map(percent).join(' → ')}`,
      target: `${limit} s, 4 GB`,
      met: converged && seconds <= limit && peakGb <= 4,
    };
  }
}
