import { assumptionRows, noEffects, note, percent, someOf, warning, type Notice } from '@modeshare/diagnostics';
import type { Need, RideHailReport, RideOverview, ServiceRow } from '@modeshare/figures';
import { groupByKey, sum } from '@modeshare/numerics';
import { ASSUMPTIONS } from './assumptions.js';
import { COPIED, type Measure, type FeeRow, type FileSummary, type RideZone, type ServiceSummary } from './records.js';
import { blocksOf } from './market/blocks.js';
import { competitorsOf } from './market/competitors.js';
import { feeRulesOf, type FeeRule } from './market/fee-rules.js';
import {
  marketDefinitionOf,
  USUAL_NAMES,
  type Competitors,
  type PanelLayout,
  type ServiceChoices,
  type MarketDefinition,
} from './market/market-definition.js';
import { placedRecords, zonesFor } from './market/zones.js';

/** A file's account, with the share of all trips that the user says it holds. */
export type SampledFileSummary = FileSummary & { sampleRate?: number };

export interface Choices extends ServiceChoices {
  blocks: Record<string, string>;
  assumptions: Record<string, number>;
}

/** What can be done with the files, and what they hold. */
export interface StudyDesign {
  layout: PanelLayout;
  definition: MarketDefinition;
  /** Absent if demand cannot be estimated. */
  competitors?: Competitors;
  fees?: FeeRule[];
  overview: RideOverview;
  zones: RideHailReport['zones'];
  missing: Need[];
  notices: Notice[];
}

export const DEMAND = 'Demand, the value of time and welfare';

export function designStudy(
  accounts: SampledFileSummary[],
  places: { zones?: RideZone[]; areas?: RideZone[]; fees?: FeeRow[] },
  choices: Choices,
): StudyDesign {
  const notices: Notice[] = [];
  const city = zonesFor(accounts, places, notices);
  const { layout, definition } = marketDefinitionOf(accounts, city, blocksOf(choices.blocks), choices);
  const fees = places.fees && feeRulesOf(places.fees, city.zones, definition, notices);

  const trips = accounts.filter(({ kind }) => kind === 'trips');
  const doubtful = trips
    .filter(({ looksSampled, sampleRate }) => looksSampled && sampleRate === undefined)
    .map(({ name }) => name);
  const pooled = trips.length < 2 || doubtful.length === 0;
  const rates = `the rates of the files that look like samples (${someOf(doubtful, 3)}), as --sample-rate FILE=0.5%, or FILE=1 for a whole file`;
  if (!pooled) notices.push(warning('not-pooled', `The files are described one by one. To pool them, give ${rates}.`));
  else if (doubtful.length > 0)
    notices.push(
      note(
        'sample',
        `${doubtful[0]} looks like a sample, so its counts are not the city's. To scale them, give --sample-rate.`,
      ),
    );
  const found = competitorsOf(accounts, definition, choices.reference, notices);
  const needs = [typeof found === 'string' && found, !pooled && rates].filter(Boolean).join('; and ');
  const missing = [
    ...(pooled ? [] : [{ output: 'Market shares and coverage', needs: rates }]),
    ...(needs ? [{ output: DEMAND, needs }] : []),
  ];

  const known = new Set(layout.zoneIds);
  const files = accounts.map((account) => {
    const { name, kind, rows, leftOut, from, to, sampleRate, services } = account;
    const kept = sum(services.map(({ records }) => records));
    const own = rows - (leftOut[COPIED] ?? 0);
    if (kept < 0.95 * own)
      notices.push(
        warning(
          'many-left-out',
          `${name}: ${percent(1 - kept / own)} of its rows were left out. Check the units of its columns.`,
        ),
      );
    return { name, kind, rows, kept, leftOut, unplaced: kept - placedRecords(account, known), from, to, sampleRate };
  });
  const groups = groupsOf(trips, pooled);
  const quotes = groupsOf(
    accounts.filter(({ kind }) => kind === 'quotes'),
    true,
  );
  const counts = groups.map((group) => recordsByZone(group));
  const competitors = typeof found === 'string' || !pooled ? undefined : found;
  return {
    layout,
    definition,
    competitors,
    fees,
    overview: {
      files,
      pooled,
      services: groups.map(rowOf),
      quotes: quotes.map(rowOf),
      assumptions: assumptionRows(ASSUMPTIONS, choices.assumptions),
    },
    zones: city.zones.map(({ id, name, borough, area, district, centre, rings }) => ({
      ...{ id, name, borough, area, district, centre },
      records: counts.map((byZone) => byZone.get(id) ?? 0),
      rings: rings.map(outline),
    })),
    missing,
    notices: [...notices, ...noEffectNotices(definition, competitors)],
  };
}

