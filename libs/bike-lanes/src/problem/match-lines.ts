import {
  drawnOver,
  lineMatcher,
  middleOf,
  placeName,
  SNAP_DISTANCE_M,
  tracksOn,
  withoutScraps,
  type Alongside,
  type DrawnLine,
  type Edit,
  type Overlay,
  type Room,
  type SpeedLimitArea,
  type TreatedLine,
} from '@modeshare/city';
import { InputError, plural, someOf, warning, type Notice } from '@modeshare/diagnostics';
import { boxOf, isInside, lineLengthM, PointIndex } from '@modeshare/network';
import { groupByKey, sum } from '@modeshare/numerics';
import type { Model } from '../model/model.js';
import { km, namesOf, SAME_LIMIT_KPH } from './obstacles.js';

/** What some features of a layer mean. A fault stops the run, once all of them are known. */
export interface Matched {
  edits: Edit[];
  faults: string[];
  notices: Notice[];
}

const AS_PATH = 'For a new way across open ground, give the line a treatment of path.';

const lengthAlong = (bits: Alongside[]): number => sum(bits.map(({ street, lengthM }) => (street < 0 ? 0 : lengthM)));

function strayNotices({ under, strayM }: Overlay, what: string): Notice[] {
  const message = `${km(strayM)} of the ${what} are left out, as they lie along no street, or along less than half of one.`;
  return strayM > (under.length > 0 ? SNAP_DISTANCE_M : 0) ? [warning('lanes-unmatched', message)] : [];
}

/** Of the lines that lie mostly along no street. */
function openGroundNotices(drawn: DrawnLine[], bits: Alongside[][]): Notice[] {
  const open = drawn.filter(({ line }, k) => lengthAlong(bits[k]) < lineLengthM(line) / 2);
  const starts = someOf(open.map(({ line }) => `(${placeName(line[0])})`));
  const message = `${plural(open.length, 'line lies', 'lines lie')} mostly along no street, starting at ${starts}. ${AS_PATH}`;
  return open.length > 0 ? [warning('open-ground', message)] : [];
}

/** Tracks along the lines of a layer with no treatments. The paper's model keeps the scraps of a line over open ground. */
export function matchPlainLines({ streets, preset }: Model, drawn: DrawnLine[]): Matched {
  const found = drawn.map(lineMatcher(streets, drawn));
  if (drawn.length > 0 && drawnOver(streets, found.flat()).under.length === 0) {
    throw new InputError(
      `None of the lanes runs along a street of the network, within ${SNAP_DISTANCE_M} m and for at least half of the way ` +
        'from one junction to the next. Are they of the same place, and in the projection that the file declares? ' +
        AS_PATH,
    );
  }
  const bits = found.map(withoutScraps);
  const overlay = drawnOver(streets, (preset === 'paper' ? found : bits).flat());
  const notices = [...strayNotices(overlay, 'lanes'), ...openGroundNotices(drawn, bits)];
  return { edits: [...tracksOn(overlay.under)], faults: [], notices };
}

/** The edits of the streets under some lines and in some areas. A street has one of each treatment at most. */
export function matchLines(model: Model, drawn: TreatedLine[], areas: SpeedLimitArea[]): Matched {
  const { streets } = model;
  const found = drawn.map(lineMatcher(streets, drawn));
  const bits = model.preset === 'paper' ? found : found.map(withoutScraps);
  const matched: Matched = { edits: [], faults: [], notices: [] };
  drawn.forEach(({ row, treatment, line }, k) => {
    if (lengthAlong(bits[k]) > 0) return;
    const remedy = treatment === 'track' || treatment === 'lane' ? AS_PATH : 'Move it onto one.';
    matched.faults.push(
      `${row}: the ${treatment} from ${placeName(line[0])} lies along no street for cars, within ${SNAP_DISTANCE_M} m. ${remedy}`,
    );
  });

  const limits = limitsIn(model, areas, matched);
  const onLines = new Map<number, number>();
  for (const own of groupByKey(drawn.keys(), (k) => `${drawn[k].treatment} ${drawn[k].speedKph}`).values()) {
    const { treatment, speedKph = Infinity } = drawn[own[0]];
    const ownBits = own.flatMap((k) => bits[k]);
    const overlay = drawnOver(streets, ownBits);
    const { under } = overlay;
    matched.notices.push(...strayNotices(overlay, treatment === 'track' ? 'lanes' : `${treatment} lines`));
    if (treatment === 'one-way')
      directOneWays(
        model,
        under,
        own.map((k) => [drawn[k], bits[k]]),
        matched,
      );
    else if (treatment === 'speed-limit') for (const s of under) lower(onLines, s, speedKph);
    else {
      const rooms = roomsOn(own.map((k) => [drawn[k], bits[k]]));
      matched.edits.push(...under.map((street) => ({ treatment, street, ...rooms.get(street) })));
    }
  }
  for (const [street, speedKph] of new Map([...limits, ...onLines]))
    matched.edits.push({ treatment: 'speed-limit', street, speedKph });
  return matched;
}

