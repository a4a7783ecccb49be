import { seededRandom } from '@modeshare/numerics';
import type { PlacedTerm } from './cross-table.js';
import type { Sparse } from './sparse.js';

/**
 * With the largest effect eliminated, the equations of another effect's intercepts are the Laplacian of a graph: two
 * levels are joined where they share a level of the largest. This is its approximate Cholesky factor (Kyng and Sachdeva
 * 2016). Eliminating a vertex would join all its neighbours; a random tree with the same expected weights stands in
 * for that, so the factor stays sparse however the graph is connected. The draws change only the speed of the solver.
 */
export class ApproximateCholesky {
  private readonly random = seededRandom(1);
  /** Vertices are eliminated in this order, and `rank` is its inverse. */
  private readonly order: Int32Array;
  private readonly rank: Int32Array;
  /** Each edge is in the list of whichever end goes first. */
  private readonly edges: (number[] | undefined)[];
  private readonly pivots: Float64Array;
  private readonly starts: Int32Array;
  private readonly neighbours: number[] = [];
  private readonly shares: number[] = [];

  /** `link` is the cross table of the largest effect's intercepts, whose scale is `linkScale`. */
  constructor(
    private readonly placed: PlacedTerm,
    { starts, columns, values }: Sparse,
    linkScale: Float64Array,
  ) {
    const { term, offset } = placed;
    const { levels, scale } = term;
    const draws = Float64Array.from({ length: levels }, this.random);
    this.order = Int32Array.from(draws.keys()).sort((a, b) => draws[a] - draws[b]);
    this.rank = new Int32Array(levels);
    this.order.forEach((vertex, place) => (this.rank[vertex] = place));
    this.edges = new Array<number[] | undefined>(levels).fill(undefined);
    this.pivots = new Float64Array(levels);
    this.starts = new Int32Array(levels + 1);

    for (let row = 0; row < linkScale.length; row++) {
      const star: Spoke[] = [];
      for (let at = starts[row]; at < starts[row + 1]; at++) {
        const vertex = columns[at] - offset;
        if (vertex < 0 || vertex >= levels || values[at] === 0) continue;
        star.push({ vertex, weight: values[at] / linkScale[row] / scale[vertex] });
      }
      this.joinByTree(star);
    }
    this.order.forEach((vertex, place) => this.eliminate(vertex, place));
  }

  /** Sets the term's part of `out` to the approximate solution for its part of `residual`. */
  solve(residual: Float64Array, out: Float64Array): void {
    const { order, starts, neighbours, shares, pivots } = this;
    const { term, offset } = this.placed;
    const x = out.subarray(offset, offset + term.levels);
    for (let vertex = 0; vertex < x.length; vertex++) x[vertex] = residual[offset + vertex] / term.scale[vertex];
    for (let place = 0; place < order.length; place++) {
      const value = x[order[place]];
      for (let at = starts[place]; at < starts[place + 1]; at++) x[neighbours[at]] += shares[at] * value;
    }
    for (let place = order.length - 1; place >= 0; place--) {
      // The last vertex of each connected part has no pivot, and is held at 0.
      let value = pivots[place] > 0 ? x[order[place]] / pivots[place] : 0;
      for (let at = starts[place]; at < starts[place + 1]; at++) value += shares[at] * x[neighbours[at]];
      x[order[place]] = value;
    }
    for (let vertex = 0; vertex < x.length; vertex++) x[vertex] /= term.scale[vertex];
  }

  private eliminate(vertex: number, place: number): void {
    const weights = new Map<number, number>();
    const edges = this.edges[vertex] ?? [];
    for (let at = 0; at < edges.length; at += 2) weights.set(edges[at], (weights.get(edges[at]) ?? 0) + edges[at + 1]);
    this.edges[vertex] = undefined;
    const star = Array.from(weights, ([vertex, weight]) => ({ vertex, weight }));
    this.pivots[place] = this.joinByTree(star);
    for (const { vertex, weight } of star) {
      this.neighbours.push(vertex);
      this.shares.push(weight / this.pivots[place]);
    }
    this.starts[place + 1] = this.neighbours.length;
  }

  /** Joins each spoke to one heavier spoke, drawn by weight. Returns the star's total weight. */
  private joinByTree(star: Spoke[]): number {
    star.sort((a, b) => b.weight - a.weight);
    let total = 0;
    const upTo = star.map(({ weight }) => (total += weight));
    for (let i = 1; i < star.length; i++) {
      const draw = this.random() * upTo[i - 1];
      let [low, high] = [0, i - 1];
      while (low < high) {
        const middle = (low + high) >> 1;
        if (upTo[middle] > draw) high = middle;
        else low = middle + 1;
      }
      const [a, b] = [star[i].vertex, star[low].vertex];
      const [first, second] = this.rank[a] < this.rank[b] ? [a, b] : [b, a];
      (this.edges[first] ??= []).push(second, (star[i].weight * upTo[i - 1]) / total);
    }
    return total;
  }
}

interface Spoke {
  vertex: number;
  weight: number;
}
