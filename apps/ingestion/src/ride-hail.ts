import type * as rpc from '@modeshare/contracts';
import * as inputs from '@modeshare/ride-hail-inputs';
import { assertInput } from '@modeshare/diagnostics';
import type { RecordAccount, RideRecords, RideZone } from '@modeshare/ride-hail';
import type { Step } from '@modeshare/service';
import { check, read } from './source.js';

const KINDS = ['trips', 'quotes', 'survey'] as const;

export const readRideZones: Step<rpc.ReadRideZonesRequest, rpc.ReadRideZonesResponse> = {
  check,
  async run({ source }, context) {
    return { zones: await context.store.write(await read(source, context, inputs.readRideZones)) };
  },
};

export const readRideRecords: Step<rpc.ReadRideRecordsRequest, rpc.ReadRideRecordsResponse> = {
  check,
  async run({ source, service, origin, renamed, others, ...request }, context) {
    const { store } = context;
    const kind = KINDS.find((one) => one === request.kind);
    assertInput(kind, `The kind must be one of ${KINDS.join(', ')}.`);
    const hints = {
      kind,
      zones: await store.readIfGiven<RideZone[]>(request.zones),
      service: service || undefined,
      origin,
      renamed,
      others: (async function* () {
        for (const week of others) yield await store.read<RideRecords>(week);
      })(),
    };
    const file = await read(source, context, (files, options) => inputs.readRideRecords(files, options, hints));
    const weeks: Record<number, string> = {};
    for (const records of file.weeks) weeks[records.week] = await store.write(records);
    return { account: await store.write(file.account), weeks };
  },
};

export const readRain: Step<rpc.ReadRainRequest, rpc.ReadRainResponse> = {
  check,
  async run(request, context) {
    const accounts = await Promise.all(request.accounts.map((id) => context.store.read<RecordAccount>(id)));
    const days = [...new Set(accounts.flatMap(({ services }) => services.flatMap((service) => service.days)))].sort(
      (a, b) => a - b,
    );
    const { timeZone } = accounts.find((account) => account.timeZone) ?? {};
    const rain = await read(request.source, context, (files, options) =>
      inputs.readRain(files, { ...options, timeZone }, days),
    );
    return { rain: await context.store.write(rain) };
  },
};

export const readTransit: Step<rpc.ReadTransitRequest, rpc.ReadTransitResponse> = {
  check,
  async run(request, context) {
    const zones = (await context.store.readIfGiven<RideZone[]>(request.zones)) ?? [];
    const table = await read(request.source, context, (files, options) => inputs.readTransit(files, options, zones));
    return { table: await context.store.write(table) };
  },
};

const zoneTable = (
  role: Parameters<typeof inputs.readZoneTable>[2],
): Step<rpc.ReadTaxiWaitsRequest, rpc.ReadTaxiWaitsResponse> => ({
  check,
  async run({ source }, context) {
    const table = await read(source, context, (files, options) => inputs.readZoneTable(files, options, role));
    return { table: await context.store.write(table) };
  },
});

export const readTaxiWaits = zoneTable('taxi-wait-minutes');
export const readMarketSize = zoneTable('market-size');
