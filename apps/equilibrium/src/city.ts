import * as bikeLanes from '@modeshare/bike-lanes';
import type * as rpc from '@modeshare/contracts';
import type { StreetMap, TripTable, Zone } from '@modeshare/network';
import type { Step } from '@modeshare/service';

export const buildModel: Step<rpc.BuildModelRequest, rpc.BuildModelResponse> = {
  check: ({ assumptions }) => bikeLanes.checkOverrides(assumptions),
  async run(request, { store, progress, notify }) {
    const city = {
      map: await store.read<StreetMap>(request.streets),
      trips: await store.readTable<TripTable>(request.trips),
      zones: request.zones ? await store.read<Zone[]>(request.zones) : undefined,
    };
    const { model, notices } = bikeLanes.buildModel(city, request.assumptions, { onProgress: progress });
    notify(notices);
    return { model: await store.write(model) };
  },
};

export const deriveLinks: Step<rpc.DeriveLinksRequest, rpc.DeriveLinksResponse> = {
  async run({ model }, { store }) {
    const { links, trips } = bikeLanes.asTrafficModel(await store.read(model));
    return { links: await store.writeTable(links), trips: await store.writeTable(trips) };
  },
};

export const matchLanes: Step<rpc.MatchLanesRequest, rpc.MatchLanesResponse> = {
  async run({ model, lines }, { store, notify }) {
    const { lanes, notices } = bikeLanes.matchLanes(await store.read(model), await store.read(lines));
    notify(notices);
    return { lanes: await store.write(lanes) };
  },
};
