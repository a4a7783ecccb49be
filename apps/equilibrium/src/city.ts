import * as bikeLanes from '@modeshare/bike-lanes';
import {
  groupingOf,
  type BusRoute,
  hasTreatments,
  type SchemeLayer,
  type ExistingLane,
  type Rides,
  type StreetMap,
  type TripTable,
  type WidthTable,
  type Zone,
  type ZoneAttributes,
} from '@modeshare/city';
import { assertInput } from '@modeshare/diagnostics';
import type { TransitSkim } from '@modeshare/network';
import { step, type Artifact, type TableArtifact } from '@modeshare/service';

interface ModelRequest {
  streets: Artifact<StreetMap>;
  trips: TableArtifact<TripTable>;
  /** Without them, the trips' ids name nodes of the streets. */
  zones?: Artifact<Zone[]>;
  widths?: Artifact<WidthTable>;
  base?: Artifact<SchemeLayer>;
  existingLanes?: Artifact<ExistingLane[]>;
  transit?: Artifact<TransitSkim>;
  busRoutes?: Artifact<BusRoute[]>;
  rides?: Artifact<Rides>;
  estimates?: Artifact<bikeLanes.Estimates>[];
  assume: Record<string, number>;
  preset: bikeLanes.Preset;
  /** The model is only a stage in estimating another, so nothing is said of it but the options that it left unused. */
  isInterim?: boolean;
}

interface OnModel {
  model: Artifact<bikeLanes.Model>;
}

export const buildModel = step(async (request: ModelRequest, { store, progress, notify }) => {
  const base = await store.read(request.base);
  assertInput(
    !base || !hasTreatments(base),
    '--base takes only corrections. Give tracks and filters with --lanes, or built tracks with --existing-lanes.',
  );
  const city: bikeLanes.ModelInputs = {
    corrections: base?.corrections,
    map: await store.read(request.streets),
    trips: await store.readTable(request.trips),
    zones: await store.read(request.zones),
    widths: await store.read(request.widths),
    existingLanes: await store.read(request.existingLanes),
    transit: await store.read(request.transit),
    busRoutes: await store.read(request.busRoutes),
    rides: await store.read(request.rides),
    estimates: await store.readAll(request.estimates ?? []),
  };
  const { model, notices } = bikeLanes.buildModel(city, request.assume, request.preset, { onProgress: progress });
  notify(notices.filter(({ option }) => option || !request.isInterim));
  return { model: await store.write(model), assumptions: await store.write(bikeLanes.listAssumptions(model)) };
});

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
