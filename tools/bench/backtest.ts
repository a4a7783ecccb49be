import { join } from 'node:path';
import type { BacktestCoefficient, BacktestComparison, BacktestSummary } from '@modeshare/contracts';
import { percent } from '@modeshare/diagnostics';
import { median } from '@modeshare/numerics';
import { HISTORY_SIZES } from '@modeshare/synthetic';
import { pastsOf, rejects, shareWhere, type Pasts } from './generated-backtests.js';
import { inScratchFolder, modeshare, type Options, type Row } from './measure.js';

const TORONTO = {
  network: 'arterials.geojson',
  zones: 'zones.geojson',
  od: 'od_work_2016.csv',
  lanes: 'bikeways.geojson',
  observed: 'census_commute.csv',
};
/** Generated cities of each size, and the pasts of each. */
const [CITIES, PASTS] = [{ small: 10, paper: 3 }, 100];
/** Close to the coefficient that the model borrows. */
const EFFECT = 2;
const MOST_FALSE_ALARMS = 0.075;

const written = ({ estimate, stdError, lower, upper }: BacktestCoefficient): string =>
  `${estimate.toFixed(2)} (s.e. ${stdError.toFixed(2)}; ${lower.toFixed(2)} to ${upper.toFixed(2)})`;

/** Toronto from 2006 to 2016, by both models. */
export function* toronto({ data }: Options): Iterable<Row> {
  const files = Object.entries(TORONTO).flatMap(([flag, name]) => [`--${flag}`, join(data, 'cities/toronto', name)]);
  for (const model of ['full', 'paper']) {
    const { summary, wallSeconds } = inScratchFolder((folder) =>
      modeshare<BacktestSummary>(folder, ['backtest', ...files, '--from', '2006', '--to', '2016', '--model', model]),
    );
    const { observed, forecast, lanes, coefficients, errors, finding } = summary;
    yield {
      work: `Toronto, --model ${model}`,
      measured: [
        `observed ${percent(observed.growth)}`,
        `forecast ${percent(forecast.growth)} from ${lanes.forecast.modelledKm.toFixed(0)} km`,
        `coefficient ${written(coefficients.forecast)}`,
        `placebo ${coefficients.placebo ? written(coefficients.placebo) : 'none'}`,
        `error ${errors.forecast.rootMeanSquare.toFixed(1)} against ${errors.proportional.rootMeanSquare.toFixed(1)}`,
        finding,
        `${wallSeconds.toFixed(0)} s`,
      ].join('; '),
    };
  }
}

/** How often the back-test finds what is there, and what is not. */
export async function* generatedBacktests(): AsyncIterable<Row> {
  for (const [size, preset] of [
    ['small', 'full'],
    ['small', 'paper'],
    ['paper', 'full'],
  ] as const) {
    const cities: Pasts[] = [];
    for (let seed = 1; seed <= CITIES[size]; seed++)
      cities.push(await pastsOf({ size: HISTORY_SIZES[size], seed, preset }));
    for (const by of ['zone', 'counter'] as const) {
      const work = `${CITIES[size]} generated cities, ${HISTORY_SIZES[size][`${by}s`]} ${by}s, --model ${preset}`;
      const all = (effect: number, selection = 0): BacktestComparison[] =>
        cities.flatMap((pasts) => pasts(by, { effect, selection }, PASTS));
      const none = all(0);
      const falseAlarms = shareWhere(none, ({ coefficients }) => rejects(coefficients.forecast));
      const ignoringNeighbours = shareWhere(none, ({ byCutoff }) => rejects(byCutoff[0]));
      yield {
        work: `${work}: no effect`,
        measured: `rejects 0 in ${percent(falseAlarms)} (${percent(ignoringNeighbours)} with no cut-off); ${rates(none)}`,
        target: `at most ${percent(MOST_FALSE_ALARMS)}`,
        met: falseAlarms <= MOST_FALSE_ALARMS,
      };
      yield { work: `${work}: a true effect`, measured: rates(all(EFFECT)) };
      yield { work: `${work}: lanes follow growth`, measured: rates(all(0, EFFECT)) };
    }
  }
}

function rates(all: BacktestComparison[]): string {
  return [
    `finds an effect in ${percent(shareWhere(all, ({ finding }) => finding === 'effect'))}`,
    `median coefficient ${median(all.map(({ coefficients }) => coefficients.forecast.estimate)).toFixed(2)}`,
    `placebo rejects 0 in ${percent(shareWhere(all, ({ coefficients }) => rejects(coefficients.placebo)))}`,
  ].join('; ');
}
