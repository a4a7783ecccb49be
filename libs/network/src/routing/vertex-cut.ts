import type { Groups } from '../groups.js';

export const SOURCE = 1;
export const SINK = 2;
const NONE = -1;
/** In place of the node that a path comes from, where that is any source. */
const FROM_SOURCE = -2;

/** The fewest nodes that part an undirected graph's sources from its sinks. `role` is by node. */
export function minimumVertexCut(graph: Groups, role: Uint8Array): number[] {
  const paths = new DisjointPaths(graph, role);
  while (paths.grow());
  return paths.bottleneck();
}

/** A flow of paths that share no node. Each node is split in two: state 2v is the way into it, and state 2v + 1 the way out. */
class DisjointPaths {
  /** The nodes beside a source. */
  private readonly starts: number[] = [];
  /** By node: the one before it on its path. */
  private readonly comesFrom: Int32Array;
  /** By state, in the last search: the one before it, and the start that it was reached from. */
  private readonly previous: Int32Array;
  private readonly root: Int32Array;
  private readonly queue: Int32Array;
  private size = 0;

  constructor(
    private readonly graph: Groups,
    private readonly role: Uint8Array,
  ) {
    const { first, members } = graph;
    this.comesFrom = new Int32Array(role.length).fill(NONE);
    this.previous = new Int32Array(2 * role.length);
    this.root = new Int32Array(2 * role.length);
    this.queue = new Int32Array(2 * role.length);
    for (let node = 0; node < role.length; node++) {
      if (role[node] === SOURCE) continue;
      let i = first[node];
      while (i < first[node + 1] && role[members[i]] !== SOURCE) i++;
      if (i < first[node + 1]) this.starts.push(node);
    }
  }

  /** One breadth-first search grows a tree from each start. The trees share no state, so each can add a path. Says whether any did. */
  grow(): boolean {
    const { role, comesFrom, root, queue, starts } = this;
    const { first, members } = this.graph;
    const isServed = new Uint8Array(starts.length);
    this.previous.fill(NONE);
    this.size = 0;
    for (let tree = 0; tree < starts.length; tree++) this.reach(2 * starts[tree], FROM_SOURCE, tree);
    for (let next = 0; next < this.size; next++) {
      const state = queue[next];
      const node = state >> 1;
      const tree = root[state];
      const before = comesFrom[node];
      if (isServed[tree]) continue;
      if (!(state & 1)) {
        if (before !== FROM_SOURCE) this.reach(2 * (before === NONE ? node : before) + 1, state, tree);
      } else if (role[node] === SINK) {
        this.augment(state);
        isServed[tree] = 1;
      } else {
        if (before !== NONE) this.reach(state - 1, state, tree);
        for (let i = first[node]; i < first[node + 1]; i++)
          if (role[members[i]] !== SOURCE) this.reach(2 * members[i], state, tree);
      }
    }
    return isServed.includes(1);
  }

  /** The nodes that the last search could enter but not leave. */
  bottleneck(): number[] {
    const { previous } = this;
    const cut: number[] = [];
    for (let node = 0; node < this.role.length; node++)
      if (previous[2 * node] !== NONE && previous[2 * node + 1] === NONE) cut.push(node);
    return cut;
  }

  private reach(state: number, from: number, tree: number): void {
    if (this.previous[state] !== NONE) return;
    this.previous[state] = from;
    this.root[state] = tree;
    this.queue[this.size++] = state;
  }

  private augment(last: number): void {
    const { previous, comesFrom } = this;
    for (let state = last; state !== FROM_SOURCE; state = previous[state]) {
      if (state & 1) continue;
      const before = previous[state];
      comesFrom[state >> 1] = before === FROM_SOURCE ? FROM_SOURCE : before === state + 1 ? NONE : before >> 1;
    }
  }
}
