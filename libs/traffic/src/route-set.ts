import type { Routes } from './problem.js';

export const NO_ROUTE = -1;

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

  constructor(pairCount: number) {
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

  /** Puts a route with no flow, over the first `length` of `path`, at the head of a pair's chain. */
  add(pair: number, path: Int32Array, length: number): number {
    this.reserve(1, length);
    const { links, linkCount } = this;
    for (let i = 0; i < length; i++) links[linkCount + i] = path[i];
    const route = this.routeCount++;
    this.begin[route] = linkCount;
    this.end[route] = this.linkCount += length;
    this.flow[route] = 0;
    this.next[route] = this.head[pair];
    this.head[pair] = route;
    return route;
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

  toRoutes(): Routes {
    const { head, next, begin, end } = this;
    const firstRoute = new Int32Array(head.length + 1);
    const kept: number[] = [];
    for (let pair = 0; pair < head.length; pair++) {
      this.dropUnused(pair);
      for (let route = head[pair]; route !== NO_ROUTE; route = next[route]) kept.push(route);
      firstRoute[pair + 1] = kept.length;
    }
    const firstLink = new Int32Array(kept.length + 1);
    kept.forEach((route, i) => (firstLink[i + 1] = firstLink[i] + end[route] - begin[route]));
    const links = new Int32Array(firstLink[kept.length]);
    kept.forEach((route, i) => links.set(this.links.subarray(begin[route], end[route]), firstLink[i]));
    return { firstRoute, firstLink, links, flow: Float64Array.from(kept, (route) => this.flow[route]) };
  }

  private reserve(routes: number, links: number): void {
    if (this.routeCount + routes > this.flow.length) {
      const size = 2 * (this.routeCount + routes);
      this.next = grown(this.next, new Int32Array(size));
      this.begin = grown(this.begin, new Int32Array(size));
      this.end = grown(this.end, new Int32Array(size));
      this.flow = grown(this.flow, new Float64Array(size));
    }
    if (this.linkCount + links > this.links.length) {
      this.links = grown(this.links, new Int32Array(2 * (this.linkCount + links)));
    }
  }
}

function grown<T extends Int32Array | Float64Array>(values: T, larger: T): T {
  larger.set(values);
  return larger;
}
