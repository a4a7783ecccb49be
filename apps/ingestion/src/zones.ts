import * as city from '@modeshare/city';
import * as inputs from '@modeshare/city-inputs';
import { featureCollection } from '@modeshare/geo';
import { isInside, widened, type Box, type LonLat } from '@modeshare/network';
import { step, type Artifact } from '@modeshare/service';
import { readerStep } from './source.js';

/** A building or a cell this far beyond the last street may still be served by it. */
const BEYOND_M = 1000;

interface OfNetwork {
  extent: Box;
}

export const readLandUse = readerStep((files, options, { extent }: OfNetwork) =>
  inputs.readLandUse(files, options, widened(extent, BEYOND_M)),
);

export const readPopulation = readerStep(
  async (files, options, { extent, zones }: OfNetwork & { zones?: Artifact<city.Zone[]> }, store) =>
    inputs.readPopulation(files, options, { within: widened(extent, BEYOND_M), zones: await store.read(zones) }),
);

export const readSchools = readerStep(async (files, options, { zones }: { zones: Artifact<city.Zone[]> }, store) =>
  inputs.readSchools(files, options, await store.read(zones)),
);

interface ZonesRequest {
  streets: Artifact<city.StreetMap>;
  landUse?: Artifact<city.LandUse>;
  population?: Artifact<city.Population>;
  zones?: Artifact<city.Zone[]>;
  /** The trips do not rest on the estimates, which are then no cause for a warning. */
  hasTrips: boolean;
}

export const makeZones = step(async (request: ZonesRequest, { store, notify }) => {
  const { zones, notices } = city.makeZones(await store.read(request.streets), {
    landUse: await store.read(request.landUse),
    population: await store.read(request.population),
    zones: await store.read(request.zones),
  });
  notify(request.hasTrips ? notices.map((notice) => ({ ...notice, level: 'note' })) : notices);
  return {
    zones: await store.write<city.Zone[]>(zones),
    origins: await store.writeTable(city.originsOfZones(zones)),
    layer: await store.writeBytes(layerOf(zones)),
  };
});

/** GeoJSON that can be corrected, and given as --zones. */
function layerOf(zones: city.PeopledZone[]): Uint8Array {
  const features = zones.map(({ id, name, centre, rings, residents, jobs, schools }) => ({
    properties: {
      zone: id,
      name,
      population: Math.round(residents),
      jobs: Math.round(jobs),
      school_places: Math.round(schools),
    },
    geometry:
      rings.length > 0
        ? { type: 'MultiPolygon', coordinates: polygonsOf(rings) }
        : { type: 'Point', coordinates: centre },
  }));
  return featureCollection(features);
}

/** Each outer ring, with its holes. */
function polygonsOf(rings: LonLat[][]): LonLat[][][] {
  const around = rings.map((ring) => rings.filter((other) => other !== ring && isInside(ring[0], [other])));
  const holesOf = (outer: number): LonLat[][] =>
    rings.filter((_, r) => around[r].length === around[outer].length + 1 && around[r].includes(rings[outer]));
  return rings.flatMap((ring, r) => (around[r].length % 2 === 0 ? [[ring, ...holesOf(r)]] : []));
}
