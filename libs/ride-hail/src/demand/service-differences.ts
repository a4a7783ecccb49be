import { WeightedMeans } from '../panel/weighted-means.js';
import { MarketCursor, type Markets } from '../panel/markets.js';

/** Each service's differences from the reference in the market at a cursor: the terms of equation 3. */
export class ServiceDifferences {
  readonly cursor: MarketCursor;
  private readonly reference: number;
  /** By service: whose drop-offs are its instrument. */
  private readonly fleets: number[];
  private readonly usual: [WeightedMeans, WeightedMeans];

  constructor(readonly markets: Markets) {
    const { definition, competitors, panels } = markets;
    const { companies, companyOf, zones, blocks, services } = definition;
    this.cursor = new MarketCursor(markets);
    this.reference = competitors.reference;
    const kinds = companies.length + 1;
    const hasOwn = companies.map((_, company) =>
      panels.some(({ dropOffs }) => dropOffs.some((count, at) => count > 0 && at % kinds === company)),
    );
    const areOwn =
      competitors.referenceHasWaits &&
      [competitors.reference, ...competitors.others].every((s) => hasOwn[companyOf[s]]);
    this.fleets = areOwn && competitors.others.some((s) => companyOf[s] !== companyOf[this.reference]) ? companyOf : [];
    const size = zones.length * blocks.names.length * services.length;
    this.usual = [new WeightedMeans(size), new WeightedMeans(size)];
  }

  price(service: number): number {
    return this.cursor.price(service) - this.cursor.price(this.reference);
  }

  wait(service: number): number {
    return (
      this.cursor.wait(service) - (this.markets.competitors.referenceHasWaits ? this.cursor.wait(this.reference) : 0)
    );
  }

  isPriced(service: number): boolean {
    return !Number.isNaN(this.price(service) + this.wait(service));
  }

  /**
   * Counts a row towards its instruments' usual values. Those of the zone, block and service are taken off, or a
   * service that is both dearer and better liked in some place would pass for a response to price.
   */
  addToUsual(service: number, weight = 1): void {
    const at = this.usualAt(service);
    this.usual[0].add(at, this.arrivalSurge(service), weight);
    this.usual[1].add(at, this.dropOffs(service), weight);
  }

  /** 0 where nobody arrived. */
  priceInstrument(service: number): number {
    return this.arrivalSurge(service) - this.usual[0].at(this.usualAt(service)) || 0;
  }

  waitInstrument(service: number): number {
    return this.dropOffs(service) - this.usual[1].at(this.usualAt(service)) || 0;
  }

  private usualAt(service: number): number {
    const { blocks, services } = this.markets.definition;
    return (this.cursor.zone * blocks.names.length + this.cursor.block) * services.length + service;
  }

  private arrivalSurge(service: number): number {
    const { panel, spot, trips } = this.cursor;
    return panel.arrivalSurge[spot * trips.length + service] - panel.arrivalSurge[spot * trips.length + this.reference];
  }

  /** Where two companies' waits are compared, so are their own drop-offs. Otherwise it is everybody's, as in the paper. */
  private dropOffs(service: number): number {
    const { panel, spot } = this.cursor;
    const kinds = this.markets.definition.companies.length + 1;
    const near = (kind: number): number => Math.log1p(panel.dropOffs[spot * kinds + kind]);
    return this.fleets.length > 0 ? near(this.fleets[service]) - near(this.fleets[this.reference]) : near(kinds - 1);
  }
}
