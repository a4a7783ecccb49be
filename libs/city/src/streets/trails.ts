import { boxOf, cosineBetween, distanceM, lineLengthM, type LonLat } from '@modeshare/network';
import { sum } from '@modeshare/numerics';
import type { Foot } from '../matching/street-index.js';
import { cutLine, MapEditor } from './corrections/map-editor.js';
import { isDeadEnd, lineBetween, type Stop } from './corrections/missing-street.js';
import { ALIGNED, pointsAlong, SLIP_M } from './corrections/streets-under.js';
import { isAtGrade, isCycled, nodesAt, positionOf } from './joins.js';
import { SNAP_DISTANCE_M } from './match-drawn-lines.js';
import type { Street, StreetMap } from './street-map.js';

/** A trail is compared with the streets at points this far apart, and meets one that comes this near to a point. */
const STEP_M = 5;
/** A trail that crosses a street at a slant, or bends as it reaches one, is beside it for less than this. */
const ALONGSIDE_M = 60;
/** Over `SNAP_DISTANCE_M` at any latitude where people cycle. */
const NEAR_DEGREES = 0.001;

/** A point of a trail, with its feet on the streets around it, the nearest first. */
interface Sample {
  alongM: number;
  feet: Foot[];
  /** On a street or path that runs the same way. */
  beside?: Foot;
}

/** Where a trail meets a street. */
interface Meeting {
  alongM: number;
  foot: Foot;
}

/** What the paths of a trail have from it. */
type Trail = Pick<Street, 'id' | 'opens'>;

const isAtEnd = ({ share }: Foot): boolean => share < 1e-9 || share > 1 - 1e-9;

/** The first and last of these are the line's ends. */
function samplesOf(editor: MapEditor, line: LonLat[]): Sample[] {
  const feetAt = editor.finder(line, SNAP_DISTANCE_M, isCycled);
  let reachedM = 0;
  const inner = [...pointsAlong(line, STEP_M)].map(({ place, bearing, lengthM }): Sample => {
    const feet = feetAt(place);
    const runsWith = (foot: Foot): boolean => Math.abs(cosineBetween(bearing, foot.bearing)) >= ALIGNED;
    reachedM += lengthM;
    return { alongM: reachedM - lengthM / 2, feet, beside: feet.find((foot) => runsWith(foot) && !isAtEnd(foot)) };
  });
  return [{ alongM: 0, feet: feetAt(line[0]) }, ...inner, { alongM: reachedM, feet: feetAt(line[line.length - 1]) }];
}

/** The parts of a line that the network lacks. Each runs from an end of the line, or from its last point beside a street. */
function partsAway(samples: Sample[]): Sample[][] {
  const last = samples.length - 1;
  const runs: [first: number, last: number][] = [];
  samples.forEach(({ beside, alongM }, i) => {
    const run = runs.at(-1);
    if (beside && run && alongM - samples[run[1]].alongM <= SLIP_M) run[1] = i;
    else if (beside) runs.push([i, i]);
  });
  const leastM = Math.min(ALONGSIDE_M, samples[last].alongM / 2);
  const alongside = runs.filter(([from, to]) => samples[to].alongM - samples[from].alongM >= leastM);
  const cuts = [0, ...alongside.flat(), last];
  return Array.from({ length: cuts.length / 2 }, (_, k) => samples.slice(cuts[2 * k], cuts[2 * k + 1] + 1)).filter(
    (part) => alongside.length === 0 || part[part.length - 1].alongM - part[0].alongM > SNAP_DISTANCE_M,
  );
}

/** The streets at a part's ends, those that it crosses or touches at grade, and the dead ends that it passes. */
function meetingsOf(editor: MapEditor, part: Sample[], arms: Map<number, number[]>): Meeting[] {
  const { streets } = editor;
  const isLevel = ({ street }: Foot): boolean => isAtGrade(streets[street]);
  const isDead = ({ street, share }: Foot): boolean =>
    isDeadEnd(streets, arms.get(share < 0.5 ? streets[street].from : streets[street].to) ?? []);
  const meetings: Meeting[] = [];
  let nearest = new Map<number, Meeting>();
  part.forEach(({ alongM, feet, beside }, i) => {
    const tip = i === 0 || i === part.length - 1 ? (beside ?? feet.find(isLevel)) : undefined;
    const met = feet.filter((foot) => isLevel(foot) && (foot.distanceM <= STEP_M || (isAtEnd(foot) && isDead(foot))));
    const before = nearest;
    nearest = new Map();
    // A street that is near to several points in a row is met once, at the nearest.
    for (const foot of new Set([...(tip ? [tip] : []), ...met])) {
      const known = before.get(foot.street);
      const meeting = known ?? { alongM, foot };
      if (!known) meetings.push(meeting);
      else if (foot.distanceM < known.foot.distanceM) Object.assign(known, { alongM, foot });
      nearest.set(foot.street, meeting);
    }
  });
  return meetings.sort((a, b) => a.alongM - b.alongM);
}

