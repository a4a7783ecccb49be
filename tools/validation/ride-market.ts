import assert from 'node:assert/strict';
import type { RideDemand, RideWelfare } from '@modeshare/contracts';
import { estimatesOf } from '@modeshare/econometrics';
import type { InputFile } from '@modeshare/files';
import type { RideRecords } from '@modeshare/ride-hail';
import { readRain, readRideRecords, readRideZones, readZoneTable } from '@modeshare/ride-hail-inputs';
import { rideHailFiles, type MarketSize, type RideTruth } from '@modeshare/synthetic';
import * as model from '@modeshare/ride-hail';
import { Matrix } from 'ml-matrix';

/** A weekend, so that every rider has the same tastes, in which each service has tens of trips in each market. */
export const THICK: MarketSize = {
  zones: 13,
  across: 4,
  districtsAcross: 1,
  districtsDown: 1,
  areas: 1,
  firstDay: 5,
  days: 2,
  travellers: 8000,
  reachKm: 12,
  taxiLiking: 0,
  pickUpsOnly: false,
};

export interface Recovery {
  truth: RideTruth;
  markets: model.Markets;
  demand: RideDemand;
  /** With a fee of 1 on each app trip as its scenario. By default the tastes are the estimates. */
  welfare(tastes?: model.Tastes): RideWelfare;
}

/** Simulates a city's riders, and estimates from their files as a study does. Without quotes, it has only the trips. */
export async function recover(seed: number, size = THICK, { useQuotes = true } = {}): Promise<Recovery> {
  const files = new Map<string, InputFile[]>();
  for (const file of rideHailFiles(size, seed))
    files.set(file.name, [{ name: file.name, bytes: 'text' in file ? Buffer.from(file.text) : file.bytes }]);
  const named = (name: string): InputFile[] => files.get(name) ?? [];
  const zones = (await readRideZones(named('zones.geojson'), {})).value;

  const accounts: model.SampledFileSummary[] = [];
  const pieces = {
    trips: new Array<RideRecords>(),
    quotes: new Array<RideRecords>(),
    survey: new Array<RideRecords>(),
  };
  for (const kind of useQuotes ? (['trips', 'quotes', 'survey'] as const) : (['trips'] as const)) {
    for (const name of [...files.keys()].filter((one) => one.startsWith(kind))) {
      const { account, weeks } = (await readRideRecords(named(name), {}, { kind, zones })).value;
      accounts.push({ ...account, sampleRate: 1 });
      pieces[kind].push(...weeks);
    }
  }
  const choices = { reference: '', luxury: [], large: [], blocks: { 'All hours': '0-24' }, assumptions: {} };
  const { layout, definition, competitors } = model.designStudy(accounts, { zones }, choices);
  assert(competitors);
  const whole = (some: RideRecords[], week?: number): model.WeightedRecords[] =>
    some.filter((records) => week === undefined || records.week === week).map((records) => ({ records, weight: 1 }));
  const weeks = [...new Set(pieces.trips.map(({ week }) => week))].sort((a, b) => a - b);
  const markets: model.Markets = {
    definition,
    competitors,
    panels: weeks.map((week) =>
      model.buildPanel(week, { trips: whole(pieces.trips, week), quotes: whole(pieces.quotes, week) }, layout),
    ),
    allocation: pieces.survey.length > 0 ? model.allocate(whole(pieces.survey), definition) : undefined,
    rain: (await readRain(named('weather.csv'), {}, accounts[0].services[0].days)).value,
  };
  const assumptions = model.assumptionsOf({});
  const { demand, tastes } = model.estimateDemand(markets, assumptions);
  assert(demand);
  const marketSize = (await readZoneTable(named('market-sizes.csv'), {}, 'market-size')).value;
  return {
    truth: JSON.parse(Buffer.from(named('truth.json')[0].bytes).toString()),
    markets,
    demand,
    welfare(used = tastes) {
      assert(used);
      const scenario = { fee: 1, taxiFee: 0, surgeCap: 0, extraWait: 0 };
      const { figures } = model.welfareOf(markets, used, { marketSize, assumptions, scenario, seed });
      assert(figures);
      return figures;
    },
  };
}

/** The simulator's own tastes, as estimates with no error. */
export function trueTastes({ tastes: { price, wait } }: RideTruth): model.Tastes {
  return { pooled: estimatesOf(['price', 'wait'], [price, wait], Matrix.zeros(2, 2), Infinity) };
}
