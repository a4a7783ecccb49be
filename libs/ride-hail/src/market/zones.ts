import { count, InputError, note, percent, plural, someOf, warning, type Notice } from '@modeshare/diagnostics';
import { sum } from '@modeshare/numerics';
import type { FileSummary, RideZone } from '../records.js';
import { defaultDistricts, USUAL_DISTRICTS } from './geography.js';
import { NEW_YORK } from './new-york.js';

const WHOLE_CITY = 'The city';
const MOST = { district: 150, area: 20, borough: 30 };

/** Zones, each with its borough, area and district, from what the files say and else by default. */
export function zonesFor(
  accounts: FileSummary[],
  given: { zones?: RideZone[]; areas?: RideZone[] },
  notices: Notice[],
): { zones: RideZone[]; isNewYork: boolean } {
  const ofTrips = accounts.filter(({ kind }) => kind === 'trips');
  const named = [...new Set((ofTrips.length > 0 ? ofTrips : accounts).flatMap(({ zones }) => zones))].sort();
  const listed =
    given.zones ?? given.areas ?? named.map((id) => ({ id, name: id, rings: [], borough: '', area: '', district: '' }));
  for (const account of accounts) checkIds(account, listed, notices);

  const labels = new Map(given.areas?.map((zone) => [zone.id, zone]));
  if (given.areas && !listed.some(({ id }) => labels.has(id)))
    throw new InputError(
      `No zone of --areas (${someOf([...labels.keys()])}) is among the zones (${someOf(listed.map(({ id }) => id))}).`,
    );
  const hasTlcIds = listed.every(({ id }) => /^\d+$/.test(id) && Number(id) <= 265);
  const hasTlcNames = listed.some(({ id, name }) => id === '132' && /JFK/.test(name));
  const isTlc =
    hasTlcNames ||
    (hasTlcIds && !listed.some(({ id, name }) => id !== name) && accounts.some((account) => account.isTlc));
  const isNewYork = isTlc && ![...listed, ...labels.values()].some(({ area }) => area);
  const zones = listed.map((zone: RideZone): RideZone => {
    const label = labels.get(zone.id);
    const borough = label?.borough || zone.borough || WHOLE_CITY;
    return {
      ...zone,
      borough,
      area: label?.area || zone.area || (isNewYork ? NEW_YORK.areaOf(zone.id) : borough),
      district: label?.district || zone.district,
      isAirport:
        label?.isAirport ??
        zone.isAirport ??
        (isTlc ? NEW_YORK.airports.includes(zone.id) : /airport|a[eé]ro(port|puerto)|flughafen/i.test(zone.name)),
    };
  });

  const open = zones.filter(({ district, isAirport }) => !district && !isAirport);
  defaultDistricts(open).forEach((name, k) => (open[k].district = name));
  for (const zone of zones) if (zone.isAirport) zone.district = zone.name;
  if (open.length > USUAL_DISTRICTS) {
    const districts = new Set(open.map(({ district }) => district)).size;
    notices.push(
      note(
        'districts-made',
        `Destinations were grouped into ${plural(districts, 'district')}. To choose them, give --areas with a column "district".`,
      ),
    );
  }
  for (const label of ['district', 'area', 'borough'] as const) {
    const kinds = new Set(zones.map((zone) => zone[label])).size;
    if (kinds > MOST[label])
      throw new InputError(
        `The zones have ${count(kinds)} values of ${label}. Group them into ${MOST[label]} or fewer with --areas.`,
      );
  }
  return { zones, isNewYork };
}

/** A file's records that start in a zone of the list. */
export function placedRecords({ zones, services }: FileSummary, known: Set<string>): number {
  return sum(services.flatMap(({ byZone }) => byZone.filter((_, zone) => known.has(zones[zone]))));
}

function checkIds(account: FileSummary, listed: RideZone[], notices: Notice[]): void {
  const known = new Set(listed.map(({ id }) => id));
  const unknown = account.zones.filter((id) => !known.has(id));
  if (unknown.length === 0) return;
  if (unknown.length === account.zones.length && account.kind !== 'quotes')
    throw new InputError(
      `${account.name}: none of its zones (${someOf(unknown)}) is among those given (${someOf([...known])}).\nCheck --zones, and name its ids with --column zone=HEADER.`,
    );
  const lost = placedRecords(account, new Set(unknown));
  const share = percent(lost / sum(account.services.map(({ records }) => records)));
  notices.push(
    warning(
      'unknown-zones',
      `${account.name}: ${plural(unknown.length, 'zone')} are not known (${someOf(unknown)}). The ${plural(lost, 'row')} that start there (${share}) are in no market, nor are trips that end there.`,
    ),
  );
}
