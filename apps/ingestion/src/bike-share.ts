import type { StatusHistory } from '@modeshare/bike-share';
import type { ReadOptions } from '@modeshare/files';
import { checkRoles } from '@modeshare/inspect';
import { step, type Artifact } from '@modeshare/service';
import type { Source } from '@modeshare/studies';
import { filesOf, readerStep, reported } from './source.js';
import * as inputs from '@modeshare/bike-share-inputs';

type HistorySources = Partial<Record<'status' | 'stations' | 'trips', Source>>;

interface OfHistory {
  history: Artifact<StatusHistory>;
}

const optionsOf = ({ status, trips }: HistorySources): ReadOptions => (status ?? trips)?.options ?? {};

export const readHistory = {
  ...step(async (sources: HistorySources, context) => {
    const { store } = context;
    const files = {
      status: await filesOf(sources.status, store),
      stations: await filesOf(sources.stations, store),
      trips: await filesOf(sources.trips, store),
    };
    const value = await reported(optionsOf(sources), context, (options) => inputs.readHistory(files, options));
    return { history: await store.write(value.history), trips: value.trips && (await store.write(value.trips)) };
  }),
  check: (sources: HistorySources): void => checkRoles(optionsOf(sources)),
};

export const readWeather = readerStep(async (files, options, { history }: OfHistory, store) =>
  inputs.readWeather(files, options, await store.read(history)),
);

export const readStationChanges = readerStep(async (files, options, { history }: OfHistory, store) =>
  inputs.readStationChanges(files, options, (await store.read(history)).stations),
);

export const readPlaces = readerStep(inputs.readPlaces);
export const readResidents = readerStep(inputs.readResidents);
export const readDistricts = readerStep(inputs.readDistricts);
