import type { ReadOptions } from '@modeshare/files';
import { TAXI, type RideService } from '@modeshare/ride-hail';

/** Dispatching bases, from Lam and Liu (2017), §A.2. Uber's 2598 and Via's are in the Commission's records, but not in that list. */
const BASES = {
  Uber: [
    2395, 2512, 2598, 2617, 2682, 2764, 2765, 2835, 2836, 2864, 2865, 2866, 2867, 2869, 2870, 2871, 2872, 2875, 2876,
    2877, 2878, 2879, 2880, 2882, 2883, 2884, 2887, 2888, 2889,
  ],
  Lyft: [2510, 2844],
  Via: [2800],
};

const COMPANIES = new Map([
  ...Object.entries(BASES).flatMap(([company, bases]) => bases.map((base): [string, string] => [`B0${base}`, company])),
  ...Object.entries({ HV0002: 'Juno', HV0003: 'Uber', HV0004: 'Via', HV0005: 'Lyft' }),
]);

export const UNNAMED = 'Unnamed';
export const OTHER_BASES = 'Other bases';
const IS_TAXI = /taxi|\bcabs?\b|^(yellow|green)$/i;

/** What a row says of who ran it. */
export interface ServiceClues {
  service: string;
  company: string;
  base: string;
  isShared: boolean;
}

/** What a file's name says of its service. */
export function serviceInName(name: string): string | undefined {
  const [, brand, tier = ''] = /(uber|lyft)[-_ ]?(xl|x|pool|black|suv|line|plus|taxi)?(?![a-z])/i.exec(name) ?? [];
  const capital = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1).toLowerCase();
  if (brand) return capital(brand) + (/^(xl|suv)$/i.test(tier) ? tier.toUpperCase() : capital(tier));
  return /taxi|yellow|green/i.test(name) ? TAXI : undefined;
}

/** From a base number, a licence, a company or a service to the user's name for it, if any. */
export type Renaming = (text: string) => string | undefined;

export function renamingOf(names: Record<string, string>, { used }: ReadOptions): Renaming {
  const keys = new Map(Object.keys(names).map((key) => [key.toUpperCase(), key]));
  return (text) => {
    const key = keys.get(text.toUpperCase());
    if (key === undefined) return undefined;
    used?.add(`service.${key}`);
    return names[key];
  };
}

export function serviceOf(
  { service, company, base, isShared }: ServiceClues,
  ofFile: string,
  named: Renaming,
): RideService {
  const known = (code: string): string | undefined => named(code) ?? COMPANIES.get(code.toUpperCase());
  const owner = company ? (known(company) ?? company) : base ? (known(base) ?? OTHER_BASES) : '';
  // Two companies may each have a tier called Shared.
  const tier = service.toLowerCase().startsWith(owner.toLowerCase()) ? service : `${owner} ${service}`.trim();
  const own = named(service) ?? (tier || ofFile) + (isShared ? ' shared' : '');
  const name = named(own) ?? own;
  if (IS_TAXI.test(name)) return { name: TAXI, company: TAXI };
  return { name, company: named(owner) ?? (owner || (/^(Uber|Lyft)/.exec(name)?.[0] ?? name)) };
}