/** Adds a part of a line as paths from stop to stop. It has a dead end where it goes on well past the last. */
function addPaths(editor: MapEditor, line: LonLat[], [fromM, toM]: number[], met: Stop[], trail: Trail): void {
  const stops = [...met];
  const deadEnd = (alongM: number, nearest: Stop): Stop[] => {
    if (Math.abs(nearest.alongM - alongM) <= STEP_M) return [];
    const [place] = cutLine(line, alongM)[1];
    // A ring ends where it has been already.
    const passed = stops.find(({ node }) => distanceM(place, editor.junctions[node].place) <= STEP_M);
    return [{ alongM, node: passed?.node ?? editor.addJunction(place) }];
  };
  stops.unshift(...deadEnd(fromM, met[0]));
  stops.push(...deadEnd(toM, met[met.length - 1]));
  stops.slice(1).forEach((to, k) => {
    const from = stops[k];
    const own = lineBetween(editor, line, from, to);
    if (from.node === to.node && lineLengthM(own) < 2 * ALONGSIDE_M) return;
    editor.addStreet({
      ...{ ...trail, id: `${trail.id}/${k + 1}`, name: '', roadClass: 'path', line: own, lengthM: lineLengthM(own) },
      ...{ from: from.node, to: to.node, driving: 'none', cycling: 'both', cycleway: 'none' },
      ...{ roundabout: false, slipRoad: false },
    });
  });
}

/** The metres of a line that were added, or nothing if it is all away from the network and joins none of it. */
function addTrail(editor: MapEditor, line: LonLat[], trail: Trail): number | undefined {
  const parts = partsAway(samplesOf(editor, line));
  if (parts.length === 0) return 0;
  const arms = editor.nodesAround(line, SNAP_DISTANCE_M);
  const meetings = parts.map((part) => meetingsOf(editor, part, arms));
  if (meetings[0].length === 0) return undefined;
  const nodes = nodesAt(
    editor,
    meetings.flat().map(({ foot }) => positionOf(editor, foot)),
  );
  const spans = parts.map((part) => [part[0].alongM, part[part.length - 1].alongM]);
  let next = 0;
  meetings.forEach((own, k) => {
    const stops = own.map(({ alongM }) => ({ alongM, node: nodes[next++] }));
    addPaths(editor, line, spans[k], stops, k > 0 ? { ...trail, id: `${trail.id}#${k + 1}` } : trail);
  });
  return sum(spans.map(([fromM, toM]) => toM - fromM));
}

/** Adds as paths the parts of lines that lie along nothing that can be cycled. Gives their metres, and those that join nothing. */
export function withTrails(
  map: StreetMap,
  lines: LonLat[][],
  trailOf = (t: number): Trail => ({ id: `trail-${t + 1}` }),
): { map: StreetMap; addedM: number; unjoinedM: number } {
  const editor = new MapEditor(map);
  const boxes = lines.map((line) => boxOf(line));
  const areNear = (a: number[], b: number[]): boolean =>
    [0, 1].every((axis) => a[axis] <= b[axis + 2] + NEAR_DEGREES && b[axis] <= a[axis + 2] + NEAR_DEGREES);
  const queue = [...lines.keys()];
  const unjoined = new Set<number>();
  let addedM = 0;
  for (const t of queue) {
    const lengthM = addTrail(editor, lines[t], trailOf(t));
    if (lengthM === undefined) unjoined.add(t);
    if (!lengthM) continue;
    addedM += lengthM;
    // A trail may reach the streets only by one that comes after it.
    for (const other of unjoined) if (areNear(boxes[t], boxes[other]) && unjoined.delete(other)) queue.push(other);
  }
  return { map: editor.map, addedM, unjoinedM: sum([...unjoined].map((t) => lineLengthM(lines[t]))) };
}
