import {
  bearingOf,
  cosineBetween,
  distanceM,
  lineLengthM,
  planeAround,
  streetOf,
  type LonLat,
} from '@modeshare/network';
import { StreetIndex } from '../../matching/street-index.js';
import { SNAP_DISTANCE_M } from '../match-drawn-lines.js';
import type { Street } from '../street-map.js';
import { ROAD_CLASSES, type RoadClass } from '../way.js';
import { reversedValues, withValues, type LineCorrection } from './correction.js';
import { cutLine, isDrivable, type MapEditor, type StreetFilter } from './map-editor.js';

/** The cosine of the widest angle at which two streets that end together make a tip, not a corner. */
const TIP = Math.cos(Math.PI / 3);
/** A line's ends may miss each other by this share of its length, up to `SNAP_DISTANCE_M`, and still make a ring. */
const RING_GAP = 0.05;

/** A node that the new street passes through, and where along the drawn line. */
export interface Stop {
  node: number;
  alongM: number;
}

export function isRing(line: LonLat[]): boolean {
  const gapM = distanceM(line[0], line[line.length - 1]);
  return line.length > 3 && gapM <= Math.min(SNAP_DISTANCE_M, RING_GAP * lineLengthM(line));
}

function isClockwise(line: LonLat[]): boolean {
  const points = line.map(planeAround(line[0]));
  return points.slice(1).reduce((area, [x, y], i) => area + points[i][0] * y - x * points[i][1], 0) < 0;
}

/** A roundabout is one-way, and clockwise where traffic keeps left. */
function inOrderOfTravel(correction: LineCorrection): LineCorrection {
  const { line, values, roundabout } = correction;
  if (!roundabout) return correction;
  const missing = { ...correction.missing, driving: 'forward' } as const;
  // A straight piece has no way of turning.
  if (line.length < 3 || isClockwise(line) === (roundabout === 'left')) return { ...correction, missing };
  return { ...correction, missing, line: line.toReversed(), values: reversedValues(values) };
}

/** One street ends there, or an entry and an exit come to a tip. Where cars go, paths do not count. */
export function isDeadEnd(streets: Street[], arcs: number[]): boolean {
  const roads = arcs.filter((arc) => isDrivable(streets[streetOf(arc)]));
  if (roads.length !== 2) return roads.length === 1 || arcs.length === 1;
  const [one, other] = roads.map((arc) => {
    const { line } = streets[streetOf(arc)];
    return arc & 1 ? bearingOf(line[line.length - 1], line[line.length - 2]) : bearingOf(line[0], line[1]);
  });
  return cosineBetween(one, other) > TIP;
}

function deadEndsAlong(editor: MapEditor, street: Street): Stop[] {
  const index = new StreetIndex([{ ...street, driving: 'both' }]);
  return [...editor.nodesAround(street.line, SNAP_DISTANCE_M)]
    .flatMap(([node, arcs]) => {
      const foot = index.near(index.flat(editor.junctions[node].place), SNAP_DISTANCE_M).at(0);
      return foot && isDeadEnd(editor.streets, arcs) ? { node, alongM: foot.share * street.lengthM } : [];
    })
    .sort((a, b) => a.alongM - b.alongM);
}

/** The nearest junction, or else one that is made in the nearest street. */
function joinEnd(editor: MapEditor, place: LonLat, isChosen: StreetFilter, taken?: number): number | undefined {
  const awayM = (node: number): number => distanceM(place, editor.junctions[node].place);
  const [nearest] = [...editor.nodesAround([place], SNAP_DISTANCE_M)]
    .filter(([node, arcs]) => node !== taken && arcs.some((arc) => isChosen(editor.streets[streetOf(arc)])))
    .map(([node]) => node)
    .sort((a, b) => awayM(a) - awayM(b));
  if (nearest !== undefined && awayM(nearest) <= SNAP_DISTANCE_M) return nearest;
  const isOther = (street: Street): boolean =>
    distanceM(place, street.line[0]) > SNAP_DISTANCE_M &&
    distanceM(place, street.line[street.line.length - 1]) > SNAP_DISTANCE_M;
  const foot = editor.nearestStreet(place, (street) => isChosen(street) && isOther(street));
  return foot && editor.streets[editor.split(foot.street, foot.share * editor.streets[foot.street].lengthM)].from;
}

