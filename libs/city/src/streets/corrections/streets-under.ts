import { bearingOf, cosineBetween, distanceM, lineLengthM, type LonLat } from '@modeshare/network';
import { between } from '../../matching/street-index.js';
import { SNAP_DISTANCE_M } from '../match-drawn-lines.js';
import { isDrivable, type MapEditor, type StreetFilter } from './map-editor.js';

/** A line is matched at points this far apart, or further if it would have more than `MOST_POINTS`. */
const STEP_M = 2;
const MOST_POINTS = 20_000;
/** The cosine of the widest angle between a drawn line and its street. */
export const ALIGNED = Math.cos(Math.PI / 4);
/** Less of a street than this is a slip of the hand, whether it is drawn over or left bare. */
export const SLIP_M = 30;

/** The part of a street that a line is drawn over. */
export interface Cover {
  street: number;
  /** From the street's start. */
  fromM: number;
  toM: number;
  /** Of the line. */
  drawnM: number;
  /** The line runs against the street's own. */
  isReversed: boolean;
}

export function* pointsAlong(
  line: LonLat[],
  usualStepM = STEP_M,
): Generator<{ place: LonLat; bearing: number; lengthM: number }> {
  const stepM = Math.max(usualStepM, lineLengthM(line) / MOST_POINTS);
  for (let i = 1; i < line.length; i++) {
    const [segmentM, bearing] = [distanceM(line[i - 1], line[i]), bearingOf(line[i - 1], line[i])];
    const steps = Math.ceil(segmentM / stepM);
    for (let step = 0; step < steps; step++)
      yield { place: between(line[i - 1], line[i], (step + 0.5) / steps), bearing, lengthM: segmentM / steps };
  }
}

/** Each bit of the line counts for the nearest street beside it that runs the same way. */
export function streetsUnder(
  editor: MapEditor,
  line: LonLat[],
  reachM = SNAP_DISTANCE_M,
  isChosen: StreetFilter = isDrivable,
): Cover[] {
  const feetAt = editor.finder(line, reachM, isChosen);
  const covers = new Map<number, Cover>();
  const agreement = new Map<number, number>();
  for (const { place, bearing, lengthM } of pointsAlong(line)) {
    const cosineTo = (other: number): number => cosineBetween(bearing, other);
    const foot = feetAt(place).find((foot) => Math.abs(cosineTo(foot.bearing)) >= ALIGNED);
    // Beyond the end of a street, the line is in a gap.
    if (!foot || foot.share < 1e-9 || foot.share > 1 - 1e-9) continue;
    const { street } = foot;
    const alongM = foot.share * editor.streets[street].lengthM;
    const { fromM = Infinity, toM = 0, drawnM = 0 } = covers.get(street) ?? {};
    const agreed = (agreement.get(street) ?? 0) + lengthM * cosineTo(foot.bearing);
    agreement.set(street, agreed);
    covers.set(street, {
      street,
      fromM: Math.min(fromM, alongM - lengthM / 2),
      toM: Math.max(toM, alongM + lengthM / 2),
      drawnM: drawnM + lengthM,
      isReversed: agreed < 0,
    });
  }
  const enoughM = Math.min(SLIP_M, lineLengthM(line) / 2);
  return [...covers.values()].filter(
    ({ street, drawnM }) => drawnM >= Math.min(enoughM, editor.streets[street].lengthM / 2),
  );
}

/** Splits the streets that a line covers only in part, where it starts and ends. Gives how many were split. */
export function splitAtEnds(editor: MapEditor, line: LonLat[]): number {
  let split = 0;
  for (const { street, fromM, toM } of streetsUnder(editor, line)) {
    const { lengthM } = editor.streets[street];
    // The further cut comes first, since the street keeps its start.
    const cuts = [...(lengthM - toM > SLIP_M ? [toM] : []), ...(fromM > SLIP_M ? [fromM] : [])];
    for (const atM of cuts) editor.split(street, atM);
    if (cuts.length > 0) split++;
  }
  return split;
}
