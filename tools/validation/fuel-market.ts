import assert from 'node:assert/strict';
import type { FuelModelRow } from '@modeshare/contracts';
import type { InputFile } from '@modeshare/files';
import { readFuelRoutes, readSeries, readStayers, readUse } from '@modeshare/fuel-inputs';
import { estimate, marketsOf, settingsOf } from '@modeshare/fuel-price';
import { CORRIDOR_SIZES, fuelFiles, type Corridors, type FuelTruth } from '@modeshare/synthetic';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

export type Fitted = Exclude<FuelModelRow, { problem: string }>;

export const GROWING: Corridors = { ...CORRIDOR_SIZES.paper, transitGrowth: 0.02, persistence: 0.75 };

/** Chicago's real price of gasoline, for the paper's years 2003 to 2009, in the money of the last month. */
export async function chicagoPrices(folder: string): Promise<number[]> {
  const [prices, cpi] = await Promise.all(
    ['chicago_gasoline_weekly.csv', 'cpi_u_monthly.csv'].map(async (name) => {
      const { months, values } = (await readSeries([{ name, bytes: readFileSync(join(folder, name)) }], {})).value;
      return values.slice(months.indexOf(12 * 2003), months.indexOf(12 * 2010));
    }),
  );
  return prices.map((price, t) => (price * cpi[cpi.length - 1]) / cpi[t]);
}

/** Simulates travellers, and gives a way to estimate from their files as a study does. */
export async function simulated(
  seed: number,
  realPrices?: number[],
  size: Corridors = CORRIDOR_SIZES.paper,
): Promise<{ truth: FuelTruth; fit(choices: Parameters<typeof settingsOf>[0], hasStayers?: boolean): Fitted }> {
  const texts = new Map(fuelFiles(size, seed, realPrices).map(({ name, text }) => [name, text]));
  const file = (name: string): InputFile[] => [{ name, bytes: Buffer.from(texts.get(`${name}.csv`) ?? '') }];
  const [ridership, traffic] = await Promise.all(
    ['ridership', 'traffic'].map(async (name) => (await readUse(file(name), {})).value),
  );
  const [prices, cpi, fares, crude] = await Promise.all(
    ['prices', 'cpi', 'fares', 'crude'].map(async (name) => (await readSeries(file(name), {})).value),
  );
  const data = {
    ridership,
    traffic,
    prices,
    cpi,
    fares,
    instruments: [crude],
    routes: (await readFuelRoutes(file('routes'), {})).value,
  };
  const stayers = (await readStayers(file('stayers'), {})).value;
  return {
    truth: JSON.parse(texts.get('truth.json') ?? ''),
    fit(choices, hasStayers = true) {
      const settings = settingsOf(choices, {});
      const { row } = estimate(
        marketsOf({ ...data, stayers: hasStayers ? stayers : undefined }, settings).markets,
        settings,
      );
      assert(!('problem' in row), JSON.stringify(row));
      return row;
    },
  };
}

/** Those that are estimated, by the names of their coefficients. */
export function trueValues({ tastes: { discount, ...estimated } }: FuelTruth): Record<string, number> {
  return estimated;
}
