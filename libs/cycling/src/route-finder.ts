import { replacedStreets, type Ends, type StreetMap } from '@modeshare/city';
import {
  groupBy,
  membersOf,
  pathSearchFor,
  simplify,
  streetOf,
  type Groups,
  type PathSearch,
} from '@modeshare/network';
import type { Perceived } from './costs.js';

/** In place of a link, where a route starts or ends. */
const NO_LINK = -1;

/**
 * Cheapest routes with the costs of turns. A node of its graph is the middle of a link, and an edge is a turn with the half
 * of a link on either side. That is several times quicker to search than a graph with a node for each direction.
 */
export class RouteFinder {
  private readonly arcsOfLink: Groups;
  /** By edge: the directed links that it leaves and enters. */
  private readonly leaves: number[] = [];
  private readonly enters: number[] = [];
  private readonly paths: PathSearch;
  private readonly byOrigin: Groups;
  /** By journey: the node of the graph at which it ends. */
  private readonly destination: Int32Array;
  private readonly nodeCount: number;

  /** It serves any map with the same streets, whichever of their directions are open. */
  constructor({ junctions, streets }: StreetMap, ends: Ends) {
    const replaced = replacedStreets(streets);
    const isRidden = streets.map(({ cycling }, s) => cycling !== 'none' && !replaced.has(s));
    const bothWays = new Int32Array(2 * streets.length).map((_, arc) => arc).filter((arc) => isRidden[streetOf(arc)]);
    const terminals = new Set([...ends.origin, ...ends.destination]);
    const links = simplify(streets, { nodeCount: junctions.length, arc: bothWays }, terminals);
    this.arcsOfLink = links.arcsOfLink;

    // The terminals come first, and then the middles.
    const terminalAt = new Map([...terminals].map((junction, node) => [junction, node]));
    const middles = new Map<number, number>();
    const middle = links.from.map((_, link) => {
      const key = Math.min(streetOf(this.firstArc(link)), streetOf(this.lastArc(link)));
      return middles.get(key) ?? middles.set(key, terminals.size + middles.size).size + terminals.size - 1;
    });
    const [from, to]: number[][] = [[], []];
    const connect = (tail: number, head: number, leaves: number, enters: number): void => {
      from.push(tail);
      to.push(head);
      this.leaves.push(leaves);
      this.enters.push(enters);
    };
    const [arriving, leaving] = [groupBy(links.to, links.nodeCount), groupBy(links.from, links.nodeCount)];
    links.to.forEach((node, link) => {
      for (const next of membersOf(leaving, node))
        if (middle[next] !== middle[link]) connect(middle[link], middle[next], link, next);
    });
    for (const [junction, terminal] of terminalAt) {
      const node = links.nodeNumber[junction];
      for (const link of membersOf(leaving, node)) connect(terminal, middle[link], NO_LINK, link);
      for (const link of membersOf(arriving, node)) connect(middle[link], terminal, link, NO_LINK);
    }

    this.nodeCount = terminals.size + middles.size;
    const centroid = new Uint8Array(this.nodeCount).fill(1, 0, terminals.size);
    const [origin, destination] = [ends.origin, ends.destination].map((own) =>
      own.map((junction) => terminalAt.get(junction) ?? 0),
    );
    const graph = { nodeCount: this.nodeCount, from: new Int32Array(from), to: new Int32Array(to), centroid };
    this.paths = pathSearchFor(graph, { origin, destination });
    this.byOrigin = groupBy(origin, terminals.size);
    this.destination = destination;
  }

  /** Shows `take` the cheapest route of each journey that `isWanted`, as arcs that hold only until it returns. */
  find(costs: Perceived, take: (journey: number, arcs: Int32Array) => void, isWanted?: Uint8Array): void {
    const { paths, byOrigin, destination, leaves, enters } = this;
    const { first, members } = this.arcsOfLink;
    paths.setCosts(this.edgeCosts(costs));
    const [edges, arcs] = [new Int32Array(this.nodeCount), new Int32Array(members.length)];
    for (let origin = 0; origin + 1 < byOrigin.first.length; origin++) {
      const own = membersOf(byOrigin, origin).filter((j) => isWanted?.[j] !== 0);
      if (own.length > 0) paths.setOrigin(origin);
      for (const j of own) {
        const isRouted = destination[j] !== origin && paths.costTo(destination[j]) < Infinity;
        const steps = isRouted ? paths.trace(destination[j], edges, 0) : 0;
        let length = 0;
        for (let k = 1; k < steps; k++) {
          const link = leaves[edges[k]];
          // Otherwise the search turned back in the middle of the link, which the route does not use.
          if (link === enters[edges[k - 1]])
            for (let i = first[link]; i < first[link + 1]; i++) arcs[length++] = members[i];
        }
        take(j, arcs.subarray(0, length));
      }
    }
  }

  private edgeCosts({ ofArc, junctions }: Perceived): Float64Array {
    const { first, members } = this.arcsOfLink;
    const ofTurn = (arc: number, onto: number): number =>
      junctions ? junctions.minutes[junctions.turns.first[arc] + junctions.turns.slot[onto]] : 0;
    const half = new Float64Array(first.length - 1);
    for (let link = 0; link < half.length; link++)
      for (let i = first[link]; i < first[link + 1]; i++)
        half[link] += (ofArc[members[i]] + (i > first[link] ? ofTurn(members[i - 1], members[i]) : 0)) / 2;
    const costs = new Float64Array(this.leaves.length);
    for (let edge = 0; edge < costs.length; edge++) {
      const link = this.leaves[edge];
      const next = this.enters[edge];
      if (link === NO_LINK || next === NO_LINK) costs[edge] = half[Math.max(link, next)];
      else costs[edge] = half[link] + ofTurn(this.lastArc(link), this.firstArc(next)) + half[next];
    }
    return costs;
  }

  private firstArc(link: number): number {
    return this.arcsOfLink.members[this.arcsOfLink.first[link]];
  }

  private lastArc(link: number): number {
    return this.arcsOfLink.members[this.arcsOfLink.first[link + 1] - 1];
  }
}
