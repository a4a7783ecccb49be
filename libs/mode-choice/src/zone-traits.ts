import { rowsOfZoneIds, type Zone, type ZoneTraits } from '@modeshare/city';
import { noEffect, note, plural, someOf, type Notice } from '@modeshare/diagnostics';
import { isInside, planeAround } from '@modeshare/network';
import { sum } from '@modeshare/numerics';
import type { ChoiceZones } from './data.js';

/** NaN for a zone that is a point. */
function areaKm2({ centre, rings }: Zone): number {
  const areas = rings.map((ring) => {
    const points = ring.map(planeAround(centre));
    const twice = sum(
      points.map(([x, y], i) => x * points[(i + 1) % ring.length][1] - y * points[(i + 1) % ring.length][0]),
    );
    const others = rings.filter((other) => other !== ring);
    const isHole = isInside(ring[0], others);
    return ((isHole ? -1 : 1) * Math.abs(twice)) / 2e6;
  });
  return sum(areas) > 0 ? sum(areas) : NaN;
}

/** The zones' places and traits, in the order of `zones`, which may not be empty. */
export function describeZones(
  zones: Zone[],
  traits: ZoneTraits | undefined,
): { zones: ChoiceZones; notices: Notice[] } {
  const centres = zones.map(({ centre }) => centre).map(planeAround(zones[0].centre));
  const places = { x: Float64Array.from(centres, ([x]) => x), y: Float64Array.from(centres, ([, y]) => y) };
  if (!traits) return { zones: places, notices: [] };

  const zoneIds = zones.map(({ id }) => id);
  const rowOf = rowsOfZoneIds(traits.id, zoneIds);
  const matched = zones.filter(({ id }) => rowOf.has(id)).length;
  if (matched === 0) {
    const ids = `they are for ${someOf(traits.id)}, and the zones are ${someOf(zoneIds)}`;
    const reason = `the traits match no zone: ${ids}. Name the right column with --column traits-zone=HEADER`;
    return { zones: places, notices: [noEffect('traits', reason)] };
  }
  const notices: Notice[] = [];
  if (matched < rowOf.size) {
    notices.push(
      note('traits-unused', `Left out the traits of ${plural(rowOf.size - matched, 'zone')} not in the study.`),
    );
  }
  const inOrder = (values: Float64Array): Float64Array =>
    Float64Array.from(zones, ({ id }) => values[rowOf.get(id) ?? -1] ?? NaN);
  const columns = [traits.income, traits.carOwnership, traits.stations, traits.density, traits.population];
  const [income, carOwnership, stations, given, population] = columns.map((values) => values && inOrder(values));

  const haveAreas = zones.some(({ rings }) => rings.length > 0);
  if (!given && population && !haveAreas) {
    notices.push(note('traits-population', 'The zones are points, so their population stands in for its density.'));
  }
  const density = given ?? population?.map((people, z) => (haveAreas ? people / areaKm2(zones[z]) : people));
  const pointsOfInterest = traits.pointsOfInterest?.map(({ kind, counts }) => ({ kind, counts: inOrder(counts) }));
  return { zones: { ...places, income, carOwnership, stations, density, pointsOfInterest }, notices };
}
