import { count, InputError, warning, type Notice } from '@modeshare/diagnostics';
import { distanceM, type TripTable } from '@modeshare/network';
import { sum } from '@modeshare/numerics';
import type { Assume } from '../assumptions.js';
import type { PlacedZone } from './zone-pairs.js';

/** With more zones than this allows, each origin keeps only its likeliest destinations. */
const MOST_PAIRS = 150_000;

export function hasDestinations({ destination }: TripTable): boolean {
  return destination.length === 0 || destination.some((id) => id !== '');
}

/** Says what is assumed of a table of origins, and asks for what cannot be. */
export function assumedDemand({ residents, jobs }: TripTable, assume: Assume): Notice[] {
  if (!residents) {
    const message =
      'Only origins are known, so destinations are assumed: nearer zones and those with more jobs get more trips ' +
      '(destinationDecayKm). Counts, if given, correct that. Cycling routes, and so any plan, depend on it.';
    return [warning('assumed-destinations', message)];
  }
  if (Number.isNaN(assume('cyclingShare') + assume('drivingShare'))) {
    throw new InputError(
      "With no table of trips, they are assumed from the zones' residents, but not how they travel. Give the city's " +
        'shares of commuters, as in --assume cyclingShare=3% --assume drivingShare=55%.',
    );
  }
  const message =
    `The trips are assumed, not observed. A gravity model gives each of ${count(sum(residents))} residents ` +
    `${assume('tripsPerResident')} of a trip (tripsPerResident), to other zones in proportion to their ` +
    `${jobs ? 'jobs' : 'residents, as no jobs are given,'} and falling with distance (destinationDecayKm). Every ` +
    'figure, and any plan, depends on that: take them as a first sketch until there is an OD table.';
  return [warning('assumed-demand', message)];
}

/**
 * Shares each origin's trips among the other zones by a gravity model: in proportion to their jobs, or else their own
 * trips, and falling with distance. An origin that cannot be placed keeps its row, to be reported as left out.
 */
export function likelyDestinations(origins: TripTable, zones: PlacedZone[], assume: Assume): TripTable {
  const zoneOf = new Map(zones.map((zone) => [zone.id, zone]));
  const targets = origins.origin.flatMap((id, row) => {
    const zone = zoneOf.get(id);
    const size = (origins.jobs ?? origins.trips)[row];
    return zone && zone.nodes.length > 0 && size > 0 ? [{ zone, size }] : [];
  });
  const decayM = 1000 * assume('destinationDecayKm');
  const rows = origins.origin.flatMap((id, row) => {
    const from = zoneOf.get(id);
    const likely = targets
      .flatMap(({ zone, size }) =>
        from && zone !== from
          ? [{ id: zone.id, logWeight: Math.log(size) - distanceM(from.centre, zone.centre) / decayM }]
          : [],
      )
      .sort((a, b) => b.logWeight - a.logWeight)
      .slice(0, Math.ceil(MOST_PAIRS / origins.origin.length));
    if (likely.length === 0) return [{ row, destination: id, share: 1 }];
    const weights = likely.map(({ logWeight }) => Math.exp(logWeight - likely[0].logWeight));
    const total = sum(weights);
    return likely.map((to, i) => ({ row, destination: to.id, share: weights[i] / total }));
  });
  const scale = origins.residents ? assume('tripsPerResident') : 1;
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
