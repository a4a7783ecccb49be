import { cosineBetween, distanceM, headOf, streetOf, tailOf, type LonLat } from '@modeshare/network';
import type { Edit } from '../scheme.js';
import { includesArc } from '../streets/arms.js';
import { JUNCTION_SPAN_M, WIDEST_JUNCTION_M } from '../streets/corrections/junction-control.js';
import type { MapEditor } from '../streets/corrections/map-editor.js';
import type { Street } from '../streets/street-map.js';
import { ROAD_CLASSES } from '../streets/way.js';
import { bearingFrom } from '../streets/strokes.js';

/** The cosine of the angle beyond which two carriageways run against each other. */
const OPPOSED = -Math.SQRT1_2;

/**
 * The edits of a crossing at the nearest junction of a road with another street or a path: one for each carriageway of
 * the busiest road there. There are none if no such junction is near.
 */
export function crossingAt(editor: MapEditor, place: LonLat, vehiclesOn: (street: number) => number): Edit[] {
  const { streets, junctions } = editor;
  const around = editor.nodesAround([place], JUNCTION_SPAN_M + WIDEST_JUNCTION_M);
  const awayM = (node: number, from = place): number => distanceM(from, junctions[node].place);
  const wholeOf = (arc: number): number => streets[streetOf(arc)].partOf ?? streetOf(arc);
  const roadOf = (arc: number): Street => streets[wholeOf(arc)];
  // Where a street ends, its part is not a further arm.
  const armsAt = (node: number): number[] =>
    (around.get(node) ?? []).filter(
      (arc) => wholeOf(arc) === streetOf(arc) || ![roadOf(arc).from, roadOf(arc).to].includes(node),
    );
  /** As the arms by which cars arrive. */
  const approachesTo = (node: number): number[] =>
    armsAt(node).filter((arc) => includesArc(roadOf(arc).driving, arc ^ 1));
  const isJunction = (node: number): boolean => armsAt(node).length >= 3 && approachesTo(node).length > 0;
  const areOpposed = (one: number, other: number): boolean =>
    [one, other].every((arc) => roadOf(arc).driving !== 'both' && !roadOf(arc).roundabout) &&
    roadOf(one).roadClass === roadOf(other).roadClass &&
    cosineBetween(bearingFrom(streets, one), bearingFrom(streets, other)) < OPPOSED;

  const nearest = [...around.keys()]
    .filter((node) => awayM(node) <= JUNCTION_SPAN_M && isJunction(node))
    .sort((a, b) => awayM(a) - awayM(b))
    .at(0);
  if (nearest === undefined) return [];

  // A set's loop also visits what is added to it.
  const [linked, own] = [new Set([nearest]), new Set([nearest])];
  for (const node of linked) {
    for (const arc of armsAt(node)) {
      const isNear = awayM(headOf(streets, arc), junctions[nearest].place) <= WIDEST_JUNCTION_M;
      if (isNear && streets[streetOf(arc)].lengthM <= JUNCTION_SPAN_M) linked.add(headOf(streets, arc));
    }
  }
  for (const node of own) {
    for (const arm of approachesTo(node)) {
      const opposite = [...linked]
        .filter((other) => isJunction(other) && approachesTo(other).some((arc) => areOpposed(arm, arc)))
        .sort((a, b) => awayM(a, junctions[node].place) - awayM(b, junctions[node].place));
      if (opposite.length > 0) own.add(opposite[0]);
    }
  }

  const rank = (arc: number): number => ROAD_CLASSES.indexOf(roadOf(arc).roadClass);
  const isInner = (arc: number): number => Number(own.has(headOf(streets, arc)));
  const [busiest, ...others] = [...own]
    .flatMap(approachesTo)
    .sort(
      (a, b) =>
        isInner(a) - isInner(b) || vehiclesOn(wholeOf(b)) - vehiclesOn(wholeOf(a)) || rank(a) - rank(b) || a - b,
    );
  const opposite = others.find((arc) => tailOf(streets, arc) !== tailOf(streets, busiest) && areOpposed(busiest, arc));
  return (opposite === undefined ? [busiest] : [busiest, opposite]).map((arc) => ({
    treatment: 'crossing',
    street: wholeOf(arc),
    junctions: [...own],
  }));
}
