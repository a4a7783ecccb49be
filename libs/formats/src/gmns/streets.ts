import {
  betterFacility,
  facilityOf,
  withFacilities,
  type Direction,
  type EachWay,
  type JunctionControl,
  type Way,
} from '@modeshare/city';
import { count, plural } from '@modeshare/diagnostics';
import { quote, Tally, type Findings, type ReadOptions } from '@modeshare/files';
import { drawnShapes, GEOMETRY_ROLE, linesOf } from '@modeshare/geo';
import { distanceM, lineLengthM, type LonLat } from '@modeshare/network';
import { textRole, type Columns, type Table } from '@modeshare/tables';
import { facilitiesOf } from '../osm/cycle-facilities.js';
import { hasKnownHighway, useOf } from '../osm/tags.js';
import { cyclewayOf, highwayOf } from './facility-types.js';
import { readGmnsTable, type Gmns } from './files.js';
import { readLinkRows, type Link } from './link-rows.js';
import { controlsOf, placesOf, type Nodes } from './nodes.js';
import { speedUnitKph, unitsOf } from './units.js';

export const GMNS_STREET_ROLES = {
  way: textRole('link_id'),
  'street-name': textRole('name'),
  cycleway: textRole('bike_facility bike_facil'),
  geometry: GEOMETRY_ROLE,
  'geometry-id': textRole('geometry_i'),
  // As text, since a street can do without a capacity that is not a number.
  capacity: textRole('lane_capacity'),
};
const GEOMETRY_ROLES = { geometry_id: { ...textRole('id'), required: true }, geometry: GEOMETRY_ROLE };

/** Opposite links between two nodes are one street if their lengths differ by less than this share. */
const SAME_STREET = 0.2;

/** No lane carries more vehicles in an hour. A higher capacity is a day's, or the whole link's. */
const MOST_PER_LANE = 3000;
/** With more of the links than this above it, the capacities are a day's. */
const DAILY_SHARE = 0.9;

type Data = Columns<keyof typeof GMNS_STREET_ROLES>;

/** Each link from its first node to its last, through the points of its geometry, whichever way that is drawn. */
async function linesOfLinks(
  links: Link[],
  data: Data,
  { gmns, table, nodes }: { gmns: Gmns; table: Table; nodes: Nodes },
  options: ReadOptions,
  findings: Findings,
): Promise<LonLat[][]> {
  const places = await placesOf(nodes, options, nodes.findings);
  const drawn = async (rows: Columns<'geometry'>, found: Findings): Promise<LonLat[][]> => {
    if (rows.text('geometry').every((text) => text === '')) return [];
    const shapes = await drawnShapes(
      { kind: 'table', format: 'GMNS', table },
      rows,
      'geometry',
      options,
      found,
      nodes.config.crs,
    );
    return shapes.map((shape) => linesOf(shape).flat());
  };
  const own = await drawn(data, findings);
  const shared = await readGmnsTable(gmns, 'geometry', GEOMETRY_ROLES, options);
  const sharedLines = shared ? await drawn(shared.data, shared.findings) : [];
  const byId = new Map(shared?.data.text('geometry_id').map((id, row) => [id, sharedLines[row]]));
  const ids = data.text('geometry-id');

  let straight = 0;
  const lines = links.map(({ row, from, to }) => {
    const [start, end] = [places[from], places[to]];
    const line = own[row]?.length ? own[row] : byId.get(ids[row]);
    if (!line?.length) straight++;
    if (!line?.length) return [start, end];
    const miss = (first: LonLat, last: LonLat): number =>
      distanceM(first, line[0]) + distanceM(last, line[line.length - 1]);
    return [start, ...(miss(start, end) <= miss(end, start) ? line : line.toReversed()).slice(1, -1), end];
  });
  if (straight > 0)
    findings.note('gmns-straight', `there is no geometry for ${plural(straight, 'link')}, drawn straight.`);
  return lines;
}

/** Vehicles an hour, or NaN. */
function laneCapacitiesOf(data: Data, findings: Findings): number[] {
  const given = data.text('capacity').map(Number);
  const tooHigh = given.filter((capacity) => capacity > MOST_PER_LANE).length;
  const areDaily = tooHigh > DAILY_SHARE * given.filter((capacity) => capacity > 0).length;
  if (tooHigh > 0) {
    const problem = `the capacity of ${plural(tooHigh, 'link')} is over ${count(MOST_PER_LANE)}, too much for a lane in an hour`;
    const outcome = areDaily ? "so the column seems to be a day's, and is not used" : 'but is used as it is';
    findings.note('gmns-capacity', `${problem}, ${outcome}.`);
  }
  return areDaily ? given.map(() => NaN) : given;
}

/** One street from a directed link and its opposite. */
function joined(there: Way, back: Way): Way {
  const direction = (mode: 'driving' | 'cycling'): Direction => {
    if (there[mode] === 'both' || back[mode] === 'both') return 'both';
    if (there[mode] === 'none') return back[mode] === 'none' ? 'none' : 'backward';
    return back[mode] === 'none' ? 'forward' : 'both';
  };
  const driven = [there, back].filter(({ driving }) => driving !== 'none');
  const { roadClass, speedKph } = driven[0] ?? there;
  const lanes = driven.reduce((all, way) => all + (way.lanes ?? NaN), 0);
  // A link for bicycles alone, against the traffic, is a contraflow on the street.
  const cycleway = driven.find((way) => way.cycleway !== 'none')?.cycleway ?? 'none';
  const directions = { driving: direction('driving'), cycling: direction('cycling') };
  const [ahead, behind] = [there, back].map((way) => (way.driving === 'none' ? 0 : (way.lanes ?? NaN)));
  const lanesEachWay: EachWay = [ahead, behind];
  const capacity = Math.min(...driven.map((way) => way.capacity ?? NaN));
  const { capacity: _, ...first } = there;
  const way = {
    ...first,
    ...directions,
    roadClass,
    cycleway,
    speedKph,
    lanes: lanes || undefined,
    ...(lanes > 0 && { lanesEachWay }),
    ...(Number.isFinite(capacity) && { capacity }),
  };
  const [forward, backward] = [0, 1].map((arc) => betterFacility(facilityOf(there, arc), facilityOf(back, arc ^ 1)));
  return withFacilities(way, [forward, backward]);
}

