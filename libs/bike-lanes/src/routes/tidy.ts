import { editedStreets, editsOf, lengthOf, type Scheme } from '@modeshare/city';
import { streetOf } from '@modeshare/network';
import type { Model } from '../model/model.js';
import { areJoined, NO_PART, nodesAlong, placesAlong } from './existing-network.js';

interface Drawn {
  arcs: Int32Array;
  phase: number;
  /** The works that no earlier route has. */
  own: Scheme;
}

/**
 * Cuts off the ends of routes that run on past their own works: where they first meet another route or the existing network, or at
 * those works if they meet nothing. No cut leaves a route too short, or parts the routes of any phase.
 */
export function tidyEnds({ streets, assumed }: Model, existing: Int32Array, routes: Drawn[]): Int32Array[] {
  const lines = routes.map(({ arcs }) => arcs);
  const arePhasesJoined = (some: Int32Array[]): boolean => {
    const places = some.map((arcs) => new Set(placesAlong(streets, existing, arcs)));
    const meet = (one: Set<number>, other: Set<number>): boolean => [...one].some((place) => other.has(place));
    return [...new Set(routes.map(({ phase }) => phase))].every((phase) =>
      areJoined(
        places.filter((_, r) => routes[r].phase <= phase),
        meet,
      ),
    );
  };
  for (let r = routes.length - 1; r >= 0; r--) {
    const crossings = editsOf(routes[r].own, 'crossing');
    const treated = new Set(editedStreets(routes[r].own.filter(({ treatment }) => treatment !== 'crossing')));
    const crossed = new Set(crossings.flatMap(({ junctions }) => junctions));
    const ofOthers = new Set(lines.flatMap((arcs, other) => (other === r ? [] : nodesAlong(streets, arcs))));
    for (let end = 0; end < 2; end++) {
      const arcs = (lines[r] = reversed(lines[r]));
      const nodes = nodesAlong(streets, arcs);
      const last = arcs.findLastIndex(
        (arc, i) => treated.has(streets[streetOf(arc)].partOf ?? streetOf(arc)) || crossed.has(nodes[i]),
      );
      const met = nodes.findIndex((node, i) => i > last && (ofOthers.has(node) || existing[node] !== NO_PART));
      const cut = arcs.subarray(0, met < 0 ? last + 1 : met);
      if (
        last >= 0 &&
        lengthOf(streets, cut.map(streetOf)) >= assumed.minCorridorM &&
        arePhasesJoined(lines.with(r, cut))
      )
        lines[r] = cut;
    }
  }
  return lines;
}

function reversed(arcs: Int32Array): Int32Array {
  return arcs.toReversed().map((arc) => arc ^ 1);
}
