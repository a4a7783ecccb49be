import type { PlanReport } from '@modeshare/contracts';
import { element } from '../parts/element.js';
import { estimate, percent, signed } from '../parts/numbers.js';
import { routeNumbers } from '../plan/route-words.js';
import { baseWords } from '../plan/scheme-words.js';

const KINDS: Partial<Record<string, string>> = {
  motorway: 'Motorway',
  path: 'Traffic-free path',
  residential: 'Residential street',
  unclassified: 'Minor road',
};
const LANES = { none: 'None', existing: 'Existing', new: 'New' };

/** What the map says about one street. */
export function streetCard(plan: PlanReport, street: number): HTMLElement {
  const { streets, zones } = plan;
  const { today } = baseWords(plan);
  const roadClass = streets.roadClass[street];
  const kind = KINDS[roadClass] ?? `${roadClass.charAt(0).toUpperCase()}${roadClass.slice(1)} road`;
  const fact = (label: string, value: string): HTMLElement[] => [element('dt', label), element('dd', value)];
  const users = (label: string, listed: number[]): HTMLElement[] => {
    const pairs = listed.flatMap((pair, k) =>
      k % 2 === 0
        ? fact(streets.pairs[pair].map((zone) => zones[zone].name).join(' to '), estimate(listed[k + 1]))
        : [],
    );
    return pairs.length > 0 ? [element('span.aside.users', label), element('dl', ...pairs)] : [];
  };
  const traffic = [
    ...fact(`Vehicles an hour ${today}`, estimate(streets.vehiclesBefore[street])),
    ...fact('With the plan', estimate(streets.vehiclesAfter[street])),
    ...fact('Driving time', signed(percent(streets.delay[street]))),
  ];
  const level = (levels: number[]): string => (levels[street] > 0 ? `${levels[street]} of 4` : 'No cycling');
  const stress = streets.stress
    ? [
        ...fact(`Traffic stress ${today}`, level(streets.stress.before)),
        ...fact('With the plan', level(streets.stress.after)),
      ]
    : [];
  return element(
    'div.street-card',
    element('strong', streets.name[street] || 'Unnamed street'),
    element('span.aside', kind, partOf(plan, street)),
    element(
      'dl',
      ...(roadClass === 'path' ? [] : fact('Bike lane', laneOf(plan, street))),
      ...fact(`Cyclists ${today}`, estimate(streets.cyclistsBefore[street])),
      ...fact('With the plan', estimate(streets.cyclistsAfter[street])),
      ...stress,
      ...(roadClass === 'path' ? [] : traffic),
    ),
    ...users('Most of its cyclists go', streets.cyclingPairs[street]),
    ...users('Most of its drivers go', streets.drivingPairs[street]),
  );
}

function partOf({ routes, streets }: PlanReport, street: number): string | false {
  if (!routes) return streets.corridor[street] > 0 && `, corridor ${streets.corridor[street]}`;
  const numbers = routes.filter((route) => route.streets.includes(street)).map(({ number }) => number);
  return numbers.length > 0 && `, ${routeNumbers(numbers)}`;
}

function laneOf({ streets, paintedLanes, busLanes }: PlanReport, street: number): string {
  if (paintedLanes?.includes(street)) return 'New, painted';
  return busLanes?.includes(street) ? 'New bus lane' : LANES[streets.lane[street]];
}
