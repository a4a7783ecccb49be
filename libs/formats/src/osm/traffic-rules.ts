// The rules follow the OpenStreetMap wiki's pages on highway=stop and on the restriction relation.
import type { TrafficSign, TurnRestriction } from '@modeshare/city';
import type { LonLat } from '@modeshare/network';
import { isRestriction, type Member, type OsmExtract, type Tags } from './extract.js';
import { holdsAt } from './hours.js';
import { valueOf } from './tags.js';

type Sign = Omit<TrafficSign, 'id' | 'place'>;

/** Signals that do not stop traffic in the ordinary course of a day. */
const IDLE_SIGNALS = ['blinker', 'continuous_green', 'emergency'];
const CROSSING_SIGNALS = ['pedestrian_crossing', 'crossing', 'cyclist_crossing'];

function kindOf(tags: Tags): Sign['kind'] | undefined {
  const highway = valueOf(tags, 'highway');
  if (highway === 'traffic_signals') {
    const type = valueOf(tags, 'traffic_signals');
    if (IDLE_SIGNALS.includes(type)) return undefined;
    return CROSSING_SIGNALS.includes(type) ? 'crossing' : 'signal';
  }
  if (highway === 'mini_roundabout') return 'mini-roundabout';
  if (highway === 'give_way') return 'give-way';
  if (highway === 'stop') {
    const who = valueOf(tags, 'stop');
    return who === 'all' ? 'all-way-stop' : who === 'minor' ? 'give-way' : 'stop';
  }
  const hasSignals = valueOf(tags, 'crossing') === 'traffic_signals' || valueOf(tags, 'crossing:signals') === 'yes';
  return hasSignals ? 'crossing' : undefined;
}

/** The signal or sign that a node stands for, if any. */
function signOf(tags: Tags): Sign | undefined {
  const kind = kindOf(tags);
  if (!kind) return undefined;
  const facing = valueOf(tags, `${valueOf(tags, 'highway')}:direction`) || valueOf(tags, 'direction');
  return { kind, ...((facing === 'forward' || facing === 'backward') && { facing }) };
}

/** From the most specific. */
const CARS = ['motorcar', 'motor_vehicle', 'vehicle'];

/** What a relation says to cars, such as `no_left_turn`, or ''. `suffix` follows each key. */
function ruleForCars(tags: Tags, suffix: string): string {
  const [, vehicle] = valueOf(tags, 'type').split(':');
  const keys = CARS.map((car) => `restriction:${car}`);
  if (vehicle === undefined || CARS.includes(vehicle)) keys.push('restriction');
  return (
    keys
      .map((key) =>
        tags
          .get(key + suffix)
          ?.trim()
          .toLowerCase(),
      )
      .find(Boolean) ?? ''
  );
}

/** The older tags of a restriction's days and hours, as one condition; or ''. */
function olderHours(tags: Tags): string {
  const ranges = (on: string, off: string): string => {
    const [from, to] = [on, off].map((key) => tags.get(key)?.split(';') ?? []);
    return from.map((start, k) => `${start}-${to[k] ?? start}`).join();
  };
  return `${ranges('day_on', 'day_off')} ${ranges('hour_on', 'hour_off')} ${tags.get('time')?.replaceAll(';', ',') ?? ''}`.trim();
}

/** A restriction that holds for cars at an hour of a weekday, or else the reason why the relation is not one. */
function restrictionOf(tags: Tags, members: Member[], hour: number): TurnRestriction | string {
  const [timed, condition = ''] = ruleForCars(tags, ':conditional').split('@');
  const rule = (holdsAt(condition, hour) ? timed : ruleForCars(tags, '')).split(';')[0].trim();
  const excepted = (tags.get('except') ?? '').split(/[;,]/).map((vehicle) => vehicle.trim().toLowerCase());
  if (excepted.some((vehicle) => CARS.includes(vehicle))) return 'not for cars';
  if ((rule === '' && timed) || (rule === 'none' && timed.startsWith('none'))) return 'conditional';
  if (rule === '' && !tags.has('restriction') && ![...tags.keys()].some(isRestriction)) return 'malformed';
  if (rule === '' || rule === 'none') return 'not for cars';
  if ((olderHours(tags) && !holdsAt(olderHours(tags), hour)) || rule.endsWith('_on_red')) return 'conditional';

  const refs = (role: string, type: string): string[] => [
    ...new Set(members.filter((member) => member.role === role && member.type === type).map(({ ref }) => ref)),
  ];
  const [from, to, viaWays, viaNodes] = [
    refs('from', 'way'),
    refs('to', 'way'),
    refs('via', 'way'),
    refs('via', 'node'),
  ];
  if (!/^(no|only)_/.test(rule) || viaNodes.length > 1) return 'malformed';
  // Some tools that clip an extract drop the members that lie outside it.
  if (from.length === 0 || to.length === 0 || viaWays.length + viaNodes.length === 0) return 'members missing';
  return {
    isOnly: rule.startsWith('only_'),
    isUTurn: rule.endsWith('_u_turn'),
    from,
    via: viaWays.length > 0 ? viaWays : viaNodes[0],
    to,
  };
}

/** An extract's signals and signs, and its turn restrictions at an hour of a weekday. One that cannot apply is given as the reason why. */
export function trafficRulesIn(
  extract: OsmExtract,
  locate: (node: number) => LonLat | undefined,
  hour: number,
): { signs: TrafficSign[]; restrictions: (TurnRestriction | string)[] } {
  const signs = [...extract.signs].flatMap(([id, tags]) => {
    const [sign, place] = [signOf(tags), locate(id)];
    return sign && place ? { ...sign, id: String(id), place } : [];
  });
  const relations = extract.restrictionsWithin();
  const absent = new Set(
    relations.flatMap(({ members }) => members.flatMap(({ type, ref }) => (type === 'way' ? ref : []))),
  );
  for (const { id, nodes } of extract.highways) {
    if (absent.has(id) && nodes.filter((node) => locate(node)).length > 1) absent.delete(id);
  }
  const restrictions = relations.map(({ tags, members }) => {
    const restriction = restrictionOf(tags, members, hour);
    if (typeof restriction === 'string') return restriction;
    const { from, via, to } = restriction;
    const lacksVia = Array.isArray(via) ? via.some((way) => absent.has(way)) : !locate(Number(via));
    return lacksVia || [from, to].some((ways) => ways.every((way) => absent.has(way)))
      ? 'members missing'
      : restriction;
  });
  return { signs, restrictions };
}
