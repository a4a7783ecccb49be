import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { FuelSummary } from '@modeshare/contracts';
import { CORRIDOR_SIZES, fuelFiles } from '@modeshare/synthetic';
import { median } from '@modeshare/numerics';
import { chicagoPrices, simulated, trueValues } from '../validation/fuel-market.js';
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
    const { estimate, stdError } = summary.coefficients['cost'];
    yield {
      work: `${routes} routes, expectations ${expectations}: five models and a scenario`,
      measured: `${wallSeconds.toFixed(0)} s, ${peakGb.toFixed(1)} GB; α ${estimate.toFixed(3)} (${stdError.toFixed(3)})`,
      ...(routes === size.routes && { target: '120 s', met: wallSeconds <= 120 }),
    };
  }
}

/** Recovery from simulated travellers who meet Chicago's real prices. */
export async function* fuelChoice({ data, dataSets }: Options): AsyncIterable<Row> {
  const [samples, prices] = [new Samples(), await chicagoPrices(join(data, 'fuel'))];
  for (let seed = 1; seed <= dataSets; seed++) {
    const { truth, fit } = await simulated(seed, prices);
    const fits = { dynamic: fit({}), static: fit({ model: 'static' }) };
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
