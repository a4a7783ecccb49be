import assert from 'node:assert/strict';
import type { RideDemand, RideWelfare } from '@modeshare/contracts';
import type { Notice } from '@modeshare/diagnostics';
import { estimatesOf } from '@modeshare/econometrics';
import type { InputFile } from '@modeshare/files';
import type { RideRecords } from '@modeshare/ride-hail';
import { readFees, readRain, readRideRecords, readRideZones, readZoneTable } from '@modeshare/ride-hail-inputs';
import { rideHailFiles, type MarketSize, type RideTruth, type RideWorld } from '@modeshare/synthetic';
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

/** Four days with six districts, in which a service has about one trip in each market. */
export const THIN: MarketSize = {
  ...THICK,
  districtsAcross: 2,
  districtsDown: 3,
  firstDay: 3,
  days: 4,
  travellers: 900,
};

/** A charge on trips to or from two zones by day, which are in different districts and fill neither; and the same as its riders meet it. */
export const CORDON = {
  fees: 'fee,zones,applies,hours,services\n4,6;7,either,6-20,apps\n1.5,6;7,end,6-20,taxis',
  charge({ origin, destination, service, hour }): number {
    const [starts, ends] = [origin, destination].map((zone) => zone === 5 || zone === 6);
    if (hour % 24 < 6 || hour % 24 >= 20) return 0;
    return service > 0 ? 4 * Number(starts || ends) : 1.5 * Number(ends);
  },
} satisfies RideWorld & { fees: string };

type Given = Partial<Parameters<typeof model.welfareOf>[2]> & { tastes?: model.Tastes };

export interface Recovery {
  truth: RideTruth;
  markets: model.Markets;
  demand: RideDemand;
  /** Of estimating it. */
  remarks: Notice[];
  /** By default its scenario is the table of fees, or else 1 on each app trip, and the tastes are the estimates. */
  welfare(given?: Given): RideWelfare & { notices: Notice[] };
}

/** Simulates a city's riders, and estimates from their files as a study does. Without quotes, it has only the trips. */
export async function recover(
  seed: number,
  size = THICK,
  { useQuotes = true, fees: table, ...world }: RideWorld & { useQuotes?: boolean; fees?: string } = {},
): Promise<Recovery> {
  const files = new Map<string, InputFile[]>();
  for (const file of rideHailFiles(size, seed, world))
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
  const choices = {
    reference: '',
    luxury: [],
    large: [],
    blocks: { Rush: 'Mon-Fri 7-10, Mon-Fri 16-20' },
    assumptions: {},
  };
  const rows = table ? (await readFees([{ name: 'fees.csv', bytes: Buffer.from(table) }], {})).value : undefined;
  const { layout, definition, competitors, fees } = model.designStudy(accounts, { zones, fees: rows }, choices);
  assert(competitors);
  const whole = (some: RideRecords[], week?: number): model.WeightedRecords[] =>
    some.filter((records) => week === undefined || records.week === week).map((records) => ({ records, weight: 1 }));
  const weeks = [...new Set(pieces.trips.map(({ week }) => week))].sort((a, b) => a - b);
  const panels = weeks.map((week) =>
    model.buildPanel(week, { trips: whole(pieces.trips, week), quotes: whole(pieces.quotes, week) }, layout),
  );
  const markets: model.Markets = {
    definition,
    competitors,
    panels,
    allocation: pieces.survey.length > 0 ? model.allocate(whole(pieces.survey), definition, panels) : undefined,
    rain: (await readRain(named('weather.csv'), {}, accounts[0].services[0].days)).value,
  };
  const assumptions = model.assumptionsOf({});
  const { demand, tastes, notices: remarks } = model.estimateDemand(markets, assumptions);
  assert(demand);
  const marketSize = (await readZoneTable(named('market-sizes.csv'), {}, 'market-size')).value;
  return {
    truth: JSON.parse(Buffer.from(named('truth.json')[0].bytes).toString()),
    markets,
    demand,
    remarks,
    welfare({ tastes: used = tastes, ...given } = {}) {
      assert(used);
      const scenario = { fee: fees ? 0 : 1, taxiFee: 0, surgeCap: 0, extraWait: 0 };
      const { figures, notices } = model.welfareOf(markets, used, {
        marketSize,
        assumptions,
        scenario,
        fees,
        seed,
        ...given,
      });
      assert(figures);
      return { ...figures, notices };
    },
  };
}

/** The simulator's own tastes, as estimates with no error. */
export function trueTastes({ tastes: { price, wait } }: RideTruth): model.Tastes {
  return { pooled: estimatesOf(['price', 'wait'], [price, wait], Matrix.zeros(2, 2), Infinity) };
}
