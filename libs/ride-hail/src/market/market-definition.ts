import { didYouMean, InputError, someOf } from '@modeshare/diagnostics';
import { TAXI, type FileSummary, type RideZone } from '../records.js';
import type { Blocks } from './blocks.js';
import { neighboursOf } from './geography.js';
import { NEW_YORK } from './new-york.js';

/** All that a week's panel depends on beside its records. It holds no counts, so a new file seldom changes it. */
export interface PanelLayout {
  zoneIds: string[];
  districtOf: number[];
  districts: number;
  neighbours: number[][];
  services: string[];
  companyOf: number[];
  companies: string[];
}

/** The city and its services, as the model sees them. */
export interface MarketDefinition extends PanelLayout {
  boroughs: string[];
  areas: string[];
  zones: { borough: number; area: number; isAirport: boolean; isCore: boolean }[];
  districtNames: string[];
  destinations: { borough: number; isAirport: boolean }[];
  blocks: Blocks;
  isLuxury: boolean[];
  isLarge: boolean[];
  isNewYork: boolean;
}

/** Which services are in the markets, by their positions. */
export interface Competitors {
  reference: number;
  others: number[];
  /** They have all else, and so count in welfare, though not in the equation. */
  withoutWaits: number[];
  /** A taxi's wait is seldom known, and is then left to the fixed effects. */
  referenceHasWaits: boolean;
  /** Their fares are the trips' own, and not quoted with a multiplier. */
  isSurgeImplied: boolean;
}

export interface ServiceChoices {
  reference: string;
  luxury: string[];
  large: string[];
}

/** The services that are taken to be luxury or large, where the user names none. */
export const USUAL_NAMES = { luxury: /black|lux|suv|premi|exec/i, large: /xl|suv|plus|large|\bvan/i };

export function marketDefinitionOf(
  accounts: FileSummary[],
  { zones, isNewYork }: { zones: RideZone[]; isNewYork: boolean },
  blocks: Blocks,
  choices: ServiceChoices,
): { layout: PanelLayout; definition: MarketDefinition } {
  const owners = new Map(accounts.flatMap((account) => account.services.map(({ name, company }) => [name, company])));
  const services = [...owners.keys()].sort();
  const companies = [...new Set(owners.values())].sort();
  const distinct = (label: 'borough' | 'area' | 'district'): string[] =>
    [...new Set(zones.map((zone) => zone[label]))].sort();
  const [boroughs, areas, districtNames] = [distinct('borough'), distinct('area'), distinct('district')];
  const layout: PanelLayout = {
    zoneIds: zones.map(({ id }) => id),
    districtOf: zones.map(({ district }) => districtNames.indexOf(district)),
    districts: districtNames.length,
    neighbours: neighboursOf(zones),
    services,
    companyOf: services.map((name) => companies.indexOf(owners.get(name) ?? name)),
    companies,
  };
  const marked = (names: string[], usual: RegExp): boolean[] => {
    const chosen = names.map((name) => serviceNamed(name, services));
    return services.map((name, s) => (names.length > 0 ? chosen.includes(s) : name !== TAXI && usual.test(name)));
  };
  const described = zones.map(({ borough, area, isAirport = false }) => ({
    borough: boroughs.indexOf(borough),
    area: areas.indexOf(area),
    isAirport,
    isCore: !isNewYork || area !== NEW_YORK.outside,
  }));
  const definition: MarketDefinition = {
    ...layout,
    boroughs,
    areas,
    zones: described,
    districtNames,
    destinations: districtNames.map((_, district) => described[layout.districtOf.indexOf(district)]),
    blocks,
    isLuxury: marked(choices.luxury, USUAL_NAMES.luxury),
    isLarge: marked(choices.large, USUAL_NAMES.large),
    isNewYork,
  };
  return { layout, definition };
}

export function serviceNamed(name: string, services: string[]): number {
  const found = services.findIndex((one) => one.toLowerCase() === name.toLowerCase());
  if (found >= 0) return found;
  throw new InputError(
    `There is no service "${name}".${didYouMean(name, services) || ` There are ${someOf(services, 20)}.`}`,
  );
}