interface LinkWay extends Pick<Link, 'from' | 'to' | 'isDirected'> {
  way: Way;
  lengthM: number;
}

/** What opposite links must share to be joined, in each round. Like goes with like first, whatever the rows' order. */
const LIKENESSES: ((way: Way) => string)[] = [
  ({ driving, roadClass }) => `${driving === 'none'} ${roadClass}`,
  ({ driving }) => `${driving === 'none'}`,
  () => '',
];

function joinOpposites(links: LinkWay[]): Way[] {
  const ways: (Way | undefined)[] = links.map(({ way }) => way);
  const isPaired = new Uint8Array(links.length);
  for (const likeness of LIKENESSES) {
    const waiting = new Map<string, number[]>();
    links.forEach(({ way, from, to, isDirected, lengthM }, at) => {
      if (!isDirected || isPaired[at]) return;
      const first = waiting
        .get(`${to} ${from} ${likeness(way)}`)
        ?.find((other) => !isPaired[other] && Math.abs(links[other].lengthM - lengthM) <= SAME_STREET * lengthM);
      if (first === undefined) {
        const key = `${from} ${to} ${likeness(way)}`;
        waiting.set(key, [...(waiting.get(key) ?? []), at]);
        return;
      }
      [ways[first], ways[at]] = [joined(links[first].way, way), undefined];
      isPaired[first] = isPaired[at] = 1;
    });
  }
  return ways.filter((way) => way !== undefined);
}

/** A network's links as streets, less its centroids' connectors, and the control of its nodes. */
export async function gmnsStreets(
  table: Table,
  gmns: Gmns,
  options: ReadOptions,
  findings: Findings,
): Promise<{ ways: Way[]; controls: Map<string, JunctionControl> }> {
  const { links, data, nodes } = await readLinkRows(table, gmns, GMNS_STREET_ROLES, options, findings);
  const lines = await linesOfLinks(links, data, { gmns, table, nodes }, options, findings);
  findings.throwFaults();
  const lengthsM = lines.map(lineLengthM);
  const units = unitsOf(nodes.config, data.numbers('length'), lengthsM, findings);
  const [speeds, lanes] = [data.numbers('free-speed'), data.numbers('lanes')];
  const kph = speeds.some((speed) => speed > 0) ? speedUnitKph(units, findings) : NaN;
  const [ids, names, types, facilities] = (['way', 'street-name', 'highway', 'cycleway'] as const).map(data.text);

  const capacities = laneCapacitiesOf(data, findings).map((perLane, row) => perLane * lanes[row]);

  const kept: LinkWay[] = [];
  const [leftOut, unclassed] = [new Tally(), new Tally()];
  for (const { row, from, to, isDirected, cars, bicycles } of links) {
    if (/connector|centroid/i.test(types[row]) || nodes.isCentroid[from] || nodes.isCentroid[to]) {
      leftOut.add('connector of a centroid');
      continue;
    }
    const tags = new Map([
      ['highway', highwayOf(types[row])],
      ['oneway', isDirected ? 'yes' : 'no'],
      ['cycleway', cyclewayOf(facilities[row])],
    ]);
    if (cars !== undefined) tags.set('motor_vehicle', cars ? 'yes' : 'no');
    if (bicycles !== undefined) tags.set('bicycle', bicycles ? 'yes' : 'no');
    if (!hasKnownHighway(tags)) {
      if (cars !== false) unclassed.add(types[row] ? quote(types[row]) : 'none given');
      tags.set('highway', 'tertiary');
    }
    const use = useOf(tags);
    if (typeof use === 'string') {
      leftOut.add(use);
      continue;
    }
    const line = lines[row];
    const way: Way = {
      id: ids[row] || String(row + 1),
      name: names[row],
      ...use,
      // A link's facility has no side, so either will do.
      ...facilitiesOf(tags, use, 'right'),
      line,
      // Links meet only at their nodes, even where their lines share a point.
      nodeIds: line.map((_, i) =>
        i === 0 ? nodes.ids[from] : i === line.length - 1 ? nodes.ids[to] : `\n${row} ${i}`,
      ),
      lanes: lanes[row] * (isDirected ? 1 : 2) || undefined,
      speedKph: speeds[row] * kph || undefined,
      ...(use.driving !== 'none' && capacities[row] > 0 && { capacity: capacities[row] }),
    };
    kept.push({ way, from, to, isDirected, lengthM: lengthsM[row] });
  }

  const ways = joinOpposites(kept);
  if (ways.length === 0) {
    throw findings.refusal(
      `no link can be driven or cycled: ${leftOut.list()}.\nCheck facility_type and allowed_uses.`,
    );
  }
  if (leftOut.total > 0)
    findings.note('ways-left-out', `left out ${plural(leftOut.total, 'link')}: ${leftOut.list(20)}.`);
  if (unclassed.total > 0) {
    findings.warn(
      'no-road-class',
      `${plural(unclassed.total, 'link')} with no known facility type counted as tertiary: ${unclassed.list()}. ` +
        'Use freeway, arterial, collector, local and connector, or the classes of OpenStreetMap.',
    );
  }
  return { ways, controls: controlsOf(nodes) };
}
