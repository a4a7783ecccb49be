// The rules follow the OpenStreetMap wiki's pages on bus lanes and on the keys busway, bus:lanes and oneway:bus.
import { shareLanes, type Direction, type DrivingSide, type EachWay, type Way } from '@modeshare/city';
import type { Tags } from './extract.js';
import { measureOf } from './measures.js';
import { valueOf } from './tags.js';

const BUSES = ['bus', 'psv'];
const SUFFIXES = ['', ':forward', ':backward'];

/** The tags that `lanesOf` looks at, besides the counts of all lanes. */
export const BUS_LANE_KEYS = [
  ...BUSES.flatMap((bus) => SUFFIXES.flatMap((suffix) => [`lanes:${bus}${suffix}`, `${bus}:lanes${suffix}`])),
  ...'busway busway:both busway:left busway:right oneway:bus oneway:psv driving_side'.split(' '),
];

export function taggedSide(tags: Tags): DrivingSide | undefined {
  const side = valueOf(tags, 'driving_side');
  return side === 'left' || side === 'right' ? side : undefined;
}

const countOf = (tags: Tags, key: string): number | undefined =>
  tags.has(key) ? measureOf('lanes', valueOf(tags, key)) : undefined;

/** The most that any key gives, since a lane for all public service vehicles is often tagged for buses too. */
function countedBusLanes(tags: Tags, suffix: string): number {
  const counts = BUSES.flatMap((bus) => [
    countOf(tags, `lanes:${bus}${suffix}`) ?? 0,
    valueOf(tags, `${bus}:lanes${suffix}`).match(/designated/g)?.length ?? 0,
  ]);
  return Math.max(...counts);
}

const busesGoBothWays = (tags: Tags): boolean => BUSES.some((bus) => valueOf(tags, `oneway:${bus}`) === 'no');

/** `busway` as the values for the side that is nearest to forward traffic, and for the other. */
function buswaySides(tags: Tags, side: DrivingSide): string[] {
  const sides = side === 'left' ? ['left', 'right'] : ['right', 'left'];
  return sides.map((own) => valueOf(tags, `busway:${own}`) || valueOf(tags, 'busway:both'));
}

function twoWayBusLanes(tags: Tags, side: DrivingSide, [ahead, back]: (number | undefined)[]): EachWay {
  const busway = valueOf(tags, 'busway');
  const [near, far] = buswaySides(tags, side).map((value) => (value || busway).endsWith('lane'));
  const forward = countedBusLanes(tags, ':forward') || Number(near && busway !== 'opposite_lane');
  const backward = countedBusLanes(tags, ':backward') || Number(far);
  const total = countedBusLanes(tags, '');
  if (total <= forward + backward) return [forward, backward];
  if (forward > 0 !== backward > 0) return forward > 0 ? [forward, total - forward] : [total - backward, backward];
  // An odd lane goes with the direction that has more lanes. With no such clue it is not placed.
  const lead = (ahead ?? NaN) - (back ?? NaN);
  return [Math.floor((total + Number(lead > 0)) / 2), Math.floor((total + Number(lead < 0)) / 2)];
}

/** With the traffic, and against it. `lanesAgainst` are all the lanes that are tagged as running against it. */
function oneWayBusLanes(tags: Tags, side: DrivingSide, isReversed: boolean, lanesAgainst = 0): EachWay {
  const [own, other] = isReversed ? [':backward', ':forward'] : [':forward', ':backward'];
  const sides = buswaySides(tags, side);
  const [near, far] = isReversed ? sides.toReversed() : sides;
  const busway = valueOf(tags, 'busway');
  const farIsContraflow = far === 'lane' && (near === 'lane' || busesGoBothWays(tags));
  const against =
    countedBusLanes(tags, other) ||
    (busesGoBothWays(tags) ? lanesAgainst : 0) ||
    Number(farIsContraflow || [busway, near, far].includes('opposite_lane'));
  const drawn = Number(busway === 'lane' || near === 'lane' || (far === 'lane' && !farIsContraflow));
  const total = countedBusLanes(tags, '');
  // Where buses run both ways, a count with no direction has the contraflow lane in it.
  const contraflow = against || Number(total > drawn && busesGoBothWays(tags) && !countedBusLanes(tags, own));
  return [countedBusLanes(tags, own) || Math.max(drawn, total - contraflow), contraflow];
}

function busLanesOf(
  tags: Tags,
  driving: Direction,
  side: DrivingSide,
  lanes: (number | undefined)[],
): EachWay | undefined {
  if (!BUS_LANE_KEYS.some((key) => tags.has(key))) return undefined;
  const isReversed = driving === 'backward';
  const [first, second] =
    driving === 'both'
      ? twoWayBusLanes(tags, side, lanes)
      : oneWayBusLanes(tags, side, isReversed, lanes[isReversed ? 0 : 1]);
  if (first + second === 0) return undefined;
  return isReversed ? [second, first] : [first, second];
}

/** How a way's `lanes` are shared between its directions, and which are for buses. `side` is the country's. */
export function lanesOf(
  tags: Tags,
  { driving, lanes }: { driving: Direction; lanes?: number },
  side: DrivingSide,
): Pick<Way, 'lanesEachWay' | 'busLanes'> {
  if (driving === 'none') return {};
  const shared = countOf(tags, 'lanes:both_ways') ?? 0;
  const directed = lanes === undefined ? undefined : lanes - shared;
  const tagged = [countOf(tags, 'lanes:forward'), countOf(tags, 'lanes:backward')];
  const [forward, backward] = tagged.map((own, k) => {
    const rest = (directed ?? NaN) - (tagged[1 - k] ?? NaN);
    return own ?? (rest >= 0 ? rest : undefined);
  });

  const isReversed = driving === 'backward';
  const busLanes = busLanesOf(tags, driving, taggedSide(tags) ?? side, [forward, backward]);

  const [ahead, back] = [forward ?? (isReversed ? 0 : NaN), backward ?? (driving === 'forward' ? 0 : NaN)];
  const isSplit = (driving === 'backward' ? ahead >= 0 : ahead > 0) && (driving === 'forward' ? back >= 0 : back > 0);
  const isImplied = directed !== undefined && (driving !== 'both' || busLanes !== undefined || shared > 0);
  const given: EachWay | number | undefined = isSplit ? [ahead, back] : isImplied ? directed : undefined;
  return {
    ...(given !== undefined && { lanesEachWay: shareLanes(given, driving, busLanes) }),
    ...(busLanes && { busLanes }),
  };
}
