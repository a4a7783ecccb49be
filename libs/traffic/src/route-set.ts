import type { RouteFinder, Routes } from './problem.js';

export const NO_ROUTE = -1;
/** Room is made at first for a route of this many links for each pair. */
const USUAL_LINKS = 24;

/** Each pair's routes, as a chain from `head[pair]` through `next`. Route r is `links[begin[r]]` to `links[end[r] − 1]`. */
export class RouteSet {
  readonly head: Int32Array;
  next = new Int32Array(0);
  begin = new Int32Array(0);
  end = new Int32Array(0);
  flow = new Float64Array(0);
  links = new Int32Array(0);
  private routeCount = 0;
  private linkCount = 0;

  /** No route has more than `longest` links. */
  constructor(
    pairCount: number,
    private readonly longest: number,
  ) {
    this.head = new Int32Array(pairCount);
  }

  reset(start?: Routes): void {
    this.head.fill(NO_ROUTE);
    this.routeCount = 0;
    this.linkCount = 0;
    if (!start) return;
    this.reserve(start.flow.length, start.links.length);
    this.routeCount = start.flow.length;
    this.linkCount = start.links.length;
    this.links.set(start.links);
    this.flow.set(start.flow);
    this.begin.set(start.firstLink.subarray(0, -1));
    this.end.set(start.firstLink.subarray(1));
    for (let pair = 0; pair < this.head.length; pair++) {
      for (let route = start.firstRoute[pair + 1] - 1; route >= start.firstRoute[pair]; route--) {
        this.next[route] = this.head[pair];
        this.head[pair] = route;
      }
    }
  }

  /** Puts the route that was last found for a pair, with no flow, at the head of its chain. */
  add(pair: number, finder: RouteFinder): number {
    this.reserve(1, this.longest);
    const route = this.routeCount++;
    this.begin[route] = this.linkCount;
    this.end[route] = this.linkCount = finder.trace(pair, this.links, this.linkCount);
    this.flow[route] = 0;
    this.next[route] = this.head[pair];
    this.head[pair] = route;
    return route;
  }

  pairsWithChoice(): Int32Array {
    const { head, next } = this;
    return head.map((_, pair) => pair).filter((pair) => head[pair] !== NO_ROUTE && next[head[pair]] !== NO_ROUTE);
  }

  /** `NO_ROUTE` if the pair has none. */
  busiest(pair: number): number {
    const { next, flow } = this;
    let busiest = this.head[pair];
    for (let route = busiest; route !== NO_ROUTE; route = next[route]) if (flow[route] > flow[busiest]) busiest = route;
    return busiest;
  }

  cheapest(pair: number, linkCost: Float64Array): number {
    let cheapest = NO_ROUTE;
    let least = Infinity;
    for (let route = this.head[pair]; route !== NO_ROUTE; route = this.next[route]) {
      const cost = this.total(route, linkCost);
      if (cheapest !== NO_ROUTE && cost >= least) continue;
      cheapest = route;
      least = cost;
    }
    return cheapest;
  }

  /** Drops a pair's routes that carry nothing, but never its last one. */
  dropUnused(pair: number): void {
    const { next, flow } = this;
    let first = this.head[pair];
    while (first !== NO_ROUTE && flow[first] === 0) first = next[first];
    if (first === NO_ROUTE) first = this.head[pair];
    if (first === NO_ROUTE) return;
    this.head[pair] = first;
    let kept = first;
    for (let route = next[first]; route !== NO_ROUTE; route = next[route]) {
      if (flow[route] > 0) kept = next[kept] = route;
    }
    next[kept] = NO_ROUTE;
  }

  drivers(pair: number): number {
    let total = 0;
    for (let route = this.head[pair]; route !== NO_ROUTE; route = this.next[route]) total += this.flow[route];
    return total;
  }

  /** The sum of a value of each link along a route. */
  total(route: number, ofLink: Float64Array): number {
    const { links } = this;
    let total = 0;
    for (let i = this.begin[route], end = this.end[route]; i < end; i++) total += ofLink[links[i]];
    return total;
  }

  /** Overwrites `linkFlow` with the flows of all routes. */
  load(linkFlow: Float64Array): void {
    const { links, begin, end, flow } = this;
    linkFlow.fill(0);
    for (let route = 0; route < this.routeCount; route++) {
      const amount = flow[route];
      if (amount > 0) for (let i = begin[route], last = end[route]; i < last; i++) linkFlow[links[i]] += amount;
    }
  }

  /** The routes in use, packed. */
  toRoutes(): Routes {
    const { head, next, begin, end } = this;
    const firstRoute = new Int32Array(head.length + 1);
    const firstLink = new Int32Array(this.routeCount + 1);
    const kept = new Int32Array(this.routeCount);
    let count = 0;
    for (let pair = 0; pair < head.length; pair++) {
      this.dropUnused(pair);
      for (let route = head[pair]; route !== NO_ROUTE; route = next[route]) {
        firstLink[count + 1] = firstLink[count] + end[route] - begin[route];
        kept[count++] = route;
      }
      firstRoute[pair + 1] = count;
    }
    const routes = {
      firstRoute,
      firstLink: firstLink.slice(0, count + 1),
      links: new Int32Array(firstLink[count]),
      flow: new Float64Array(count),
    };
    for (let i = 0; i < count; i++) this.copy(kept[i], routes, i);
    return routes;
  }

  private copy(route: number, { firstLink, links, flow }: Routes, to: number): void {
    flow[to] = this.flow[route];
    for (let i = this.begin[route], j = firstLink[to], end = firstLink[to + 1]; j < end;) links[j++] = this.links[i++];
  }

  private reserve(routes: number, links: number): void {
    if (this.routeCount + routes > this.flow.length) {
      const size = 2 * (this.routeCount + routes) + this.head.length;
      const { flow } = this;
      this.next = grown(this.next, size);
      this.begin = grown(this.begin, size);
      this.end = grown(this.end, size);
      this.flow = new Float64Array(size);
      this.flow.set(flow);
    }
    if (this.linkCount + links > this.links.length) {
      this.links = grown(this.links, 2 * (this.linkCount + links) + USUAL_LINKS * this.head.length);
    }
  }
}

export function grown(values: Int32Array, size: number): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(size);
  larger.set(values);
  return larger;
}
