import { studyArea, type Zone } from '@modeshare/city';
import * as inputs from '@modeshare/city-inputs';
import type { AppraisalMethod } from '@modeshare/contracts';
import { note } from '@modeshare/diagnostics';
import { boxOf, type LonLat } from '@modeshare/network';
import type { Artifact } from '@modeshare/service';
import type { Source } from '@modeshare/studies';
import type { Peak } from '@modeshare/tables';
import { filesOf, fileStep, readerStep, zoneIds, type OfTrips } from './source.js';

interface InPeak {
  peak: Peak;
}

interface StreetsRequest extends Partial<InPeak> {
  /** What lies far outside these is left out. */
  area?: Partial<OfTrips> & { boundary: Artifact<LonLat[][][]>; zones?: Artifact<Zone[]> };
}

export const readStreets = fileStep(async (files, options, { peak, area }: StreetsRequest, { store }) => {
  const trips = area?.trips && (await store.readTable(area.trips));
  const kept = area && studyArea(await store.read(area.boundary), await store.read(area.zones), trips);
  const { value, notices } = await inputs.readStreets(files, options, { peak, within: kept?.box });
  const { map, ...facts } = value;
  if (kept && facts.isCut) {
    const around = `--boundary${area.zones ? ' and the zones' : ''}, with a margin of ${kept.marginM / 1000} km`;
    notices.push(note('cut-network', `The network was cut to a rectangle round ${around}.`));
  }
  const extent = boxOf(map.junctions.map(({ place }) => place));
  return { value: { ...facts, streets: await store.write(map), extent }, notices };
});

export const readLinks = fileStep(async (files, options, _: object, { store }) => {
  const { value, notices, zoneNodes } = await inputs.readLinks(files, options);
  return { value: { links: await store.writeTable(value), zoneNodes: await store.write(zoneNodes) }, notices };
});

const TRIP_READERS = { od: inputs.readTrips, origins: inputs.readOrigins, zones: inputs.readZoneOrigins };

export const readTrips = fileStep(async (files, options, { role }: { role: keyof typeof TRIP_READERS }, { store }) => {
  const { value, notices } = await TRIP_READERS[role](files, options);
  return { value: await store.writeTable(value), notices };
});

export const readZones = readerStep(async (files, options, { trips }: Partial<OfTrips>, store) =>
  inputs.readZones(files, options, trips && (await zoneIds({ trips }, store))),
);

export const readTraits = readerStep(async (files, options, request: OfTrips, store) =>
  inputs.readZoneTraits(files, options, await zoneIds(request, store)),
);

/** With no `names`, all the columns that suit. */
export const readAttributes = readerStep(async (files, options, request: OfTrips & { names: string[] }, store) =>
  inputs.readZoneAttributes(files, options, await zoneIds(request, store), request.names),
);

export const readLines = readerStep((files, options, { areProjects }: { areProjects?: boolean }) =>
  inputs.readLines(files, options, areProjects),
);

export const readBoundary = readerStep((files, options) => inputs.readBoundary(files, options));

export const readScheme = readerStep((files, options, { mayCorrect }: { mayCorrect?: boolean }) =>
  inputs.readScheme(files, options, mayCorrect),
);

type CountsRequest = InPeak & { sites?: Source; areCyclists?: boolean };

export const readCounts = fileStep(async (files, options, { peak, sites, areCyclists }: CountsRequest, { store }) => {
  const { value, notices } = await inputs.readCounts(files, options, peak, await filesOf(sites, store), areCyclists);
  const [motor, cycle] = await Promise.all([value.motor, value.cycle].map((some) => some && store.write(some)));
  return { value: { motor, cycle }, notices };
});

export const readObservedCycling = readerStep(async (files, options, { sites }: { sites?: Source }, store) =>
  inputs.readObservedCycling(files, options, await filesOf(sites, store)),
);

export const readRides = readerStep((files, options, { peak }: InPeak) => inputs.readRides(files, options, peak));

export const readTimes = readerStep(async (files, options, { peak, routes }: InPeak & { routes?: Source }, store) =>
  inputs.readTimes(files, options, peak, await filesOf(routes, store)),
);

export const readTransitTimes = readerStep(
  async (files, _, { peak, zones }: InPeak & { zones: Artifact<Zone[]> }, store) =>
    inputs.readTransitTimes(files, await store.read(zones), peak),
);

export const readBusRoutes = readerStep((files, _, { peak }: InPeak) => inputs.readBusRoutes(files, peak));

export const readValues = readerStep((files, options, { method }: { method: AppraisalMethod }) =>
  inputs.readValues(files, options, method),
);

export const readSchemeCosts = fileStep(inputs.readSchemeCosts);
export const readCollisions = readerStep(inputs.readCollisions);
export const readExistingLanes = readerStep(inputs.readExistingLanes);
export const readDatedLanes = readerStep(inputs.readDatedLanes);
export const readWidths = readerStep(inputs.readWidths);
export const readElevations = readerStep(inputs.readElevations);
