import { count, warning, type Notice } from '@modeshare/diagnostics';
import { distanceM } from '@modeshare/network';
import { sum } from '@modeshare/numerics';
import type { PlacedZone } from '../zones/zone.js';
import type { TripTable } from './trip-table.js';

/** With more zones than this allows, each origin keeps only a sample of its destinations. */
const MOST_PAIRS = 150_000;
/** Its multiples spread evenly between whole numbers, so neighbouring origins draw different destinations. */
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** What stands in for a table of trips: a gravity model's decay, and a trip rate. */
export type AssumedDemand = Record<'destinationDecayKm' | 'tripsPerResident', number>;

interface Destination {
  id: string;
  /** The zone's place in the list of zones. */
  position: number;
  awayM: number;
  weight: number;
}

export function hasDestinations({ destination }: TripTable): boolean {
  return destination.length === 0 || destination.some((id) => id !== '');
}

/** Says what is assumed of a table of origins. */
export function assumedDemand({ residents, jobs }: TripTable, assumed: AssumedDemand): Notice[] {
  if (!residents) {
    const message =
      'Only origins are known, so destinations are assumed: nearer zones and those with more jobs get more trips ' +
      '(destinationDecayKm). Counts correct that only in the paper’s model. Cycling routes, and so any plan, depend on it.';
    return [warning('assumed-destinations', message)];
  }
  const message =
    `The trips are assumed, not observed. A gravity model gives each of ${count(Math.round(sum(residents)))} residents ` +
    `${assumed.tripsPerResident} of a trip (tripsPerResident), to other zones in proportion to their ` +
    `${jobs ? 'jobs' : 'residents, as no jobs are given,'} and falling with distance (destinationDecayKm). Every ` +
    'figure, and any plan, depends on that: take them as a first sketch until there is an OD table.';
  return [warning('assumed-demand', message)];
}

/**
 * A systematic sample: draws at equal steps of weight, from the nearest to the farthest, so that each band of distance
 * keeps its share. `offset` is the part of a step before the first draw. A destination's new weight is its draws.
 */
function sampled(all: Destination[], draws: number, offset: number): Destination[] {
  const step = sum(all.map(({ weight }) => weight)) / draws;
  const drawn: Destination[] = [];
  let [passed, made] = [0, 0];
  for (const to of all.toSorted((a, b) => a.awayM - b.awayM || a.position - b.position)) {
    passed += to.weight;
    const due = Math.min(draws, Math.ceil(passed / step - offset));
    if (due > made) drawn.push({ ...to, weight: due - made });
    made = due;
  }
  return drawn;
}

/**
 * Shares each origin's trips among the other zones by a gravity model: in proportion to their jobs, or else their own
 * trips, and falling with distance. An origin that cannot be placed keeps its row, to be reported as left out.
 */
export function gravityModel(origins: TripTable, zones: PlacedZone[], assumed: AssumedDemand): TripTable {
  const positionOf = new Map(zones.map(({ id }, position) => [id, position]));
  const targets = origins.origin.flatMap((id, row) => {
    const position = positionOf.get(id);
    const size = (origins.jobs ?? origins.trips)[row];
    return position !== undefined && zones[position].nodes.length > 0 && size > 0 ? [{ id, position, size }] : [];
  });
  const decayM = 1000 * assumed.destinationDecayKm;
  const most = Math.ceil(MOST_PAIRS / origins.origin.length);
  const rows = origins.origin.flatMap((id, row) => {
    const from = positionOf.get(id);
    const others = targets.filter(({ position }) => position !== from);
    if (from === undefined || others.length === 0) return [{ row, destination: id, share: 1 }];
    const awayM = others.map(({ position }) => distanceM(zones[from].centre, zones[position].centre));
    const logWeights = others.map(({ size }, i) => Math.log(size) - awayM[i] / decayM);
    const top = logWeights.reduce((a, b) => Math.max(a, b));
    const weights = logWeights.map((logWeight) => Math.exp(logWeight - top));
    const all = others.map(({ id, position }, i) => ({ id, position, awayM: awayM[i], weight: weights[i] }));
    const kept =
      all.length > most ? sampled(all, most, (from * GOLDEN_RATIO) % 1) : all.sort((a, b) => b.weight - a.weight);
    const total = sum(kept.map(({ weight }) => weight));
    return kept.map((to) => ({ row, destination: to.id, share: to.weight / total }));
  });
  const scale = origins.residents ? assumed.tripsPerResident : 1;
  const shared = (column: Float64Array): Float64Array =>
    Float64Array.from(rows, ({ row, share }) => scale * share * column[row]);
  return {
    origin: rows.map(({ row }) => origins.origin[row]),
    destination: rows.map(({ destination }) => destination),
    trips: shared(origins.trips),
    ...(origins.cyclists && { cyclists: shared(origins.cyclists) }),
    ...(origins.drivers && { drivers: shared(origins.drivers) }),
  };
}
