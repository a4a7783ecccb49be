import { distanceM, headOf, streetOf, type LonLat } from '@modeshare/network';
import { includesArc } from '../arms.js';
import type { JunctionControl } from '../street-map.js';
import { isDrivable, type MapEditor } from './map-editor.js';

/** How far a point may lie from its junction, and one node of a divided road's junction from the next. */
export const JUNCTION_SPAN_M = 30;
/** Across the diagonal of two divided roads. */
export const WIDEST_JUNCTION_M = JUNCTION_SPAN_M * Math.SQRT2;

/** The nearest node of three or more arms for cars, and on a divided road the other nodes of the same junction. */
function junctionAt(editor: MapEditor, place: LonLat): Map<number, number[]> {
  const { streets, junctions } = editor;
  const around = editor.nodesAround([place], JUNCTION_SPAN_M + WIDEST_JUNCTION_M);
  const armsAt = (node: number): number[] =>
    (around.get(node) ?? []).filter((arc) => isDrivable(streets[streetOf(arc)]));
  const awayM = (node: number, from = place): number => distanceM(from, junctions[node].place);
  const [nearest] = [...around.keys()]
    .filter((node) => armsAt(node).length >= 3 && awayM(node) <= JUNCTION_SPAN_M)
    .sort((a, b) => awayM(a) - awayM(b));
  if (nearest === undefined) return new Map();

  const isDivided = (node: number): boolean => {
    const roads = armsAt(node)
      .map((arc) => streets[streetOf(arc)])
      .filter(({ roadClass }) => roadClass !== 'service');
    return roads.length >= 3 && roads.filter(({ driving }) => driving !== 'both').length >= 2;
  };
  // A set's loop also visits what is added to it.
  const linked = new Set([nearest]);
  for (const node of isDivided(nearest) ? linked : []) {
    for (const arc of armsAt(node)) {
      const next = headOf(streets, arc);
      const isNear = awayM(next, junctions[nearest].place) <= WIDEST_JUNCTION_M;
      if (isNear && streets[streetOf(arc)].lengthM <= JUNCTION_SPAN_M) linked.add(next);
    }
  }
  return new Map([...linked].filter((node) => node === nearest || isDivided(node)).map((node) => [node, armsAt(node)]));
}

/** Gives the nodes that were set, which are none if no junction is near. Only a priority junction keeps its give-way signs. */
export function setControl(editor: MapEditor, place: LonLat, control: JunctionControl): number[] {
  const nodes = junctionAt(editor, place);
  for (const [node, arms] of nodes) {
    editor.junctions[node] = { ...editor.junctions[node], control };
    for (const arm of control === 'priority' ? [] : arms) {
      const { givesWay, ...street } = editor.streets[streetOf(arm)];
      const atOtherEnd = includesArc(givesWay, arm);
      editor.streets[streetOf(arm)] = { ...street, ...(atOtherEnd && { givesWay: arm & 1 ? 'backward' : 'forward' }) };
    }
  }
  return [...nodes.keys()];
}
