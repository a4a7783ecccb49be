import { InputError, someOf, warning, type Notice } from '@modeshare/diagnostics';
import { sum } from '@modeshare/numerics';
import { TAXI, type Measure, type FileSummary, type RecordKind, type ServiceSummary } from '../records.js';
import { serviceNamed, type Competitors, type MarketDefinition } from './market-definition.js';

const NO_WAITS = 'waits (request times in its trips, or --quotes)';

interface Candidate {
  service: number;
  trips: number;
  days: Set<number>;
  hasWaits: boolean;
  /** What keeps it out of the markets. */
  lacks?: string;
}

/** The services that can be compared; or, where there are not two, what more is needed. */
export function competitorsOf(
  accounts: FileSummary[],
  definition: MarketDefinition,
  chosen: string,
  notices: Notice[],
): Competitors | string {
  const { services } = definition;
  const asked = chosen ? serviceNamed(chosen, services) : undefined;
  const all = services
    .map((_, service) => candidateOf(accounts, definition, service))
    .filter((one) => one !== undefined);
  const usable = all.filter(({ lacks }) => !lacks).sort((a, b) => b.trips - a.trips);
  const reference =
    usable.find(({ service }) => (asked === undefined ? services[service] === TAXI : service === asked)) ??
    usable.at(0);
  if (asked !== undefined && reference?.service !== asked)
    throw new InputError(
      `${services[asked]} cannot be the reference, as it has no ${all.find(({ service }) => service === asked)?.lacks ?? 'trips'}.`,
    );

  for (const one of usable.filter((other) => other !== reference)) {
    if (![...one.days].some((day) => reference?.days.has(day)))
      one.lacks = `trips on the same days as ${services[reference?.service ?? 0]}`;
    else if (!one.hasWaits) one.lacks = NO_WAITS;
  }
  const others = usable
    .filter((one) => one !== reference && !one.lacks)
    .map(({ service }) => service)
    .sort((a, b) => a - b);
  const lacking = all.filter(({ lacks }) => lacks).map(({ service, lacks }) => `${services[service]} has no ${lacks}`);
  if (!reference || others.length === 0) {
    const found =
      lacking.length > 0
        ? someOf(lacking, 6)
        : all.length > 0
          ? `there is only ${services[all[0].service]}`
          : 'there are no trips';
    return `trips of two or more services on the same days, with zones and fares, and waits for all but one. Here ${found}`;
  }
  if (lacking.length > 0)
    notices.push(warning('services-left-out', `Some services are left out of the equation: ${someOf(lacking, 6)}.`));
  const isStated = (service: number): boolean =>
    accounts.some((account) =>
      account.services.some((one) => one.name === services[service] && one.measures.surge.known > 0),
    );
  return {
    reference: reference.service,
    withoutWaits: usable.filter(({ lacks }) => lacks === NO_WAITS).map(({ service }) => service),
    others,
    referenceHasWaits: reference.hasWaits,
    isSurgeImplied: !others.every(isStated),
  };
}

/** Undefined for a name that is only quoted, or is a company's whose pick-ups are allocated to its services. */
function candidateOf(
  accounts: FileSummary[],
  { services, companies, companyOf }: MarketDefinition,
  service: number,
): Candidate | undefined {
  const [name, company] = [services[service], companies[companyOf[service]]];
  const ofKind = (wanted: RecordKind): ServiceSummary[] =>
    accounts
      .filter(({ kind }) => kind === wanted)
      .flatMap((account) => account.services.filter((one) => one.company === company));
  const own = (some: ServiceSummary[]): ServiceSummary[] => some.filter((one) => one.name === name);
  const survey = name === TAXI ? [] : ofKind('survey');
  const trips = survey.length > 0 ? ofKind('trips') : own(ofKind('trips'));
  const routed = survey.length > 0 ? own(survey) : trips;
  if (routed.length === 0 || trips.length === 0) return undefined;

  // A taxi's quotes are of one that is hailed by app.
  const priced = [...own(trips), ...(name === TAXI ? [] : own(ofKind('quotes')))];
  const has = (measure: Measure): boolean => priced.some(({ measures }) => measures[measure].known > 0);
  const lacks = [
    !routed.some(({ withDestination }) => withDestination > 0) &&
      'destinations (in its trips, with --zones for coordinates; or a --survey)',
    !has('fare') && 'fares (in its trips, or --quotes under the same name)',
  ].filter(Boolean);
  return {
    service,
    trips: sum(routed.map(({ records }) => records)),
    days: new Set(trips.flatMap(({ days }) => days)),
    hasWaits: has('wait'),
    lacks: lacks.join(' or ') || undefined,
  };
}
