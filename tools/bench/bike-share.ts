import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { BikeShareSummary } from '@modeshare/contracts';
import { count, percent } from '@modeshare/diagnostics';
import { mean, sum } from '@modeshare/numerics';
import type { GeneratedSystem } from '@modeshare/synthetic';
import {
  CROWDED,
  ESTIMATORS,
  recover,
  simulate,
  SLOPES,
  SPREAD,
  type Recovered,
} from '../validation/station-choice.js';
import { STOCK_OUT_WORLDS, trial } from '../validation/stock-outs.js';
import { inScratchFolder, modeshare, type Options, type Row } from './measure.js';

const DATA_SETS = 100;
const SEEDS = 10;

export function* bikeShare({ data }: Options): Iterable<Row> {
  const dublin = join(data, 'bikeshare/dublin-2017-02');
  const named = (prefix: string): string[] =>
    readdirSync(dublin)
      .filter((name) => name.startsWith(prefix))
      .map((name) => join(dublin, name));
  const { wallSeconds, peakGb } = inScratchFolder((folder) =>
    modeshare(folder, [
      'bikeshare',
      '--status',
      ...named('bikes'),
      '--stations',
      ...named('station'),
      '--weather',
      ...named('weather'),
    ]),
  );
  yield {
    work: 'Dublin',
    measured: `${wallSeconds.toFixed(0)} s, ${peakGb.toFixed(1)} GB`,
    target: '60 s',
    met: wallSeconds <= 60,
  };
  for (const size of ['small', 'paper']) yield* inScratchFolder((folder) => demo(folder, size));
  yield* livedWorlds();
}

/** Lost trips, full docks and moves, against systems whose every bike is followed. */
export function* livedWorlds(seeds = SEEDS): Iterable<Row> {
  let covered = 0;
  for (const [w, [name, world]] of Object.entries(STOCK_OUT_WORLDS).entries()) {
    // Worlds of one seed would share their riders' luck.
    const trials = Array.from({ length: seeds }, (_, k) => trial(world, 100 * w + k + 1));
    const ratio = (pairs: [number, number][]): string =>
      percent(sum(pairs.map(([found]) => found)) / sum(pairs.map(([, truth]) => truth)));
    const covers = trials.filter(({ lost, truth }) => lost.lower <= truth.lost && truth.lost <= lost.upper).length;
    covered += covers;
    const figures = [
      `lost ${ratio(trials.map(({ lost, truth }) => [lost.estimate, truth.lost]))} of the truth, covered ${covers} of ${seeds}`,
      `nesting ${mean(trials.map(({ nesting }) => nesting)).toFixed(2)}`,
      `returns turned away ${ratio(trials.map(({ docks, truth }) => [docks?.returnsADay ?? 0, truth.returnsTurnedAway]))}`,
      `moves won ${ratio(trials.map(({ moves }) => [moves.won, moves.said]))} of what was said`,
      `warned of nesting in ${trials.filter(({ warnings }) => warnings.join().includes('nesting')).length}`,
    ];
    yield { work: name, measured: figures.join('; ') };
  }
  const coverage = covered / seeds / Object.keys(STOCK_OUT_WORLDS).length;
  yield {
    work: 'Intervals of lost trips, in all those worlds',
    measured: percent(coverage),
    target: '90% to 98%',
    met: coverage >= 0.9 && coverage <= 0.98,
  };
}

function demo(folder: string, size: string): Row[] {
  const { summary, wallSeconds, peakGb } = modeshare<BikeShareSummary>(folder, ['demo', 'bikeshare', '--size', size]);
  const truth: GeneratedSystem['truth'] = JSON.parse(readFileSync(join(folder, 'out/inputs/truth.json'), 'utf8'));
  const { history, sample, effects } = summary;
  const time = {
    work: `demo bikeshare --size ${size}: ${history.stations} stations, ${count(history.snapshots)} snapshots, ${count(sample.gridPoints)} points, ${count(sample.observations)} observations`,
    measured: `${wallSeconds.toFixed(0)} s, ${peakGb.toFixed(1)} GB`,
  };
  if (size !== 'paper') return [time];
  return [
    { ...time, target: '60 s, 4 GB', met: wallSeconds <= 60 && peakGb <= 4 },
    ...Object.entries(truth.coefficients).map(([name, value]) => {
      const { estimate, stdError, lower, upper, source } = summary.coefficients[name];
      const measured = `${estimate.toFixed(3)} (${stdError.toFixed(3)}), ${source}`;
      return {
        work: name,
        measured,
        target: `${value} in its interval`,
        met: source === 'estimated' && lower <= value && value <= upper,
      };
    }),
    { work: 'Trips a day', measured: `${count(history.tripsADay)}, of ${count(truth.tripsADay)}` },
    { work: 'Lost a day', measured: `${count(effects.lostADay.estimate)}, of ${count(truth.lostADay)}` },
  ];
}

/** The simulation of Kabra et al. (2020), §C.5, and variations that show where its bias comes from. */
export function* stationChoice(): Iterable<Row> {
  const cases = [
    ['users consider all', SPREAD, ESTIMATORS, false],
    ['users consider four', { ...SPREAD, considered: 4 }, ESTIMATORS.slice(1, 3), false],
    ['users consider four, intercept estimated', { ...SPREAD, considered: 4 }, ESTIMATORS.slice(2, 3), true],
    ['crowded stations', CROWDED, ESTIMATORS.slice(2), false],
  ] as const;
  for (const [name, design, estimators, intercept] of cases) {
    const fits = Array.from({ length: DATA_SETS }, (_, k) => {
      const dataSet = simulate(k + 1, design);
      return estimators.map((estimator) => recover(dataSet, estimator, intercept));
    });
    for (const [e, estimator] of estimators.entries())
      yield rowOf(
        `${estimator}, ${name}`,
        fits.map((ofSet) => ofSet[e]),
      );
  }
}

function rowOf(work: string, fits: Recovered[]): Row {
  const meanOf = (valueOf: (fit: Recovered) => number): number => sum(fits.map(valueOf)) / fits.length;
  const slopes = SLOPES.map((_, k) => {
    const mean = meanOf(({ estimates }) => estimates[k]);
    const spread = Math.sqrt(meanOf(({ estimates }) => (estimates[k] - mean) ** 2));
    return `${mean.toFixed(2)} ± ${spread.toFixed(2)}, covered ${percent(meanOf(({ covers }) => Number(covers[k])))}`;
  });
  const seconds = meanOf((fit) => fit.seconds);
  const converged = percent(meanOf((fit) => Number(fit.converged)));
  return {
    work,
    measured: `${slopes.join('; ')}; ${converged} converged; ${seconds.toFixed(1)} s`,
    target: '5 s',
    met: seconds <= 5,
  };
}
