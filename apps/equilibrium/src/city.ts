import type { EarlierCity } from '@modeshare/backtest';
import * as bikeLanes from '@modeshare/bike-lanes';
import {
  groupingOf,
  type BusRoute,
  type Elevations,
  type ExistingLane,
  type Rides,
  type SchemeLayer,
  type StreetMap,
  type TripTable,
  type WidthTable,
  type Zone,
  type ZoneAttributes,
} from '@modeshare/city';
import type { AssumptionRow } from '@modeshare/contracts';
import type { TransitSkim } from '@modeshare/network';
import { step, type Artifact, type TableArtifact, type Values } from '@modeshare/service';

interface ModelRequest {
  streets: Artifact<StreetMap>;
  trips: TableArtifact<TripTable>;
  /** Without them, the trips' ids name nodes of the streets. */
  zones?: Artifact<Zone[]>;
  widths?: Artifact<WidthTable>;
  base?: Artifact<SchemeLayer>;
  existingLanes?: Artifact<ExistingLane[]>;
  elevations?: Artifact<Elevations>;
  transit?: Artifact<TransitSkim>;
  busRoutes?: Artifact<BusRoute[]>;
  rides?: Artifact<Rides>;
  earlier?: Artifact<EarlierCity>;
  estimates?: Artifact<bikeLanes.Estimates>[];
  assume: Record<string, number>;
  preset: bikeLanes.Preset;
  /** The model serves only to fit traffic to, so nothing is said of it but the options that it left unused. */
  isForTraffic?: boolean;
}

interface OnModel {
  model: Artifact<bikeLanes.Model>;
}

export const buildModel = step(async (request: ModelRequest, { store, progress, notify }) => {
  const city: bikeLanes.ModelInputs = {
    corrections: (await store.read(request.base))?.corrections,
    map: await store.read(request.streets),
    trips: await store.readTable(request.trips),
    zones: await store.read(request.zones),
    widths: await store.read(request.widths),
    existingLanes: await store.read(request.existingLanes),
    elevations: await store.read(request.elevations),
    transit: await store.read(request.transit),
    busRoutes: await store.read(request.busRoutes),
    rides: await store.read(request.rides),
    ...(await store.read(request.earlier)),
    estimates: await store.readAll(request.estimates ?? []),
    isForTraffic: request.isForTraffic,
  };
  const { model, notices } = bikeLanes.buildModel(city, request.assume, request.preset, { onProgress: progress });
  notify(notices.filter(({ option }) => option || !request.isForTraffic));
  return stored(model, store);
});

async function stored(
  model: bikeLanes.Model,
  store: Values,
): Promise<OnModel & { assumptions: Artifact<AssumptionRow[]> }> {
  return {
    model: await store.writeAndKeep(model, bikeLanes.simulatorOf),
    assumptions: await store.write(bikeLanes.listAssumptions(model)),
  };
}

export const adoptEstimates = step(
  async ({ model, estimates }: OnModel & { estimates: Artifact<bikeLanes.Estimates>[] }, { store }) => {
    const { model: own } = await store.readAndKeep(model, bikeLanes.simulatorOf);
    return stored(bikeLanes.withChoiceEstimates(own, await store.readAll(estimates)), store);
  },
);

/** The layer's corrections are in the model already. */
export const commitScheme = step(
  async ({ model, layer }: OnModel & { layer: Artifact<SchemeLayer> }, { store, notify }) => {
    const { model: own } = await store.readAndKeep(model, bikeLanes.simulatorOf);
    const { scheme, notices } = bikeLanes.matchLayer(own, { ...(await store.read(layer)), corrections: [] });
    notify(notices.map((notice) => ({ ...notice, message: `In --base: ${notice.message}` })));
    return store.writeAndKeep(bikeLanes.withCommitted(own, scheme), bikeLanes.simulatorOf);
  },
);

export const deriveLinks = step(async ({ model }: OnModel, { store }) => {
  const { links, trips } = bikeLanes.asTrafficModel(await store.read(model));
  return { links: await store.writeTable(links), trips: await store.writeTable(trips) };
});

export const matchLanes = step(
  async ({ model, layer }: OnModel & { layer: Artifact<SchemeLayer> }, { store, notify }) => {
    const { scheme, notices } = bikeLanes.matchLayer(
      (await store.readAndKeep(model, bikeLanes.simulatorOf)).model,
      await store.read(layer),
    );
    notify(notices);
    return store.write(scheme);
  },
);

/** A `rule` names a group, as in "income<25000". */
export const groupZones = step(
  async (
    { model, attributes, rule = '' }: OnModel & { attributes: Artifact<ZoneAttributes>; rule?: string },
    { store },
  ) => store.write(groupingOf(await store.read(model), await store.read(attributes), rule)),
);
