import { note, plural, someOf, warning, type Notice } from '@modeshare/diagnostics';
import { distanceM, lineLengthM, streetOf, WALK_M_A_MINUTE, type LonLat } from '@modeshare/network';
import type { Position } from './arms.js';
import { cutLine, MapEditor } from './corrections/map-editor.js';
import { isAtGrade, nodesAt, positionOf } from './joins.js';
import type { Street, StreetMap } from './street-map.js';
import type { Way } from './way.js';

/** How far a cyclist wheels a bicycle from a street to a ferry. Piers and their footways are not in the network. */
const PIER_M = 300;

/** Puts ferries in a map with ends of their own, so that they split no street and leave all its numbers as they are. */
export function withLooseFerries(map: StreetMap, ferries: Way[]): StreetMap {
  const junctions = [...map.junctions];
  const added = ferries.map((way): Street => {
    const [from, to] = endsOf(way).map((place) => junctions.push({ id: '', place }) - 1);
    return { ...way, from, to, lengthM: lineLengthM(way.line) };
  });
  return { ...map, junctions, streets: [...map.streets, ...added] };
}

const endsOf = ({ line }: Pick<Way, 'line'>): LonLat[] => [line[0], line[line.length - 1]];

/** Takes the ferries out of a map, with the junctions that only they have. */
export function withoutFerries(map: StreetMap): { map: StreetMap; ferries: Street[] } {
  const ferries = map.streets.filter(({ ferry }) => ferry);
  if (ferries.length === 0) return { map, ferries };
  const kept = [...map.streets.keys()].filter((s) => !map.streets[s].ferry);
  const ashore = new Set(kept.flatMap((s) => [map.streets[s].from, map.streets[s].to]));
  const nodes = [...map.junctions.keys()].filter((node) => ashore.has(node));
  const [newStreet, newNode] = [new Int32Array(map.streets.length), new Int32Array(map.junctions.length)];
  kept.forEach((s, k) => (newStreet[s] = k));
  nodes.forEach((node, k) => (newNode[node] = k));
  const junctions = nodes.map((node) => map.junctions[node]);
  const streets = kept
    .map((s) => map.streets[s])
    .map((street) => ({ ...street, from: newNode[street.from], to: newNode[street.to] }));
  const bannedTurns = map.bannedTurns?.map((turn) => turn.map((arc) => 2 * newStreet[streetOf(arc)] + (arc & 1)));
  return { map: { ...map, junctions, streets, ...(bannedTurns && { bannedTurns }) }, ferries };
}

/** The nearest place to cycle that is on the same bank as one end of a ferry. */
function landingOf(editor: MapEditor, end: LonLat, otherEnd: LonLat): Position | undefined {
  return editor
    .finder(
      [end],
      PIER_M,
      isAtGrade,
    )(end)
    .map((foot) => positionOf(editor, foot))
    .find(({ street, alongM }) => {
      const [place] = cutLine(editor.streets[street].line, alongM)[1];
      return distanceM(place, end) < distanceM(place, otherEnd);
    });
}

/** Joins each ferry to the streets at its ends. The walk along its piers becomes part of its line and of its crossing. */
export function withFerriesJoined(map: StreetMap, ferries: Street[]): { map: StreetMap; notices: Notice[] } {
  if (ferries.length === 0) return { map, notices: [] };
  const editor = new MapEditor(map);
  const unjoined: string[] = [];
  for (const street of ferries) {
    const ends = endsOf(street);
    const landings = ends.flatMap((end, k) => landingOf(editor, end, ends[1 - k]) ?? []);
    if (landings.length < 2 || !street.ferry) {
      unjoined.push(street.name || `way ${street.id}`);
      continue;
    }
    const [from, to] = nodesAt(editor, landings);
    const [start, end] = [from, to].map((node, k) =>
      [editor.junctions[node].place].filter((place) => distanceM(place, ends[k]) > 0),
    );
    const line = [...start, ...street.line, ...end];
    const lengthM = lineLengthM(line);
    const crossingMinutes = street.ferry.crossingMinutes + (lengthM - street.lengthM) / WALK_M_A_MINUTE;
    editor.addStreet({ ...street, from, to, line, lengthM, ferry: { ...street.ferry, crossingMinutes } });
  }
  const taken = `Cyclists can take ${plural(ferries.length - unjoined.length, 'ferry', 'ferries')}.`;
  const rest = `Left out, for an end with no street to cycle on within ${PIER_M} m: ${someOf(unjoined)}.`;
  return {
    map: editor.map,
    notices: [unjoined.length > 0 ? warning('ferries', `${taken} ${rest}`) : note('ferries', taken)],
  };
}
