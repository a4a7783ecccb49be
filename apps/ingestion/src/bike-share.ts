import type * as rpc from '@modeshare/contracts';
import * as inputs from '@modeshare/bike-share-inputs';
import * as inspection from '@modeshare/inspect';
import type { StatusHistory } from '@modeshare/bike-share';
import { assertInput } from '@modeshare/diagnostics';
import type { Step } from '@modeshare/service';
import { check, filesOf, read } from './source.js';

function checkWithHistory(request: { source?: rpc.Source; history: string }): void {
  check(request);
  assertInput(request.history, 'There is no history to read the file for.');
}

export const readHistory: Step<rpc.ReadHistoryRequest, rpc.ReadHistoryResponse> = {
  check({ status, stations, trips }) {
    assertInput(status?.files.length || trips?.files.length, "Give the stations' status, or trips.");
    for (const source of [status, stations, trips]) inspection.checkRoles(source?.options ?? {});
  },
  async run({ status, stations, trips }, context) {
    const files = {
      status: await filesOf(status, context),
      stations: await filesOf(stations, context),
      trips: await filesOf(trips, context),
    };
    const { value, notices } = await inputs.readHistory(files, status?.options ?? trips?.options ?? {});
    context.notify(notices);
    const { store } = context;
    return { history: await store.write(value.history), trips: value.trips ? await store.write(value.trips) : '' };
  },
};

export const readWeather: Step<rpc.ReadWeatherRequest, rpc.ReadWeatherResponse> = {
  check: checkWithHistory,
  async run(request, context) {
    const history = await context.store.read<StatusHistory>(request.history);
    const weather = await read(request.source, context, (files, options) =>
      inputs.readWeather(files, options, history),
    );
    return { weather: await context.store.write(weather) };
  },
};

export const readPlaces: Step<rpc.ReadPlacesRequest, rpc.ReadPlacesResponse> = {
  check,
  async run({ source }, context) {
    return { places: await context.store.write(await read(source, context, inputs.readPlaces)) };
  },
};

export const readResidents: Step<rpc.ReadResidentsRequest, rpc.ReadResidentsResponse> = {
  check,
  async run({ source }, context) {
    return { residents: await context.store.write(await read(source, context, inputs.readResidents)) };
  },
};

export const readDistricts: Step<rpc.ReadDistrictsRequest, rpc.ReadDistrictsResponse> = {
  check,
  async run({ source }, context) {
    return { districts: await context.store.write(await read(source, context, inputs.readDistricts)) };
  },
};

export const readStationChanges: Step<rpc.ReadStationChangesRequest, rpc.ReadStationChangesResponse> = {
  check: checkWithHistory,
  async run({ source, history }, context) {
    const { stations } = await context.store.read<StatusHistory>(history);
    const changes = await read(source, context, (files, options) =>
      inputs.readStationChanges(files, options, stations),
    );
    return { changes: await context.store.write(changes) };
  },
};
