// The kinds are those of the OpenStreetMap wiki's page on barrier.
import type { Barrier } from '@modeshare/city';
import type { LonLat } from '@modeshare/network';
import type { OsmExtract, Tags } from './extract.js';
import { permits, valueOf, words } from './tags.js';

const POSTS = words('bollard block jersey_barrier planter bus_trap sump_buster');
/** No car fits through these, and a cyclist must slow or get off. */
const CHICANES = words(
  'cycle_barrier motorcycle_barrier chicane kissing_gate wicket_gate stile horse_stile turnstile ' +
    'full-height_turnstile chain log debris',
);
const GATES = words('gate swing_gate sliding_gate lift_gate hampshire_gate bump_gate');
const CAR_KEYS = ['motorcar', 'motor_vehicle', 'vehicle', 'access'];

function stopsCars(tags: Tags, kind: string): boolean {
  const isOpen = permits(tags, ...CAR_KEYS);
  if (!POSTS.has(kind) && !CHICANES.has(kind)) return isOpen === false || valueOf(tags, 'locked') === 'yes';
  // A bollard that drops for those who have business beyond it still stops through traffic.
  return !isOpen || CAR_KEYS.map((key) => valueOf(tags, key)).find(Boolean) === 'destination';
}

/** The nodes of an extract's highways that stop cars or slow cyclists. */
export function barriersIn(extract: OsmExtract, locate: (node: number) => LonLat | undefined): Barrier[] {
  const barriers = new Map<number, Barrier>();
  for (const [node, tags] of extract.signs) {
    const [kind, place] = [valueOf(tags, 'barrier'), locate(node)];
    if (kind === '' || kind === 'no' || !place) continue;
    const effects = { stopsCars: stopsCars(tags, kind), slowsCyclists: CHICANES.has(kind) || GATES.has(kind) };
    if (effects.stopsCars || effects.slowsCyclists)
      barriers.set(node, { id: String(node), place, arms: 0, ...effects });
  }
  for (const { nodes } of barriers.size > 0 ? extract.highways : []) {
    nodes.forEach((node, i) => {
      const barrier = barriers.get(node);
      if (barrier) barrier.arms += [nodes[i - 1] ?? node, nodes[i + 1] ?? node].filter((next) => next !== node).length;
    });
  }
  return [...barriers.values()].filter(({ arms }) => arms > 0);
}
