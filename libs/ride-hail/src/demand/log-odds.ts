import { fitSparseLinear, type SparseFit } from '@modeshare/econometrics';
import type { MarketCursor, Markets } from '../panel/markets.js';
import { Design } from './design.js';
import { ServiceDifferences } from './service-differences.js';
import { pooledTerms, type Support, type Supports, type Terms } from './terms.js';

/** The rows of equation 3: pairs in which both had trips, and whose fares and waits are known. */
export class LogOdds {
  readonly pairs: ServiceDifferences;
  /** The mean over rows of 1/q + 1/q₀, which is about the variance of a log-odds, and twice its greatest bias. */
  readonly noise: number;
  readonly spread: { zones: number; days: number };

  constructor(
    markets: Markets,
    private readonly leastTrips: number,
    private readonly isWanted: (cursor: MarketCursor) => boolean = () => true,
  ) {
    const pairs = (this.pairs = new ServiceDifferences(markets));
    const [zones, days] = [new Set<number>(), new Set<number>()];
    let [rows, noise] = [0, 0];
    this.forEachMarket((services) => {
      const { trips, offered } = pairs.cursor;
      for (const service of services) {
        pairs.addToUsual(service);
        noise += 1 / trips[service] + 1 / trips[offered[0]];
      }
      rows += services.length;
      zones.add(pairs.cursor.zone);
      days.add(pairs.cursor.day);
    });
    this.spread = { zones: zones.size, days: days.size };
    this.noise = noise / rows;
  }

  /** Visits each market that has rows, with their services. Pick-ups at airports are left out (§5.1). */
  forEachMarket(visit: (services: number[]) => void): void {
    const { pairs, leastTrips } = this;
    const { cursor, markets } = pairs;
    const services: number[] = [];
    cursor.forEach(() => {
      const { trips, offered } = cursor;
      if (trips[offered[0]] < leastTrips || markets.definition.zones[cursor.zone].isAirport || !this.isWanted(cursor))
        return;
      services.length = 0;
      for (let k = 1; k < offered.length; k++)
        if (trips[offered[k]] >= leastTrips && pairs.isPriced(offered[k])) services.push(offered[k]);
      if (services.length > 0) visit(services);
    }, true);
  }

  /** The rows that each term would rest on, and the trips of each cell. */
  supports(): { support: Supports; trips: number[] } {
    const { cursor, markets } = this.pairs;
    const { definition } = markets;
    const none = (): Support => ({ rows: 0, moved: 0 });
    const support = { cells: pooledTerms(definition).ofCell.map(none), airport: none(), rain: none(), all: none() };
    const trips = support.cells.map(() => 0);
    this.forEachMarket((services) => {
      const cell = definition.zones[cursor.zone].area * definition.blocks.names.length + cursor.block;
      let moved = 0;
      for (const service of services) moved += Number(Math.abs(this.pairs.priceInstrument(service)) > 1e-6);
      const add = (to: Support): void => void ((to.rows += services.length), (to.moved += moved));
      add(support.all);
      add(support.cells[cell]);
      // Allocated trips move with the zone's mean fare and not their route's, so they cannot tell one route's tastes.
      if (definition.destinations[cursor.district].isAirport && !markets.allocation) add(support.airport);
      if (cursor.isRaining) add(support.rain);
      trips[cell] += cursor.total;
    });
    return { support, trips };
  }

  fit(terms: Terms): SparseFit {
    const design = new Design(this.pairs, terms);
    const { cursor } = this.pairs;
    const model = design.modelOf(
      (visit) =>
        this.forEachMarket((services) => {
          design.begin();
          for (const service of services)
            design.addRow(service, Math.log(cursor.trips[cursor.offered[0]] / cursor.trips[service]));
          visit(design.unit);
        }),
      this.spread,
    );
    return fitSparseLinear(model, { clusterF: terms.endings.length === 1 });
  }
}
