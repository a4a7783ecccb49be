import { roundDegrees } from '@modeshare/geo';
import { isInBox, type Box, type LonLat } from '@modeshare/network';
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

/** What to take from a file. */
export interface Selection {
  /** Picks the nodes and ways that are wanted as places, in place of the highways. */
  isPlace?(tags: Tags): boolean;
  /** A place keeps only these keys, and shares them with those that have the same, since a city has a million buildings. */
  placeKeys?: string[];
  /** Only the nodes in this box are kept, and the ways that have one. */
  within?: Box;
}

/** Ids that were given out together lie together, so a word of bits holds several. A Set would be full at 16 million. */
class IdSet {
  private readonly words = new Map<number, number>();

  has(id: number): boolean {
    return ((this.words.get(Math.floor(id / 32)) ?? 0) & (1 << id)) !== 0;
  }

  add(id: number): void {
    const word = Math.floor(id / 32);
    this.words.set(word, (this.words.get(word) ?? 0) | (1 << id));
  }
}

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
  /** Of those that lie outside the selection's box. */
  nodesOutside = 0;
  waysOutside = 0;
  /** A node in the box came after a way was left out, which may have been one of its own. */
  private isOutOfOrder = false;
  private readonly sharedTags = new Map<string, Tags>();
  private readonly ids = new NumberList();
  private readonly coordinates = new NumberList();

  readonly isPlace: Selection['isPlace'];

  constructor(
    readonly selection: Selection = {},
    private readonly inBox = new IdSet(),
  ) {
    this.isPlace = selection.isPlace;
  }

  /** `read` gives the extract a whole file. It is called again if the file has ways before their nodes, and must be cut. */
  static async of(selection: Selection | undefined, read: (extract: OsmExtract) => Promise<void>): Promise<OsmExtract> {
    const first = new OsmExtract(selection);
    await read(first);
    if (!first.isOutOfOrder) return first;
    const second = new OsmExtract(selection, first.inBox);
    await read(second);
    return second;
  }

  /** A node that is written on its ways comes once for each. */
  get nodeCount(): number {
    const given = this.ids.toArray();
    const ids = isSorted(given) ? given : given.toSorted();
    return ids.reduce((nodes, id, i) => nodes + Number(id !== ids[i - 1]), 0);
  }

  /** A node that is nowhere on Earth is as good as missing, and its ways are split there. */
  addNode(id: number, lon: number, lat: number): void {
    if (!(Math.abs(lon) <= 180 && Math.abs(lat) <= 90) || !Number.isFinite(id)) return;
    const { within } = this.selection;
    if (within) {
      if (!isInBox([lon, lat], within)) return void this.nodesOutside++;
      this.isOutOfOrder ||= this.waysOutside > 0;
      this.inBox.add(id);
    }
    this.ids.push(id);
    this.coordinates.push(roundDegrees(lon));
    this.coordinates.push(roundDegrees(lat));
  }

  /** The tags are asked for only if the way is in the box. */
  addWay(id: string, nodes: number[], tagsOf: () => Tags): void {
    if (this.selection.within && !nodes.some((node) => this.holds(node))) return void this.waysOutside++;
    const way = { id, nodes, tags: tagsOf() };
    if (this.isPlace?.(way.tags)) this.addPlace(way);
    else if (!this.isPlace && way.tags.has('highway')) this.highways.push(way);
    else if (!this.isPlace && isFerry(way.tags)) this.ferries.push(way);
    else this.otherWays++;
  }

  /** Whether a node with this key or value is of use. The tags of other nodes need not be gathered. */
  wants(word: string): boolean {
    return this.isPlace !== undefined || SIGN_WORDS.has(word);
  }

  /** It follows `addNode`. */
  tagNode(id: number, tags: Tags): void {
    if (!this.holds(id)) return;
    if (!this.isPlace) this.signs.set(id, tags);
    else if (this.isPlace(tags)) this.addPlace({ id: String(id), tags, nodes: [id] });
  }

  /** Leaves out the turn restrictions that have none of their ways in the box. */
  restrictionsWithin(): OsmExtract['restrictions'] {
    if (this.waysOutside === 0) return this.restrictions;
    const ways = new Set(this.highways.map(({ id }) => id));
    return this.restrictions.filter(({ members }) => members.some(({ type, ref }) => type === 'way' && ways.has(ref)));
  }

  private holds(node: number): boolean {
    return !this.selection.within || this.inBox.has(node);
  }

  private addPlace(place: OsmWay): void {
    const { placeKeys } = this.selection;
    if (!placeKeys) return void this.places.push(place);
    const kept = [...place.tags].filter(([key]) => placeKeys.includes(key));
    const spelling = JSON.stringify(kept);
    const tags = this.sharedTags.get(spelling) ?? new Map(kept);
    this.sharedTags.set(spelling, tags);
    // A copy has no room to grow, which a list that was pushed to has.
    this.places.push({ id: place.id, tags, nodes: place.nodes.slice() });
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
