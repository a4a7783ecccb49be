import { boxOf, widened, type Box, type LonLat } from '@modeshare/network';
import type { TripTable } from '../trips/trip-table.js';
import { tripsOfZones } from './zone-ids.js';
import type { Zone } from './zone.js';

/** Most trips by bicycle are shorter, and drivers have room to go round. */
const MARGIN_M = 5000;
/** Zones show the area that the user means to model, so only what is far beyond them is cut. */
const MARGIN_OF_ZONES_M = 10_000;

/** The part of a large network to keep: a box round the boundary, and round any zones that have trips, with a margin. */
export function studyArea(boundary: LonLat[][][], zones?: Zone[], trips?: TripTable): { box: Box; marginM: number } {
  const own = trips && tripsOfZones(trips, zones?.map(({ id }) => id) ?? []).trips;
  const ids = own && new Set([...own.origin, ...own.destination]);
  const used = zones?.filter(({ id }) => ids?.has(id) ?? true) ?? [];
  const points = [...boundary.flat(2), ...used.flatMap(({ centre, rings }) => [centre, ...rings.flat()])];
  const marginM = zones ? MARGIN_OF_ZONES_M : MARGIN_M;
  return { box: widened(boxOf(points), marginM), marginM };
}
