// What OpenStreetMap's tags say of who lives and works in a place. The densities are round figures, and not estimates.
import type { Tags } from '@modeshare/formats';

export type Use = 'home' | 'office' | 'retail' | 'industry' | 'institution' | 'none';

/** Square metres of floor, walls and stairs included, for each resident or each job. */
const FLOOR_M2_EACH: Record<Use, number> = {
  home: 50,
  office: 25,
  retail: 35,
  industry: 70,
  institution: 70,
  none: Infinity,
};
/** Of land whose buildings are not mapped: the floor for each square metre. */
const PLOT_RATIO: Partial<Record<Use, number>> = { office: 0.5, retail: 0.35, industry: 0.35 };
/** A building with no stated use is a shed if it is smaller than the first, and a works or a hall if larger than the second. */
const [LEAST_HOME_M2, MOST_HOME_M2] = [30, 2000];
const STOREY_M = 3;
const MOST_STOREYS = 200;
const JOBS_AT: Record<string, number> = { shop: 5, craft: 5, office: 10, amenity: 10, hospital: 500, university: 500 };

const listed = (values: Partial<Record<Use, string>>): Map<string | undefined, Use> =>
  new Map(
    (['home', 'office', 'retail', 'industry', 'institution'] as const).flatMap((use) =>
      (values[use]?.split(' ') ?? []).map((value): [string, Use] => [value, use]),
    ),
  );

const BUILDINGS = listed({
  home: 'house detached semidetached_house semi terrace terraced bungalow residential apartments dormitory farm static_caravan houseboat',
  office: 'office commercial government civic public',
  retail: 'retail supermarket kiosk',
  industry: 'industrial warehouse factory manufacture',
  institution: 'school kindergarten college university hospital hotel fire_station train_station',
});
const AMENITIES = listed({
  retail: 'restaurant cafe fast_food pub bar pharmacy fuel marketplace post_office cinema theatre',
  office: 'bank townhall courthouse police',
  institution:
    'school kindergarten college university hospital clinic doctors dentist library nursing_home fire_station',
});
const LAND = listed({ office: 'commercial', retail: 'retail', industry: 'industrial' });
const LOCALITIES = ['suburb', 'quarter', 'neighbourhood', 'town', 'village', 'hamlet'];

export const LAND_USE_KEYS =
  'building building:levels height landuse amenity shop office craft capacity place name'.split(' ');

export const isBuilding = (tags: Tags): boolean => (tags.get('building') ?? 'no') !== 'no';
export const isSchool = (tags: Tags): boolean => tags.get('amenity') === 'school';
export const isLocality = (tags: Tags): boolean => LOCALITIES.includes(tags.get('place') ?? '') && tags.has('name');
export const useOfLand = (tags: Tags): Use | undefined => LAND.get(tags.get('landuse'));

/** Of a shop, an office or an amenity that people work at. */
export function useOfWorkplace(tags: Tags): Use | undefined {
  const has = (key: string): boolean => !['no', 'vacant'].includes(tags.get(key) ?? 'no');
  return (
    AMENITIES.get(tags.get('amenity')) ??
    (has('office') ? 'office' : has('shop') || has('craft') ? 'retail' : undefined)
  );
}

export function isOfLandUse(tags: Tags): boolean {
  return isBuilding(tags) || isLocality(tags) || (useOfLand(tags) ?? useOfWorkplace(tags)) !== undefined;
}

/** Of one that is mapped without its building. */
export function jobsOfWorkplace(tags: Tags): number {
  const kind = [tags.get('amenity') ?? '', ...Object.keys(JOBS_AT).filter((key) => tags.has(key))].find((word) =>
    Object.hasOwn(JOBS_AT, word),
  );
  return JOBS_AT[kind ?? 'shop'];
}

export function jobsOfLand(use: Use, areaM2: number): number {
  return (areaM2 * (PLOT_RATIO[use] ?? 0)) / FLOOR_M2_EACH[use];
}

function storeysOf(tags: Tags, use: Use): number {
  const given = [
    Number.parseFloat(tags.get('building:levels') ?? ''),
    Number.parseFloat(tags.get('height') ?? '') / STOREY_M,
  ];
  // A works or a shop is often one tall storey.
  const isLow = use === 'industry' || use === 'retail';
  const stated = given.slice(0, isLow ? 1 : 2).find((storeys) => storeys >= 1 && storeys <= MOST_STOREYS);
  if (stated) return Math.floor(stated);
  if (tags.get('building') === 'apartments') return 4;
  return isLow || tags.get('building') === 'bungalow' ? 1 : 2;
}

/** One that is only `building=yes` has the use of what is in it, or else of the land that it stands on. */
function useOfBuilding(tags: Tags, footprintM2: number, land: Use | undefined): Use {
  const kind = tags.get('building');
  const stated = BUILDINGS.get(kind) ?? useOfWorkplace(tags);
  if (stated) return stated;
  if (kind !== 'yes' || tags.has('amenity') || footprintM2 < LEAST_HOME_M2) return 'none';
  return land ?? (footprintM2 > MOST_HOME_M2 ? 'industry' : 'home');
}

export function occupantsOf(
  tags: Tags,
  footprintM2: number,
  land: Use | undefined,
): { residents: number; jobs: number } {
  const use = useOfBuilding(tags, footprintM2, land);
  const people = (footprintM2 * storeysOf(tags, use)) / FLOOR_M2_EACH[use];
  return use === 'home' ? { residents: people, jobs: 0 } : { residents: 0, jobs: people };
}
