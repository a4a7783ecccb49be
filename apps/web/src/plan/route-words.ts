import type { RoomFrom, RouteRow, SectionRow } from '@modeshare/contracts';
import { fixed, kilometres, plural } from '../parts/numbers.js';

const TREATMENTS: Partial<Record<string, string>> = {
  track: 'Track',
  lane: 'Painted lane',
  'bus-lane': 'Bus lane',
  path: 'New path or bridge',
  filter: 'Modal filter',
  crossing: 'Protected crossing',
  'speed-limit': 'Lower speed limit, with calming',
  'one-way': 'One-way for cars',
  contraflow: 'Contraflow cycling',
  existing: 'Existing lane, track or path',
  'quiet-street': 'Quiet street, as it is',
};
const SEPARATIONS = { light: 'behind posts or a step', kerb: 'behind a kerb', verge: 'beyond a verge' };

export const listed = (items: string[]): string => new Intl.ListFormat('en-GB').format(items);
export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** "route 3", "routes 1, 2 and 5". */
export function routeNumbers(numbers: number[]): string {
  return `${numbers.length === 1 ? 'route' : 'routes'} ${listed(numbers.map(String))}`;
}

export function sumOver<Row>(rows: Row[], valueOf: (row: Row) => number): number {
  return rows.reduce((all, row) => all + valueOf(row), 0);
}

/** Most sections are too short for tenths of a kilometre. */
export function sectionLength({ lengthKm }: SectionRow): string {
  return lengthKm > 0 ? `${fixed(Math.max(1, 1000 * lengthKm))}\u00a0m` : '–';
}

export function treatmentWords({ treatment, separation, hasContraflow }: SectionRow): string {
  const name = TREATMENTS[treatment] ?? treatment;
  const words = separation ? `${name} ${SEPARATIONS[separation]}` : name;
  return hasContraflow && treatment !== 'contraflow' ? `${words}, with a contraflow` : words;
}

export function whatMustGive({ roomFrom, wideningM = 0, parkingSpacesLost = 0 }: SectionRow): string {
  if (!roomFrom) return '–';
  const words: Record<RoomFrom, string> = {
    'traffic-lane': 'a traffic lane',
    // The spaces of a shared section are counted with the route that builds it.
    parking: parkingSpacesLost > 0 ? `parking (${plural(parkingSpacesLost, 'space')})` : 'parking',
    kerbs: `kerbs moved by ${fixed(wideningM, 1)}\u00a0m`,
  };
  return capitalised(listed(roomFrom.map((what) => words[what])) || 'narrower lanes');
}

export function joinsWords({ joins, joinsExisting }: RouteRow): string {
  const routes = joins.length > 0 ? [routeNumbers(joins)] : [];
  const network = joinsExisting ? ['the existing network'] : [];
  return `It joins ${[...routes, ...network].join(', and ') || 'no other route, nor the existing network'}.`;
}

/** Which routes are sure and which are close calls; empty where none was tested. */
export function certainty(routes: RouteRow[]): string {
  const sentence = (isCloseCall: boolean, ofOne: string, ofMany: string): string[] => {
    const numbers = routes.filter((route) => route.isCloseCall === isCloseCall).map(({ number }) => number);
    return numbers.length > 0 ? [`${capitalised(routeNumbers(numbers))} ${numbers.length > 1 ? ofMany : ofOne}.`] : [];
  };
  const doubt = 'plans made under other parameters leave out over a fifth of';
  return [
    ...sentence(
      false,
      'is sure: it is chosen whatever the parameters',
      'are sure: they are chosen whatever the parameters',
    ),
    ...sentence(true, `is a close call: ${doubt} its new lanes`, `are close calls: ${doubt} their new lanes`),
  ].join(' ');
}

/** Empty where every width was measured. */
export function widthsToSurvey(routes: RouteRow[]): string {
  const [assumed, all] = [sumOver(routes, (row) => row.assumedWidthKm), sumOver(routes, (row) => row.newLaneKm)];
  if (assumed === 0) return '';
  const amount = kilometres(assumed) === kilometres(all) ? 'All' : `${kilometres(assumed)} of the`;
  return `${amount} ${kilometres(all)} of new lanes rest on assumed widths, and must be surveyed.`;
}
