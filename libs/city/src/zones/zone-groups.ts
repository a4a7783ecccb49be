import { count, didYouMean, InputError, someOf } from '@modeshare/diagnostics';
import type { City } from '../city.js';
import { rowsOfZoneIds } from './zone-ids.js';
import type { ZoneAttributes } from './zone.js';

const FIFTHS = ['Lowest fifth', 'Second fifth', 'Middle fifth', 'Fourth fifth', 'Highest fifth'];
const MOST_GROUPS = 20;
const RULE = /^([^<>=]+)(<=|>=|<|>|=)(.+)$/;

/** Some zones, by their positions in the city's. */
export interface ZoneGroup {
  name: string;
  zones: number[];
}

export function originZones({ pairs }: City): number[] {
  return [...new Set(pairs.map(({ from }) => from))].sort((a, b) => a - b);
}

/** By journey. */
export function originOf({ pairs, journeys }: City): Int32Array {
  const origins = new Int32Array(journeys.trips.length);
  pairs.forEach(({ from }, p) => origins.fill(from, journeys.firstOfPair[p], journeys.firstOfPair[p + 1]));
  return origins;
}

/** By the city's zones; undefined where it is not known. */
function valuesOf({ zones }: City, { id, columns }: ZoneAttributes, name: string): (string | number | undefined)[] {
  const column = columns.find((one) => one.name === name);
  const [names, zoneIds] = [columns.map((one) => one.name), zones.map((zone) => zone.id)];
  if (!column) throw new InputError(`The zones have no attribute "${name}".${didYouMean(name, names)}`);
  const rowOf = rowsOfZoneIds(id, zoneIds);
  if (!zones.some((zone) => rowOf.has(zone.id)))
    throw new InputError(
      `No zone of the attributes is one of the study's. They have ${someOf(id)}; the study has ${someOf(zoneIds)}.`,
    );
  return zones
    .map((zone) => column.values[rowOf.get(zone.id) ?? -1])
    .map((value) => (value === '' || Number.isNaN(value) ? undefined : value));
}

/** By each value of an attribute; or, where it is a number with more than five, by fifths of the zones. */
function groupsBy(city: City, attributes: ZoneAttributes, name: string): ZoneGroup[] {
  const [values, zones] = [valuesOf(city, attributes, name), originZones(city)];
  const known = zones.filter((z) => values[z] !== undefined);
  const distinct = [...new Set(known.map((z) => values[z]))].sort((a, b) =>
    typeof a === 'number' ? a - Number(b) : String(a) < String(b) ? -1 : 1,
  );
  let groups = distinct.map((value): ZoneGroup => ({
    name: String(value),
    zones: known.filter((z) => values[z] === value),
  }));
  if (typeof distinct[0] === 'number' && distinct.length > FIFTHS.length) {
    const fifthOf = (z: number): number =>
      Math.floor((5 * known.filter((other) => Number(values[other]) < Number(values[z])).length) / known.length);
    const fifths = new Map(known.map((z) => [z, fifthOf(z)]));
    groups = FIFTHS.flatMap((fifth, k) => {
      const own = known.filter((z) => fifths.get(z) === k);
      const [low, high] = [Math.min, Math.max].map((end) => count(end(...own.map((z) => Number(values[z])))));
      return own.length > 0 ? [{ name: `${fifth} (${low} to ${high})`, zones: own }] : [];
    });
  }
  if (groups.length > MOST_GROUPS)
    throw new InputError(
      `"${name}" has ${count(groups.length)} values, and at most ${MOST_GROUPS} can be groups. Choose others with --by.`,
    );
  const unknown = zones.filter((z) => values[z] === undefined);
  return unknown.length > 0 ? [...groups, { name: 'Not known', zones: unknown }] : groups;
}

/** The attribute that a rule such as "income<25000" or "ward=Easton" is on. */
export function attributeIn(rule: string): string {
  const [, name] = RULE.exec(rule) ?? [];
  if (!name)
    throw new InputError(
      `The group cannot be "${rule}". Give an attribute and a value, as in "income<25000" or "ward=Easton".`,
    );
  return name.trim();
}

function groupWhere(city: City, attributes: ZoneAttributes, rule: string): ZoneGroup {
  const values = valuesOf(city, attributes, attributeIn(rule));
  const [, , relation, written] = RULE.exec(rule) ?? [];
  const holds = (value: string | number): boolean => {
    if (typeof value === 'string') return relation === '=' && value.toLowerCase() === written.trim().toLowerCase();
    const limit = Number(written);
    return (
      (relation.includes('=') && value === limit) ||
      (relation.includes('<') && value < limit) ||
      (relation.includes('>') && value > limit)
    );
  };
  const zones = originZones(city).filter((z) => values[z] !== undefined && holds(values[z]));
  if (zones.length === 0)
    throw new InputError(
      `No zone where trips start has ${rule}. The values are ${someOf([...new Set(values.flatMap((value) => value ?? []))].map(String))}.`,
    );
  return { name: rule, zones };
}

/** By journey: 1 if it starts in the group. */
export function journeysFrom(city: City, { zones }: ZoneGroup): Float64Array {
  const isIn = new Set(zones);
  return Float64Array.from(originOf(city), (zone) => Number(isIn.has(zone)));
}

/** The groups that a report shows. */
export interface Grouping {
  byAttribute: { attribute: string; groups: ZoneGroup[] }[];
  named?: ZoneGroup;
}

export function groupingOf(city: City, attributes: ZoneAttributes, rule: string): Grouping {
  return {
    byAttribute: attributes.columns.map(({ name }) => ({ attribute: name, groups: groupsBy(city, attributes, name) })),
    named: rule ? groupWhere(city, attributes, rule) : undefined,
  };
}
