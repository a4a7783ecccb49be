import type { BeforeAndAfter, PlanFigures, PlanReport, TreatmentRow } from '@modeshare/contracts';
import { fixed, kilometres, plural } from '../parts/numbers.js';

/** How the report speaks of a scheme. */
export interface SchemeWords {
  /** The subject of the headline. */
  action: string;
  /** As in "drawn by the lanes". */
  name: string;
  /** The heading of a column of figures with the scheme in place. */
  after: string;
  /** How it gets people cycling. */
  mechanism: string;
}

/** How it speaks of what the scheme is judged against. */
export interface BaseWords {
  /** As in "1,000 cyclists today". */
  today: string;
  /** As in "today's drivers". */
  todays: string;
  /** The heading of a column of figures without the scheme. */
  before: string;
  when: BeforeAndAfter<string>;
}

/** A treatment that is counted in places is told its number, and any other its length. */
const TREATMENTS: Partial<Record<string, { label: string; action(km: string, places: number): string }>> = {
  track: { label: 'Protected bike lanes', action: (km) => `building ${km} of bike lanes` },
  lane: { label: 'Painted bike lanes', action: (km) => `painting ${km} of bike lanes` },
  'bus-lane': { label: 'Bus lanes', action: (km) => `marking ${km} of bus lanes` },
  path: { label: 'Paths and bridges', action: (km) => `building ${km} of traffic-free path or bridge` },
  filter: { label: 'Modal filters', action: (_, places) => `closing ${plural(places, 'street')} to motor traffic` },
  crossing: { label: 'Protected crossings', action: (_, places) => `adding ${plural(places, 'protected crossing')}` },
  'speed-limit': { label: 'New speed limits', action: (km) => `changing the speed limit on ${km} of street` },
  'one-way': { label: 'One-way streets', action: (km) => `making ${km} of street one-way for cars` },
  contraflow: { label: 'Contraflow cycling', action: (km) => `opening ${km} of one-way street to cycling both ways` },
};
/** More would not make a headline. */
const MOST_ACTIONS = 2;

/** In the order above. A report of the first release has only its totals. */
export function treatmentsOf({ treatments, lengthKm, filters = 0 }: PlanFigures): TreatmentRow[] {
  const order = Object.keys(TREATMENTS);
  const rows = treatments ?? [
    ...(lengthKm > 0 ? [{ treatment: 'track', lengthKm }] : []),
    ...(filters > 0 ? [{ treatment: 'filter', places: filters }] : []),
  ];
  return rows.toSorted((a, b) => order.indexOf(a.treatment) - order.indexOf(b.treatment));
}

export const treatmentLabel = ({ treatment }: TreatmentRow): string => TREATMENTS[treatment]?.label ?? treatment;
export const treatmentAmount = ({ lengthKm = NaN, places }: TreatmentRow): string =>
  places === undefined ? kilometres(lengthKm) : fixed(places);

export const changesStreets = (figures: PlanFigures): boolean => treatmentsOf(figures).length > 0;
/** True too of a scheme that does nothing. */
export const isOnlyLanes = (figures: PlanFigures): boolean =>
  treatmentsOf(figures).every(({ treatment }) => treatment === 'track' || treatment === 'lane');

export function schemeWords(figures: PlanFigures): SchemeWords {
  const actions = treatmentsOf(figures).map(({ treatment, lengthKm = NaN, places = NaN }) =>
    TREATMENTS[treatment]?.action(kilometres(lengthKm), places),
  );
  const listed = actions.length <= MOST_ACTIONS && actions.every(Boolean) ? actions.join(' and ') : 'this scheme';
  const action = listed.charAt(0).toUpperCase() + listed.slice(1);
  const pushes = 'and slower driving pushes some people out of their cars.';
  if (isOnlyLanes(figures)) {
    const mechanism = `Lanes draw people by making their route better to cycle. They also take road space, ${pushes}`;
    return { action, name: 'lanes', after: 'With lanes', mechanism };
  }
  const mechanism = `A scheme draws people by making their route better to cycle. It can also change driving times, ${pushes}`;
  return { action, name: 'scheme', after: 'With scheme', mechanism };
}

export function baseWords({ hasCommittedBase }: PlanReport): BaseWords {
  const words = hasCommittedBase
    ? { today: 'in the base', todays: 'the base’s', before: 'Base' }
    : { today: 'today', todays: 'today’s', before: 'Today' };
  return { ...words, when: { before: words.today, after: 'with the scheme' } };
}
