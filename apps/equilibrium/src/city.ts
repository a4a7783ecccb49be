import * as bikeLanes from '@modeshare/bike-lanes';
import type * as rpc from '@modeshare/contracts';
import type { StreetMap, TripTable } from '@modeshare/city';
import type { Step } from '@modeshare/service';

export const buildModel: Step<rpc.BuildModelRequest, rpc.BuildModelResponse> = {
  check: ({ assumptions }) => bikeLanes.checkOverrides(assumptions),
  async run(request, { store, progress, notify }) {
    const city: bikeLanes.City = {
      map: await store.read<StreetMap>(request.streets),
      trips: await store.readTable<TripTable>(request.trips),
      zones: await store.readIfGiven(request.zones),
      widths: await store.readIfGiven(request.widths),
      existingLanes: await store.readIfGiven(request.existingLanes),
      transit: await store.readIfGiven(request.transit),
      rides: await store.readIfGiven(request.rides),
      estimates: await Promise.all(request.estimates.map((id) => store.read<bikeLanes.Estimates>(id))),
    };
    const { model, notices } = bikeLanes.buildModel(city, request.assumptions, { onProgress: progress });
    if (!request.interim) notify(notices);
    return { model: await store.write(model), assumptions: await store.write(bikeLanes.listAssumptions(model)) };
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

export const groupZones: Step<rpc.GroupZonesRequest, rpc.GroupZonesResponse> = {
  async run({ model, attributes, rule }, { store }) {
    return {
      grouping: await store.write(bikeLanes.groupingOf(await store.read(model), await store.read(attributes), rule)),
    };
  },
};
