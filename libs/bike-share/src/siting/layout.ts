import type { Point } from '@modeshare/network';
import Flatbush from 'flatbush';
import { openWindows, type Market } from '../effects/market.js';
import { StockOutPatterns, type Stocking } from '../effects/stock-out-patterns.js';
import { kmBetween } from '../space/geography.js';
import { utilityOfWalk } from '../space/walking.js';

/** A station, with its exp(δ / λ) in each window. */
export interface Site extends Stocking {
  at: Point;
  expDelta: ArrayLike<number>;
}

interface Walk {
  site: Site;
  km: number;
  walkOdds: number;
}

/** Trips a day. */
export interface Outcome {
  /** At the station that opens or closes. */
  own: number;
  /** In the whole system. */
  net: number;
}

/** Stations that open and close one after another. The density of would-be trips stays as it is. */
export class StationLayout {
  readonly sites: Site[];
  private readonly closed = new Set<Site>();
  /** Of each source that has been asked about: its choice set, the nearest first, and its trips a day. */
  private readonly known: ({ walks: Walk[]; trips: number } | undefined)[];
  private readonly patterns: StockOutPatterns;
  private readonly choiceSet: number;
  private readonly open: number[];
  /** Of the last `tripsOf`. */
  private own = 0;

  constructor(
    private readonly market: Market,
    private readonly sources: SourceIndex,
  ) {
    const { geography, windows, expDelta, stocking } = market;
    this.sites = geography.stations.map((at, s) => ({
      at,
      expDelta: expDelta.subarray(s * windows, (s + 1) * windows),
      ...stocking[s],
    }));
    this.patterns = new StockOutPatterns(market.nest, market.drawsEach);
    this.choiceSet = market.fit.settings.choiceSet || Infinity;
    for (const s of market.fit.city.idle ?? []) this.closed.add(this.sites[s]);
    this.known = geography.sources.map(() => undefined);
    this.open = openWindows(market);
  }

  /** What opening it would do. With `forGood`, it stays open. */
  opening(site: Site, forGood = false): Outcome {
    const { choiceSet } = this;
    const outcome = { own: 0, net: 0 };
    for (const i of this.sources.around(site.at, this.market.fit.settings.maxWalkM)) {
      const km = this.kmTo(i, site);
      if (km === Infinity) continue;
      const before = this.choiceOf(i);
      if (before.walks.length === choiceSet && km >= before.walks[choiceSet - 1].km) continue;
      const walks = [this.walk(i, site, km), ...before.walks.slice(0, choiceSet - 1)];
      const trips = this.tripsOf(i, walks);
      outcome.own += this.own;
      outcome.net += trips - before.trips;
      if (forGood) this.known[i] = { walks: walks.sort((a, b) => a.km - b.km), trips };
    }
    if (forGood) this.sites.push(site);
    return outcome;
  }

  close(site: Site): Outcome {
    const affected = this.sources
      .around(site.at, this.market.fit.settings.maxWalkM)
      .map((i) => ({ i, ...this.choiceOf(i) }))
      .filter(({ walks }) => walks.some((walk) => walk.site === site));
    this.closed.add(site);
    const outcome = { own: 0, net: 0 };
    for (const { i, walks, trips } of affected) {
      this.tripsOf(
        i,
        walks.toSorted((a, b) => Number(b.site === site) - Number(a.site === site)),
      );
      outcome.own -= this.own;
      outcome.net +=
        this.choose(
          i,
          this.sites.filter((other) => !this.closed.has(other)),
        ).trips - trips;
    }
    return outcome;
  }

  private choiceOf(i: number): { walks: Walk[]; trips: number } {
    return (
      this.known[i] ??
      this.choose(
        i,
        this.sources.stationsOf(i).map((s) => this.sites[s]),
      )
    );
  }

  private choose(i: number, among: Site[]): { walks: Walk[]; trips: number } {
    const walks = among
      .filter((site) => this.kmTo(i, site) < Infinity)
      .map((site) => this.walk(i, site, this.kmTo(i, site)))
      .sort((a, b) => a.km - b.km)
      .slice(0, this.choiceSet);
    return (this.known[i] = { walks, trips: this.tripsOf(i, walks) });
  }

  /** Infinity if it is out of reach. */
  private kmTo(i: number, { at }: Site): number {
    const { geography, fit } = this.market;
    const isNear = (km: number): boolean => 1000 * km <= fit.settings.maxWalkM;
    const km = isNear(kmBetween(geography.sources[i], at)) ? geography.kmTo(geography.sources[i], at) : Infinity;
    return isNear(km) ? km : Infinity;
  }

  private walk(i: number, site: Site, km: number): Walk {
    const { terms, parameters, geography, nesting } = this.market;
    return { site, km, walkOdds: Math.exp(utilityOfWalk(terms, parameters, km, geography.railKm[i]) / nesting) };
  }

  /** A source's trips a day. Sets `own` to those from the first of the stations. */
  private tripsOf(i: number, walks: Walk[]): number {
    const { patterns } = this;
    const { mass, fit } = this.market;
    let trips = (this.own = 0);
    if (walks.length === 0) return 0;
    const sites = walks.map(({ site }) => site);
    for (const w of this.open) {
      patterns.weigh(sites, w);
      for (let j = 0; j < walks.length; j++) patterns.odds[j] = sites[j].expDelta[w] * walks[j].walkOdds;
      const wouldBe = fit.hoursADay[w] * mass[w][i];
      trips += wouldBe * patterns.choose(i);
      this.own += wouldBe * patterns.shareOf(0);
    }
    return trips;
  }
}

export class SourceIndex {
  private readonly tree: Flatbush;
  private readonly stations: number[][];

  constructor({ sources, sets }: Market['geography']) {
    this.tree = new Flatbush(sources.length);
    for (const [x, y] of sources) this.tree.add(x, y);
    this.tree.finish();
    this.stations = sets.flatMap(({ first, end, stations }) => new Array<number[]>(end - first).fill(stations));
  }

  /** Those in the square around a point. */
  around([x, y]: Point, reachM: number): number[] {
    return this.tree.search(x - reachM, y - reachM, x + reachM, y + reachM);
  }

  /** Today's choice set. */
  stationsOf(source: number): number[] {
    return this.stations[source];
  }
}
