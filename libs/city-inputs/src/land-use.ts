import { PUPILS_A_SCHOOL, type LandUse } from '@modeshare/city';
import type { InputFile, Reading, ReadOptions } from '@modeshare/files';
import { readSource, type OsmExtract, type OsmWay, type Tags } from '@modeshare/formats';
import { areaM2, centroid } from '@modeshare/geo';
import { distanceM, ZoneFinder, type Box, type LonLat } from '@modeshare/network';
import { NumberList } from '@modeshare/tables';
import {
  isBuilding,
  isLocality,
  isOfLandUse,
  isSchool,
  jobsOfLand,
  jobsOfWorkplace,
  LAND_USE_KEYS,
  occupantsOf,
  useOfLand,
  useOfWorkplace,
} from './land-use-tags.js';

/** A school's grounds, its buildings and its point are often each tagged as a school. */
const ONE_SCHOOL_M = 150;
const MOST_PUPILS = 5000;
/** ZoneFinder tells this many areas apart, and takes some kilobytes for each. The largest are kept. */
const MOST_AREAS = 10_000;

interface Feature {
  tags: Tags;
  centre: LonLat;
  /** Where it is a closed way that the file has whole. */
  ring?: LonLat[];
}

/** They are made one at a time, so that the buildings' outlines are never all held. */
function* featuresOf(ways: OsmWay[], locate: (node: number) => LonLat | undefined): Iterable<Feature> {
  for (const { tags, nodes } of ways) {
    const points = nodes.map(locate).filter((point) => point !== undefined);
    if (points.length === 0) continue;
    const isArea = nodes.length > 3 && nodes[0] === nodes.at(-1) && points.length === nodes.length;
    const centre = centroid({ kind: isArea ? 'area' : 'point', parts: [points], holes: [] });
    yield { tags, centre, ring: isArea ? points : undefined };
  }
}

function addSchool(schools: LandUse['schools'], { tags, centre }: Feature): void {
  const capacity = Number(tags.get('capacity'));
  const stated = capacity > 0 && capacity <= MOST_PUPILS ? capacity : undefined;
  const same = schools.find(({ place }) => distanceM(place, centre) < ONE_SCHOOL_M);
  if (same) same.pupils = stated ?? same.pupils;
  else schools.push({ place: centre, pupils: stated ?? PUPILS_A_SCHOOL });
}

function landUseOf(extract: OsmExtract): LandUse {
  const locate = extract.locator();
  const ofLand = extract.places.filter(({ tags }) => useOfLand(tags) && !isBuilding(tags));
  const land = [...featuresOf(ofLand, locate)]
    .flatMap(({ tags, centre, ring }) => {
      const use = useOfLand(tags);
      return ring && use ? { use, centre, rings: [ring], jobs: jobsOfLand(use, areaM2(ring)) } : [];
    })
    .sort((a, b) => b.jobs - a.jobs)
    .slice(0, MOST_AREAS);
  const landAt = new ZoneFinder(land);

  const [lon, lat, residents, jobs] = [0, 1, 2, 3].map(() => new NumberList());
  const found: Omit<LandUse, 'buildings' | 'workLand'> = { workplaces: [], schools: [], localities: [] };
  for (const feature of featuresOf(extract.places, locate)) {
    const { tags, centre, ring } = feature;
    if (isSchool(tags)) addSchool(found.schools, feature);
    if (isLocality(tags)) found.localities.push({ place: centre, name: tags.get('name') ?? '' });
    if (ring && isBuilding(tags)) {
      const occupants = occupantsOf(tags, areaM2(ring), land[landAt.zoneAt(...centre)]?.use);
      lon.push(centre[0]);
      lat.push(centre[1]);
      residents.push(occupants.residents);
      jobs.push(occupants.jobs);
    } else if (useOfWorkplace(tags)) found.workplaces.push({ place: centre, jobs: jobsOfWorkplace(tags) });
  }
  return {
    ...found,
    buildings: { lon: lon.toArray(), lat: lat.toArray(), residents: residents.toArray(), jobs: jobs.toArray() },
    workLand: land.map(({ use, ...area }) => area),
  };
}

/** The buildings, land use, workplaces, schools and names of places that an OpenStreetMap file has within a box. */
export function readLandUse(files: InputFile[], options: ReadOptions, within: Box): Promise<Reading<LandUse>> {
  return readSource(files, {}, options, async (source, _, findings) => {
    if (source.kind !== 'osm')
      throw findings.refusal(`it is ${source.format}, which has no buildings.\nGive OpenStreetMap's PBF or XML.`);
    return landUseOf(await source.load({ isPlace: isOfLandUse, placeKeys: LAND_USE_KEYS, within }));
  });
}