function noEffectNotices({ services, isLuxury, isLarge }: MarketDefinition, competitors?: Competitors): Notice[] {
  const inMarkets = competitors ? [competitors.reference, ...competitors.others, ...competitors.withoutWaits] : [];
  // To name a service also unmarks those that their names would have marked.
  const marksNone = (isMarked: boolean[], usual: RegExp): boolean =>
    !inMarkets.some((s) => isMarked[s] || usual.test(services[s]));
  const leftOut = 'the services that it names are left out of the equation';
  return noEffects(
    [!competitors, ['reference', 'block', 'luxury', 'large'], 'demand cannot be estimated from these files'],
    [marksNone(isLuxury, USUAL_NAMES.luxury), ['luxury'], leftOut],
    [marksNone(isLarge, USUAL_NAMES.large), ['large'], leftOut],
  );
}

interface Group {
  service: string;
  file?: string;
  parts: { account: SampledFileSummary; own: ServiceSummary }[];
}

function groupsOf(accounts: SampledFileSummary[], pooled: boolean): Group[] {
  const parts = accounts.flatMap((account) => account.services.map((own) => ({ account, own })));
  const fileOf = ({ name }: SampledFileSummary): string | undefined => (pooled ? undefined : name);
  return [...groupByKey(parts, ({ account, own }) => `${own.name}\n${fileOf(account)}`)]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([, some]) => ({ service: some[0].own.name, file: fileOf(some[0].account), parts: some }));
}

function rowOf({ service, file, parts }: Group): ServiceRow {
  const total = (valueOf: (own: ServiceSummary) => number): number =>
    sum(parts.map(({ account, own }) => valueOf(own) / (account.sampleRate ?? 1)));
  const known = (measure: Measure): number => total(({ measures }) => measures[measure].known);
  const mean = (measure: Measure): number => total(({ measures }) => measures[measure].total) / known(measure);
  return {
    service,
    file,
    records: sum(parts.map(({ own }) => own.records)),
    days: new Set(parts.flatMap(({ own }) => own.days)).size,
    fare: mean('fare'),
    km: mean('km'),
    minutes: mean('minutes'),
    waitMinutes: mean('wait'),
    surge: mean('surge'),
    surgingShare: total(({ surging }) => surging) / known('surge'),
    shareByHour: Array.from(
      { length: 24 },
      (_, hour) => total(({ byHour }) => byHour[hour]) / total(({ records }) => records),
    ),
  };
}

function recordsByZone({ parts }: Group): Map<string, number> {
  const counts = new Map<string, number>();
  for (const { account, own } of parts)
    account.zones.forEach((id, zone) => counts.set(id, (counts.get(id) ?? 0) + own.byZone[zone]));
  return counts;
}

/** To about 10 m, without the corners that are within about 30 m of the last. */
function outline(ring: RideZone['rings'][number]): number[] {
  const kept = [ring[0]];
  for (const [lon, lat] of ring)
    if (Math.hypot(lon - kept[kept.length - 1][0], lat - kept[kept.length - 1][1]) > 3e-4) kept.push([lon, lat]);
  return (kept.length > 2 ? kept : ring).flat().map((degrees) => Math.round(degrees * 1e4) / 1e4);
}
