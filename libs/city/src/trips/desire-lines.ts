import { count, InputError, note, percent, plural, someOf, warning, type Notice } from '@modeshare/diagnostics';
import { sum } from '@modeshare/numerics';
import type { PlacedZone } from '../zones/zone.js';
import type { TripTable } from './trip-table.js';

/** A row of the OD table. A mode that the table does not give is absent. */
export interface OdRow {
  origin: string;
  destination: string;
  trips: number;
  cyclists?: number;
  drivers?: number;
}

/** A pair of zones whose trips can be modelled. */
export interface DesireLine extends OdRow {
  /** Positions in the list of zones. */
  from: number;
  to: number;
  /** Absent where the table does not give it. */
  transitMinutes?: number;
}

export interface LeftOutRow extends OdRow {
  reason: string;
}

const REASONS = {
  unknown: 'a zone is not in the zone file',
  outside: 'a zone is outside the connected network',
  within: 'start and end in the same zone',
  samePlace: 'both zones lie at the same junction',
  empty: 'no trips',
};

/** Parts the OD table into the pairs that can be modelled and the rows that cannot. Every row is in one or the other. */
export function desireLinesOf(
  table: TripTable,
  zones: PlacedZone[],
  idSource: string,
): { pairs: DesireLine[]; leftOut: LeftOutRow[]; notices: Notice[] } {
  const position = new Map(zones.map(({ id }, z) => [id, z]));
  const pairs: DesireLine[] = [];
  const leftOut: LeftOutRow[] = [];
  table.origin.forEach((origin, i) => {
    const destination = table.destination[i];
    const [cyclists, drivers] = [table.cyclists?.[i], table.drivers?.[i]];
    const row = { origin, destination, trips: table.trips[i], cyclists, drivers };
    const [from, to] = [position.get(origin), position.get(destination)];
    if (from === undefined || to === undefined) return void leftOut.push({ ...row, reason: REASONS.unknown });
    const reason = obstacle(zones[from], zones[to], row.trips);
    const transitMinutes = table.transitMinutes?.[i] ?? NaN;
    if (reason) leftOut.push({ ...row, reason });
    else pairs.push({ ...row, from, to, ...(!Number.isNaN(transitMinutes) && { transitMinutes }) });
  });
  // So that the order of the table's rows cannot change a result.
  pairs.sort((a, b) => a.from - b.from || a.to - b.to);

  const ids = [...new Set([...table.origin, ...table.destination])];
  const unknown = ids.filter((id) => !position.has(id));
  if (ids.length > 0 && unknown.length === ids.length) {
    throw new InputError(
      `No zone of the OD file is among ${idSource}. The OD file has ${someOf(ids)}` +
        (zones.length > 0
          ? `; the zones are ${someOf([...position.keys()])}. Name the right column with --column zone=HEADER.`
          : '. Give the zones with --zones.'),
    );
  }
  const outside = ids.flatMap((id) => zones[position.get(id) ?? -1] ?? []).filter(({ nodes }) => nodes.length === 0);
  const total = sum(table.trips);
  const atStake = (reason: string): number => sum(leftOut.map((row) => (row.reason === reason ? row.trips : 0)));
  const left = (reason: string): string => `${count(atStake(reason))} trips (${percent(atStake(reason) / total)})`;

  const notices: Notice[] = [];
  if (atStake(REASONS.unknown) > 0) {
    const zonesNamed = `${plural(unknown.length, 'zone')} not among ${idSource}: ${someOf(unknown)}`;
    notices.push(warning('unknown-zones', `${left(REASONS.unknown)} are left out, as they name ${zonesNamed}.`));
  }
  if (atStake(REASONS.outside) > 0) {
    const zonesNamed = `${plural(outside.length, 'zone')} with no connected street: ${someOf(outside.map(({ name }) => name))}`;
    notices.push(
      warning('outside-zones', `${left(REASONS.outside)} are left out, as they start or end in ${zonesNamed}.`),
    );
  }
  if (atStake(REASONS.within) > 0) {
    notices.push(note('within-zone', `${left(REASONS.within)} are left out, as they stay within one zone.`));
  }
  return { pairs, leftOut, notices };
}

function obstacle(origin: PlacedZone, destination: PlacedZone, trips: number): string | undefined {
  if (trips === 0) return REASONS.empty;
  if (origin.nodes.length === 0 || destination.nodes.length === 0) return REASONS.outside;
  if (origin === destination) return REASONS.within;
  const onePlace = origin.nodes.length === 1 && destination.nodes.length === 1;
  return onePlace && origin.nodes[0] === destination.nodes[0] ? REASONS.samePlace : undefined;
}

/** The trips left out for each reason, the largest first. */
export function totalsByReason(rows: LeftOutRow[]): { reason: string; trips: number }[] {
  return Object.values(REASONS)
    .map((reason) => ({ reason, trips: sum(rows.map((row) => (row.reason === reason ? row.trips : 0))) }))
    .filter(({ trips }) => trips > 0)
    .sort((a, b) => b.trips - a.trips);
}
