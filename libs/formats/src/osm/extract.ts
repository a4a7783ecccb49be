import { roundDegrees } from '@modeshare/geo';
import type { LonLat } from '@modeshare/network';
import { NumberList } from '@modeshare/tables';

export type Tags = Map<string, string>;

export interface OsmWay {
  id: string;
  tags: Tags;
  nodes: number[];
}

export interface Member {
  type: string;
  ref: string;
  role: string;
}

/** A node is no signal, sign or barrier unless one of its keys or values is among these. */
const SIGN_WORDS = new Set(['traffic_signals', 'mini_roundabout', 'stop', 'give_way', 'crossing:signals', 'barrier']);

/** Of a relation's type, or a key. */
export const isRestriction = (word: string): boolean => /^restriction(:|$)/.test(word);

export const isFerry = (tags: Tags): boolean => tags.get('route') === 'ferry' && !tags.has('highway');

/** Picks the nodes and ways that are wanted as places, in place of the highways. */
export type PlaceFilter = (tags: Tags) => boolean;

const isSorted = (ids: Float64Array): boolean => !ids.some((id, i) => id < ids[i - 1]);

/** The nodes, highways, ferries and turn restrictions of an OpenStreetMap file, taken in any order. */
export class OsmExtract {
  readonly highways: OsmWay[] = [];
  readonly ferries: OsmWay[] = [];
  /** A node is a way of only itself. */
  readonly places: OsmWay[] = [];
  /** The tags of the nodes that may be signals, signs or barriers. */
  readonly signs = new Map<number, Tags>();
  readonly restrictions: { tags: Tags; members: Member[] }[] = [];
  otherWays = 0;
  private readonly ids = new NumberList();
  private readonly coordinates = new NumberList();

  constructor(readonly isPlace?: PlaceFilter) {}

  /** A node that is written on its ways comes once for each. */
  get nodeCount(): number {
    const given = this.ids.toArray();
    const ids = isSorted(given) ? given : given.toSorted();
    return ids.reduce((nodes, id, i) => nodes + Number(id !== ids[i - 1]), 0);
  }

  /** A node that is nowhere on Earth is as good as missing, and its ways are split there. */
  addNode(id: number, lon: number, lat: number): void {
    if (!(Math.abs(lon) <= 180 && Math.abs(lat) <= 90) || !Number.isFinite(id)) return;
    this.ids.push(id);
    this.coordinates.push(roundDegrees(lon));
    this.coordinates.push(roundDegrees(lat));
  }

  addWay(way: OsmWay): void {
    if (this.isPlace?.(way.tags)) this.places.push(way);
    else if (!this.isPlace && way.tags.has('highway')) this.highways.push(way);
    else if (!this.isPlace && isFerry(way.tags)) this.ferries.push(way);
    else this.otherWays++;
  }

  /** Whether a node with this key or value is of use. The tags of other nodes need not be gathered. */
  wants(word: string): boolean {
    return this.isPlace !== undefined || SIGN_WORDS.has(word);
  }

  tagNode(id: number, tags: Tags): void {
    if (!this.isPlace) this.signs.set(id, tags);
    else if (this.isPlace(tags)) this.places.push({ id: String(id), tags, nodes: [id] });
  }

  /** A look-up of nodes by binary search, since a Map holds no more than 16 million. */
  locator(): (id: number) => LonLat | undefined {
    const ids = this.ids.toArray();
    const coordinates = this.coordinates.toArray();
    const order = new Uint32Array(ids.length).map((_, i) => i);
    if (!isSorted(ids)) order.sort((a, b) => ids[a] - ids[b]);
    return (id) => {
      let low = 0;
      let high = ids.length;
      while (low < high) {
        const middle = (low + high) >>> 1;
        if (ids[order[middle]] < id) low = middle + 1;
        else high = middle;
      }
      const node = order[low];
      return ids[node] === id ? [coordinates[2 * node], coordinates[2 * node + 1]] : undefined;
    };
  }
}