/** By street: the room that is made by the line that runs farthest along it. */
function roomsOn(lines: [TreatedLine, Alongside[]][]): Map<number, Room> {
  const along = lines.flatMap(([{ wideningM, removesParking }, bits]) =>
    [...groupByKey(bits, ({ street }) => street)].map(([street, own]) => ({
      street,
      lengthM: lengthAlong(own),
      room: { ...(wideningM && { wideningM }), ...(removesParking && { removesParking }) },
    })),
  );
  return new Map(along.sort((a, b) => a.lengthM - b.lengthM).map(({ street, room }) => [street, room]));
}

function lower(limits: Map<number, number>, street: number, speedKph: number): void {
  limits.set(street, Math.min(speedKph, limits.get(street) ?? Infinity));
}

/** Each street runs the way of its lines. One that only overshoots onto a street has no say in it. */
function directOneWays(
  { streets }: Model,
  under: number[],
  lines: [TreatedLine, Alongside[]][],
  matched: Matched,
): void {
  const all = lines.flatMap(([{ row }, bits]) => bits.map((bit) => ({ ...bit, row })));
  const onStreet = groupByKey(all, ({ street }) => street);
  for (const street of under) {
    const own = onStreet.get(street) ?? [];
    const [forwardM, backwardM] = [false, true].map((way) =>
      lengthAlong(own.filter(({ isReversed }) => isReversed === way)),
    );
    if (Math.min(forwardM, backwardM) < Math.min(streets[street].lengthM / 2, 2 * SNAP_DISTANCE_M)) {
      matched.edits.push({ treatment: 'one-way', street, direction: forwardM >= backwardM ? 'forward' : 'backward' });
      continue;
    }
    matched.faults.push(
      `${[...new Set(own.map(({ row }) => row))].join(' and ')}: ${namesOf(streets, [street])} is drawn one-way in both ` +
        `directions, at ${placeName(middleOf(streets[street]))}. Draw each line the way that cars will go.`,
    );
  }
}

/** By street: the lowest limit of the areas that its middle is in, where that is lower than its own. */
function limitsIn({ streets, assumed }: Model, areas: SpeedLimitArea[], matched: Matched): Map<number, number> {
  const limits = new Map<number, number>();
  if (areas.length === 0) return limits;
  const roads = streets.flatMap((street, s) => {
    const { roadClass, driving } = street;
    if (roadClass === 'motorway' || roadClass === 'path' || driving === 'none') return [];
    return { s, middle: middleOf(street), todayKph: street.speedKph ?? assumed[`speed.${roadClass}`] };
  });
  const index = roads.length > 0 ? new PointIndex(roads.map(({ middle }) => middle)) : undefined;
  for (const { row, rings, speedKph } of areas) {
    const [west, south, east, north] = boxOf(rings.flat());
    const inside = (index?.inBox([west, south], [east, north]) ?? [])
      .map((k) => roads[k])
      .filter(({ middle }) => isInside(middle, rings));
    const faster = inside.filter(({ todayKph }) => todayKph > speedKph + SAME_LIMIT_KPH);
    for (const { s } of faster) lower(limits, s, speedKph);
    const area = `${row}: the speed limit's area at ${placeName(rings[0][0])}`;
    if (inside.length === 0)
      matched.faults.push(`${area} has no street in it, motorways and paths apart. Draw it round some.`);
    else if (faster.length === 0)
      matched.notices.push(
        warning('limit-unchanged', `${area} changes nothing, as no street in it has a higher limit.`),
      );
  }
  return limits;
}