/** A roundabout has the class of its largest road, and a street that of the smaller of the roads that it links. */
function classAmong(editor: MapEditor, nodes: number[], isRoundabout: boolean): RoadClass {
  const around = editor.nodesAround(
    nodes.map((node) => editor.junctions[node].place),
    1,
  );
  const ranks = nodes.flatMap((node) => {
    const roads = (around.get(node) ?? []).map((arc) => editor.streets[streetOf(arc)]).filter(isDrivable);
    return roads.length > 0 ? Math.min(...roads.map(({ roadClass }) => ROAD_CLASSES.indexOf(roadClass))) : [];
  });
  // The roundabout of a motorway junction belongs to the other roads.
  const ordinary = ranks.filter((rank) => ROAD_CLASSES[rank] !== 'motorway');
  return ROAD_CLASSES[isRoundabout && ordinary.length > 0 ? Math.min(...ordinary) : Math.max(...ranks)];
}

/** The drawn line from one stop to the next, bent to meet them. On a ring, `to` may lie in a second lap. */
export function lineBetween(editor: MapEditor, drawn: LonLat[], from: Stop, to: Stop): LonLat[] {
  const [start, end] = [from, to].map(({ node }) => editor.junctions[node].place);
  const part = cutLine(cutLine(drawn, to.alongM)[0], from.alongM)[1];
  const [first, last] = [part[0], part[part.length - 1]];
  // Points nearer to the cut than the junction is would make a kink.
  const isClear = (point: LonLat): boolean =>
    distanceM(point, first) > distanceM(start, first) && distanceM(point, last) > distanceM(end, last);
  return [start, ...part.slice(1, -1).filter(isClear), end];
}

/** Adds a line as streets, from each node that it joins to the next. If it joins none, nothing changes. */
export function addMissingStreet(
  editor: MapEditor,
  correction: LineCorrection,
  id: string,
): { streets: number[]; looseEnds: number[] } | undefined {
  const { line: given, values, missing, roundabout } = inOrderOfTravel(correction);
  const isClosed = roundabout !== undefined && isRing(given);
  const line = isClosed ? [...given.slice(0, -1), given[0]] : given;
  const { roadClass, driving = 'both', name = '', slipRoad = false } = missing;
  const isPath = roadClass === 'path';
  const whole: Street = {
    ...{ id, name, roadClass: 'path', line, from: 0, to: 0, lengthM: lineLengthM(line) },
    ...{
      driving: isPath ? 'none' : driving,
      cycling: driving,
      cycleway: 'none',
      roundabout: roundabout !== undefined,
      slipRoad,
    },
  };

  const isChosen: StreetFilter = isPath ? ({ cycling }) => cycling !== 'none' : isDrivable;
  const deadEnds = deadEndsAlong(editor, whole);
  const tips = isClosed ? [] : [line[0], line[line.length - 1]];
  const ends: (number | undefined)[] = [];
  for (const tip of tips) ends.push(joinEnd(editor, tip, isChosen, isRing(line) ? undefined : ends.at(0)));
  const passed = deadEnds.filter(({ node }) => !ends.includes(node));
  const joined = [...ends.filter((node) => node !== undefined), ...passed.map(({ node }) => node)];
  const meets = (node: number): boolean =>
    editor.streets.some((street) => (street.from === node || street.to === node) && isChosen(street));
  if (!joined.some(meets)) return undefined;

  whole.roadClass = roadClass ?? classAmong(editor, joined, whole.roundabout);
  if (whole.roadClass === 'motorway') whole.cycling = 'none';
  const [start, end] = tips.map((tip, k): Stop => ({
    node: ends[k] ?? editor.addJunction(tip),
    alongM: k * whole.lengthM,
  }));
  const stops = isClosed
    ? [...passed, { ...passed[0], alongM: passed[0].alongM + whole.lengthM }]
    : [start, ...passed, end];
  const drawn = isClosed ? [...line, ...line.slice(1)] : line;
  const streets = stops.slice(1).map((to, k) => {
    const part = lineBetween(editor, drawn, stops[k], to);
    const own = { id: stops.length > 2 ? `${id}/${k + 1}` : id, line: part, from: stops[k].node, to: to.node };
    return editor.addStreet(withValues({ ...whole, ...own, lengthM: lineLengthM(part) }, values));
  });
  return { streets, looseEnds: ends.flatMap((node, k) => (node === undefined ? [start, end][k].node : [])) };
}
