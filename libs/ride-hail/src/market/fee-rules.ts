import { didYouMean, InputError, someOf, warning, type Notice } from '@modeshare/diagnostics';
import { TAXI, type FeeRow, type RideZone } from '../records.js';
import type { MarketDefinition } from './market-definition.js';

const MOST_FAULTS = 10;

/** A row of the table of fees, by the positions of its zones and services. */
export interface FeeRule extends Pick<FeeRow, 'place' | 'fee' | 'applies' | 'isCharged'> {
  zones: boolean[];
  services: boolean[];
}

/** Each kind of name, with what every zone or service is called by it. The first kind that knows a name settles it. */
type Names = string[][];

export function feeRulesOf(
  rows: FeeRow[],
  zones: RideZone[],
  { services, companies, companyOf }: MarketDefinition,
  notices: Notice[],
): FeeRule[] {
  const ofZones: Names = [
    ...(['id', 'borough', 'area', 'district', 'name'] as const).map((key) => zones.map((zone) => zone[key])),
    zones.map(() => 'all'),
  ];
  // A company comes before a service of the same name, so that "Uber" takes in its shared rides.
  const ofServices: Names = [
    companyOf.map((company) => companies[company]),
    services,
    services.map((name) => (name === TAXI ? 'taxis' : 'apps')),
    services.map(() => 'all'),
  ];
  const faults: string[] = [];
  const rules = rows.map(({ place, zones: where, services: which, ...rest }) => {
    const marked = (list: string, names: Names, kinds: string): boolean[] => {
      const found = itemsOf(list, names).map((item) => {
        const members = membersOf(item, names);
        const known = [...new Set(names.flat())];
        // A city's table may charge taxis, though these files have none.
        if (!members && !(names === ofServices && item.toLowerCase() === 'taxis'))
          faults.push(
            `${place}: there is no ${kinds} "${item}".${didYouMean(item, known) || ` There are ${someOf(known, 12)}.`}`,
          );
        return members;
      });
      return names[0].map((_, k) => found.some((members) => members?.[k]));
    };
    return {
      ...rest,
      place,
      zones: marked(where || 'all', ofZones, 'zone, borough, area or district'),
      services: marked(which || 'apps', ofServices, 'service or company'),
    };
  });
  if (faults.length > 0) {
    const more = faults.length > MOST_FAULTS ? [`There are ${faults.length - MOST_FAULTS} more like those.`] : [];
    throw new InputError([...faults.slice(0, MOST_FAULTS), ...more].join('\n'));
  }
  if (services.includes(TAXI) && rows.some((row) => !row.services))
    notices.push(
      warning(
        'fees-apps-only',
        'Rows of --fees that name no service charge the apps and not taxis, as --fee does. To charge both, give "all" in a column "services".',
      ),
    );
  return rules;
}

/** A name may itself hold a comma, so the whole is tried first. Numbered zones may be parted by spaces. */
function itemsOf(list: string, names: Names): string[] {
  if (membersOf(list, names)) return [list];
  const separator = /[;|\n]/.test(list) ? /[;|\n]/ : /^[\d\s,]+$/.test(list) ? /[\s,]/ : /,/;
  const items = list.split(separator).map((item) => item.trim());
  return items.some(Boolean) ? items.filter(Boolean) : [list];
}

function membersOf(item: string, names: Names): boolean[] | undefined {
  const key = item.toLowerCase();
  return names.map((kind) => kind.map((name) => name.toLowerCase() === key)).find((members) => members.includes(true));
}
