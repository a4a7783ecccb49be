import type { FileSummary, RecordKind, RideRecords, RideZone } from '@modeshare/ride-hail';
import * as inputs from '@modeshare/ride-hail-inputs';
import type { Artifact } from '@modeshare/service';
import { fileStep, readerStep } from './source.js';

interface InZones {
  zones?: Artifact<RideZone[]>;
}

interface RecordsRequest extends InZones {
  kind: RecordKind;
  /** Of all its rows; without it, its columns say. */
  service?: string;
  /** The zone of rows that name none. */
  origin?: string;
  /** From a base number, a licence, a company or a service, to its name. */
  renamed: Record<string, string>;
  /** Weeks of other files. Rows that they have too are left out. */
  others: Artifact<RideRecords>[];
}

export const readRideRecords = fileStep(async (files, options, request: RecordsRequest, { store }) => {
  const others = (async function* () {
    for (const week of request.others) yield await store.read(week);
  })();
  const hints = { ...request, zones: await store.read(request.zones), others };
  const { value, notices } = await inputs.readRideRecords(files, options, hints);
  const weeks: Record<number, Artifact<RideRecords>> = {};
  for (const records of value.weeks) weeks[records.week] = await store.write(records);
  return { value: { account: await store.write(value.account), weeks }, notices };
});

/** The accounts give the days and the clock. */
export const readRain = readerStep(async (files, options, request: { accounts: Artifact<FileSummary>[] }, store) => {
  const accounts = await store.readAll(request.accounts);
  const days = new Set(accounts.flatMap(({ services }) => services.flatMap((service) => service.days)));
  const { timeZone } = accounts.find((account) => account.timeZone) ?? {};
  return inputs.readRain(
    files,
    { ...options, timeZone },
    [...days].sort((a, b) => a - b),
  );
});

export const readTransit = readerStep(async (files, options, { zones }: InZones, store) =>
  inputs.readTransit(files, options, (await store.read(zones)) ?? []),
);

export const readRideZones = readerStep(inputs.readRideZones);
export const readTaxiWaits = readerStep((files, options) => inputs.readZoneTable(files, options, 'taxi-wait-minutes'));
export const readMarketSizes = readerStep((files, options) => inputs.readZoneTable(files, options, 'market-size'));
export const readFees = readerStep(inputs.readFees);
