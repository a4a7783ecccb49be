import { distanceM, lineLengthM, type LonLat } from '@modeshare/network';
import type { Edit, Scheme } from '../scheme.js';
import { cutLine } from '../streets/corrections/map-editor.js';
import { SNAP_DISTANCE_M } from '../streets/match-drawn-lines.js';
import type { Junction, Street, StreetMap } from '../streets/street-map.js';
import { placeName, type TreatedLine } from './layer.js';
import { PathEnds, type Stop } from './path-ends.js';
import { gradientsBetween, withEvenGradients } from './path-gradients.js';

/** A drawn point this near to its junction is that junction. */
const SAME_PLACE_M = 0.05;

/** The edits that add some paths and open them, with the parts of the streets that they join part of the way along. */
export function newPaths(map: StreetMap, drawn: TreatedLine[]): { scheme: Scheme; faults: string[] } {
  if (drawn.length === 0) return { scheme: [], faults: [] };
  const first = map.streets.length;
  // An id that is unique among those of a base too.
  const paths = drawn.map(({ line, name = '' }, p) => pathAlong(line, name, `path-${first + p}`));
  const { ends, stops, junctions } = new PathEnds(map, paths);

  const faults = ends
    .filter(({ node }) => node === undefined)
    .map(
      ({ path, place }) =>
        `${drawn[path].row}: the end of the path at ${placeName(place)} joins nothing. ` +
        `Bring it within ${SNAP_DISTANCE_M} m of a street that is open to bicycles, or of another path.`,
    );
  if (faults.length > 0) return { scheme: [], faults };

  const parts = [...stops]
    .filter(([host]) => host < first)
    .sort(([a], [b]) => a - b)
    .flatMap(([host, along]) => partsOf(map.streets[host], host, along, junctions));
  const sections = paths.map((path, p) => {
    const [from = 0, to = 0] = [ends[2 * p].node, ends[2 * p + 1].node];
    return sectionsOf({ ...path, from, to }, stops.get(first + p) ?? [], junctions);
  });
  const onMap = new Set(parts.flatMap(({ from, to }) => [from, to]));
  const reached = linkedTo(sections.flat(), (node) => node < map.junctions.length || onMap.has(node));
  drawn.forEach(({ row, line }, p) => {
    if (!reached.has(sections[p][0].from))
      faults.push(
        `${row}: the path from ${placeName(line[0])} joins only other new paths, and none of them joins a street. Extend one to a street.`,
      );
  });

  const sloped = withEvenGradients([...map.streets, ...parts], sections.flat());
  const added = [...parts, ...sloped].map((street, k): Edit => ({
    treatment: 'new-street',
    street: first + k,
    added: street,
    ends: [junctions[street.from], junctions[street.to]],
  }));
  const opened = added.slice(parts.length).map(({ street }): Edit => ({ treatment: 'path', street }));
  return { scheme: [...added, ...opened], faults };
}

function pathAlong(line: LonLat[], name: string, id: string): Street {
  return {
    ...{ id, name, line, lengthM: lineLengthM(line), from: 0, to: 0 },
    ...{ roadClass: 'path', driving: 'none', cycling: 'both', cycleway: 'none', structure: 'bridge' },
    ...{ roundabout: false, slipRoad: false },
  };
}

type Span = Pick<Street, 'from' | 'to' | 'line' | 'lengthM'> & { shares: [from: number, to: number] };

/** A street's line from each junction on it to the next, drawn on to any that lies beside it. */
function spansOf({ from, to, line }: Street, along: Stop[], junctions: Junction[]): Span[] {
  const wholeM = lineLengthM(line);
  const stops = [{ node: from, alongM: 0 }, ...along, { node: to, alongM: wholeM }];
  return stops.slice(1).map((end, k): Span => {
    const start = stops[k];
    const upToEnd = k < along.length ? cutLine(line, end.alongM)[0] : line;
    const own = k > 0 ? cutLine(upToEnd, start.alongM)[1] : upToEnd;
    const [first, last] = [junctions[start.node].place, junctions[end.node].place];
    const isApart = (point: LonLat, i: number): boolean =>
      (i > 0 || distanceM(point, first) > SAME_PLACE_M) &&
      (i < own.length - 1 || distanceM(point, last) > SAME_PLACE_M);
    const drawn = [first, ...own.filter(isApart), last];
    const shares: Span['shares'] = [start.alongM / wholeM, end.alongM / wholeM];
    return { from: start.node, to: end.node, line: drawn, lengthM: lineLengthM(drawn), shares };
  });
}

/** Closed, until a `path` edit opens them. */
function sectionsOf(path: Street, along: Stop[], junctions: Junction[]): Street[] {
  return spansOf(path, along, junctions).map(({ shares, ...span }, k) => ({
    ...path,
    ...span,
    id: along.length > 0 ? `${path.id}/${k + 1}` : path.id,
    cycling: 'none',
  }));
}

/** The street itself stays whole, as drivers' routes run over it. */
function partsOf(whole: Street, s: number, along: Stop[], junctions: Junction[]): Street[] {
  const { name, roadClass, cycling, cycleway, facilities, surface, structure, roundabout, slipRoad, gradients } = whole;
  const kept = { name, roadClass, cycling, cycleway, facilities, surface, structure, roundabout, slipRoad };
  const parts = spansOf(whole, along, junctions).map(({ shares, ...span }, k): Street => ({
    ...kept,
    ...span,
    id: `${whole.id}#${k + 1}`,
    lengthM: (shares[1] - shares[0]) * whole.lengthM,
    driving: 'none',
    partOf: whole.partOf ?? s,
    replaces: s,
    gradients: gradients && gradientsBetween(gradients, ...shares),
  }));
  // Where on the street they stand is not known.
  const longest = parts.reduce((most, part) => (part.lengthM > most.lengthM ? part : most));
  Object.assign(longest, { cycleBarriers: whole.cycleBarriers, midBlockSignals: whole.midBlockSignals });
  return parts;
}

/** The nodes of some streets from which they lead to a chosen one. */
function linkedTo(streets: Street[], isChosen: (node: number) => boolean): Set<number> {
  const reached = new Set(streets.flatMap(({ from, to }) => [from, to]).filter(isChosen));
  // A set's loop also visits what is added to it.
  for (const node of reached)
    for (const { from, to } of streets) if (from === node || to === node) reached.add(from).add(to);
  return reached;
}
