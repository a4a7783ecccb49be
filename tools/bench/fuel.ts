import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { FuelSummary } from '@modeshare/contracts';
import { percent } from '@modeshare/diagnostics';
import { estimate, marketsOf, reducedForm, settingsOf } from '@modeshare/fuel-price';
import { CORRIDOR_SIZES, fuelFiles } from '@modeshare/synthetic';
import { median } from '@modeshare/numerics';
import { chicagoPrices, GROWING, simulated, trueValues } from '../validation/fuel-market.js';
import { COUNT_WORLDS, countsIn, logitCity } from '../validation/fuel-worlds.js';
import { inScratchFolder, modeshare, type Options, type Row } from './measure.js';
import { Samples } from './samples.js';

const ROLES = ['ridership', 'traffic', 'prices', 'cpi', 'routes', 'fares', 'stayers'];

/** Whole commands: the reduced form of Chicago's transit, then all five models of simulated travellers. */
export async function* fuel({ data, repeats, tenfold }: Options): AsyncIterable<Row> {
  const files = (...names: string[]): string[] => names.map((name) => join(data, 'fuel', `${name}.csv`));
  const chicago = [
    ...['fuel', '--ridership', ...files('cta_rail_station_monthly', 'cta_bus_route_monthly')],
    ...['--prices', ...files('chicago_gasoline_weekly'), '--cpi', ...files('cpi_u_monthly')],
    ...['--price-instruments', ...files('us_gasoline_weekly', 'wti_monthly'), '--series', 'A1'],
    ...['--from', '2001-01', '--to', '2009-08'],
  ];
  const seconds = median(
    Array.from({ length: repeats }, () => inScratchFolder((folder) => modeshare(folder, chicago).wallSeconds)),
  );
  yield { work: 'Chicago: 64 regressions', measured: `${seconds.toFixed(1)} s`, target: '5 s', met: seconds <= 5 };

  const [size, prices] = [CORRIDOR_SIZES.paper, await chicagoPrices(join(data, 'fuel'))];
  const cases = [
    ...['ar', 'seasonal', 'foresight'].map((expectations) => ({ expectations, routes: size.routes })),
    ...(tenfold ? [{ expectations: 'ar', routes: 10 * size.routes }] : []),
  ];
  for (const { expectations, routes } of cases) {
    const { summary, wallSeconds, peakGb } = inScratchFolder((folder) => {
      for (const { name, text } of fuelFiles({ ...size, routes }, 1, prices)) writeFileSync(join(folder, name), text);
      const inputs = ROLES.flatMap((role) => [`--${role}`, `${role}.csv`]);
      return modeshare<FuelSummary>(folder, [
        'fuel',
        ...inputs,
        '--price-instruments',
        'crude.csv',
        '--fuel-tax',
        '0.5',
        '--expectations',
        expectations,
      ]);
    });
    const { cost } = summary.coefficients;
    yield {
      work: `${routes} routes, expectations ${expectations}: five models and a scenario`,
      measured: `${wallSeconds.toFixed(0)} s, ${peakGb.toFixed(1)} GB; α ${cost.estimate.toFixed(3)} (${cost.stdError.toFixed(3)})`,
      ...(routes === size.routes && { target: '30 s', met: wallSeconds <= 30 }),
    };
  }
}

/** Recovery from simulated travellers who meet Chicago's real prices, as transit grows and shocks persist. */
export async function* fuelChoice({ data, dataSets }: Options): AsyncIterable<Row> {
  const [samples, prices] = [new Samples(), await chicagoPrices(join(data, 'fuel'))];
  for (let seed = 1; seed <= dataSets; seed++) {
    const { truth, fit } = await simulated(seed, prices, GROWING);
    const fits = { dynamic: fit({}), static: fit({ model: 'static' }), paper: fit({ method: 'paper' }) };
    for (const [name, value] of Object.entries(trueValues(truth)))
      samples.add(name, value, fits.dynamic.coefficients[name]);
    for (const [model, { elasticities }] of Object.entries(fits))
      (['car', 'transit'] as const).forEach((mode, k) =>
        samples.add(
          `${model}: fuel on ${mode}, long run`,
          truth.longRunElasticities[k],
          elasticities.fuel.longRun[mode],
        ),
      );
  }
  yield* samples.rows();
}

/** Counts alone, in worlds with trends, persistent shocks, slow responses and breaks. Ten times `dataSets` of each. */
export function* fuelWorlds({ dataSets }: Options): Iterable<Row> {
  for (const [name, world] of Object.entries(COUNT_WORLDS)) {
    const [samples, warned] = [new Samples(), new Map<string, number>()];
    for (let seed = 1; seed <= 10 * dataSets; seed++) {
      const { series, distributedLags, notices } = reducedForm(countsIn(world, seed), settingsOf({}, {}));
      samples.add(`${name}: at once`, world.response(0), distributedLags.transit?.shortRun);
      samples.add(`${name}: long run`, world.response(Infinity), distributedLags.transit?.longRun);
      const { fit } = series[0].regressions[1];
      if (fit && !('other' in world) && world.response(0) === world.response(Infinity)) {
        const margin = 2 * fit.clusteredError;
        const clustered = {
          ...fit,
          stdError: fit.clusteredError,
          lower: fit.estimate - margin,
          upper: fit.estimate + margin,
        };
        samples.add(`${name}: OLS with trends`, world.response(0), fit);
        samples.add(`${name}: the same, clustered by month`, world.response(0), clustered);
      }
      for (const { kind } of notices) warned.set(kind, (warned.get(kind) ?? 0) + 1 / (10 * dataSets));
    }
    yield* samples.rows();
    yield {
      work: `${name}: warnings`,
      measured: [...warned].map(([kind, share]) => `${kind} ${percent(share)}`).join(', '),
    };
  }
}

/** The dynamic model with no survey, where travellers have no switching costs. */
export function* fuelLogit({ dataSets }: Options): Iterable<Row> {
  const samples = new Samples();
  for (let seed = 1; seed <= dataSets; seed++) {
    const { data, elasticity } = logitCity(seed);
    const settings = settingsOf({}, { types: 3 });
    const { row } = estimate(marketsOf(data, settings).markets, settings);
    samples.add('Transit, long run', elasticity, 'problem' in row ? undefined : row.elasticities.fuel.longRun.transit);
  }
  yield* samples.rows();
}
