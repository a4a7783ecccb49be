import { boxOf, distanceM, lineLengthM, streetOf, tailOf, type LonLat } from '@modeshare/network';
import { between, StreetIndex, type Foot } from '../../matching/street-index.js';
import { includesArc } from '../arms.js';
import { SNAP_DISTANCE_M } from '../match-drawn-lines.js';
import type { Junction, Street, StreetMap } from '../street-map.js';
import type { DrivingSide } from '../way.js';

/** The length of a degree of latitude, rounded down. */
const DEGREE_M = 110_000;
/** A cut this near to a point of a line is made at that point. */
const SAME_POINT_M = 0.01;

export type StreetFilter = (street: Street) => boolean;
export const isDrivable: StreetFilter = ({ driving }) => driving !== 'none';

/** A line up to some metres along it, and from there on. Both have the point of the cut. */
export function cutLine(line: LonLat[], atM: number): [LonLat[], LonLat[]] {
  let [i, leftM] = [1, atM];
  for (; i < line.length - 1 && leftM > distanceM(line[i - 1], line[i]) + SAME_POINT_M; i++)
    leftM -= distanceM(line[i - 1], line[i]);
  const segmentM = distanceM(line[i - 1], line[i]);
  if (leftM > segmentM - SAME_POINT_M && i < line.length - 1) return [line.slice(0, i + 1), line.slice(i)];
  const [lon, lat] = between(line[i - 1], line[i], leftM / segmentM || 0);
  const point: LonLat = [Number(lon.toFixed(7)), Number(lat.toFixed(7))];
  return [
    [...line.slice(0, i), point],
    [point, ...line.slice(i)],
  ];
}

/** A copy of a map, in which streets can be found, split and added. Streets and junctions keep their numbers. */
export class MapEditor {
  readonly junctions: Junction[];
  readonly streets: Street[];
  private bannedTurns?: number[][];
  private readonly drivingSide?: DrivingSide;
  /** Each holds its street, and may be larger once that has been split. */
  private readonly boxes: number[][];
  private splits = 0;

  constructor({ junctions, streets, bannedTurns, drivingSide }: StreetMap) {
    this.junctions = [...junctions];
    this.streets = [...streets];
    this.bannedTurns = bannedTurns;
    this.drivingSide = drivingSide;
    this.boxes = streets.map(({ line }) => boxOf(line));
  }

  get map(): StreetMap {
    const { junctions, streets, bannedTurns, drivingSide } = this;
    return { junctions, streets, ...(bannedTurns && { bannedTurns }), ...(drivingSide && { drivingSide }) };
  }

  /** All the streets within reach of the points' bounding box, and some more. */
  streetsAround(points: LonLat[], reachM: number): number[] {
    const [west, south, east, north] = boxOf(points);
    const up = reachM / DEGREE_M;
    const across = up / Math.cos((south * Math.PI) / 180);
    const around: number[] = [];
    this.boxes.forEach((box, s) => {
      if (box[0] <= east + across && box[2] >= west - across && box[1] <= north + up && box[3] >= south - up)
        around.push(s);
    });
    return around;
  }

  /** For places among `points`: a foot on each chosen street within reach, the nearest first. */
  finder(points: LonLat[], reachM: number, isChosen: StreetFilter): (place: LonLat) => Foot[] {
    const around = this.streetsAround(points, reachM).filter((s) => isChosen(this.streets[s]));
    // The index would pass over paths.
    const index = new StreetIndex(around.map((s) => ({ ...this.streets[s], driving: 'both' })));
    return (place) => index.near(index.flat(place), reachM).map((foot) => ({ ...foot, street: around[foot.street] }));
  }

  nearestStreet(place: LonLat, isChosen: StreetFilter): Foot | undefined {
    return this.finder([place], SNAP_DISTANCE_M, isChosen)(place).at(0);
  }

  /** The nodes within reach of the points' bounding box, and some more, each with the arcs that leave it. */
  nodesAround(points: LonLat[], reachM: number): Map<number, number[]> {
    const nodes = new Map<number, number[]>();
    for (const arc of this.streetsAround(points, reachM).flatMap((s) => [2 * s, 2 * s + 1])) {
      const node = tailOf(this.streets, arc);
      nodes.set(node, [...(nodes.get(node) ?? []), arc]);
    }
    return nodes;
  }

  addJunction(place: LonLat): number {
    return this.junctions.push({ id: '', place }) - 1;
  }

  addStreet(street: Street): number {
    this.boxes.push(boxOf(street.line));
    return this.streets.push(street) - 1;
  }

  /** Street `s` keeps its first `atM` metres, and the rest becomes a new street, whose number is given. */
  split(s: number, atM: number): number {
    const { givesWay, midBlockSignals, hasBollard, cycleBarriers, ...street } = this.streets[s];
    const [first, second] = cutLine(street.line, atM).map((line): Street => ({
      ...street,
      line,
      lengthM: lineLengthM(line),
    }));
    first.to = second.from = this.addJunction(second.line[0]);
    second.id = `${street.id}+${++this.splits}`;
    if (includesArc(givesWay, 2 * s)) second.givesWay = 'forward';
    if (includesArc(givesWay, 2 * s + 1)) first.givesWay = 'backward';
    // Where on the street they stand is not known.
    const longer = first.lengthM >= second.lengthM ? first : second;
    if (midBlockSignals) longer.midBlockSignals = midBlockSignals;
    if (hasBollard) longer.hasBollard = hasBollard;
    if (cycleBarriers) longer.cycleBarriers = cycleBarriers;
    this.streets[s] = first;
    const rest = this.addStreet(second);

    this.bannedTurns = this.bannedTurns?.map((turn) =>
      turn.flatMap((arc, k) => {
        if (streetOf(arc) !== s) return arc;
        const halves = arc & 1 ? [2 * rest + 1, arc] : [arc, 2 * rest];
        // A ban starts on the half that reaches the turn, and ends on the half that leaves it.
        return k === 0 ? halves[1] : k === turn.length - 1 ? halves[0] : halves;
      }),
    );
    return rest;
  }
}
