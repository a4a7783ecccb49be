import {
  applyScheme,
  crossingAt,
  editsOf,
  isDrivable,
  JUNCTION_SPAN_M,
  MapEditor,
  placeName,
  SNAP_DISTANCE_M,
  type Scheme,
  type TreatedPoint,
} from '@modeshare/city';
import { warning } from '@modeshare/diagnostics';
import { byArc } from '@modeshare/traffic';
import type { Model } from '../model/model.js';
import type { Matched } from './match-lines.js';

/** Where streets lie this close, as under a bridge, a point's `street` says which is meant. */
const SAME_PLACE_M = 1;

/** Filters and crossings, each once. A crossing may be where one of the scheme's new `paths` meets a road. */
export function matchPoints(model: Model, points: TreatedPoint[], paths: Scheme): Matched {
  const matched: Matched = { edits: [], faults: [], notices: [] };
  if (points.length === 0) return matched;
  const editor = new MapEditor(applyScheme(model, paths));
  const flow = byArc(model.driving, model.today.linkFlow, model.streets.length);
  const vehiclesOn = (s: number): number => flow[2 * s] + flow[2 * s + 1];
  const filtered = new Set<number>();

  for (const { treatment, place, row, id } of points) {
    const feature = `${row}: the ${treatment} at ${placeName(place)}`;
    if (treatment === 'filter') {
      const near = editor.finder([place], SNAP_DISTANCE_M, isDrivable)(place);
      const isNamed = ({ street, distanceM }: { street: number; distanceM: number }): boolean =>
        editor.streets[street].id === id && distanceM < near[0].distanceM + SAME_PLACE_M;
      if (near.length > 0) filtered.add((near.find(isNamed) ?? near[0]).street);
      else matched.faults.push(`${feature} has no street for cars within ${SNAP_DISTANCE_M} m. Move it onto one.`);
      continue;
    }
    const edits = editsOf(crossingAt(editor, place, vehiclesOn), 'crossing');
    const node = edits.at(0)?.junctions[0];
    // Each holds the other's junction, as when both carriageways have a point.
    const isSame = ({ junctions }: (typeof edits)[number]): boolean =>
      junctions.includes(edits[0].junctions[0]) && edits[0].junctions.includes(junctions[0]);
    if (node === undefined) {
      const remedy = 'Move it to where a street or a path meets the road, or draw that path.';
      matched.faults.push(`${feature} has no junction within ${JUNCTION_SPAN_M} m. ${remedy}`);
    } else if (editor.junctions[node].isProtected) {
      matched.notices.push(warning('crossing-unchanged', `${feature} is left out, as its junction has one already.`));
    } else if (!editsOf(matched.edits, 'crossing').some(isSame)) matched.edits.push(...edits);
  }
  for (const street of filtered) matched.edits.push({ treatment: 'filter', street });
  return matched;
}
