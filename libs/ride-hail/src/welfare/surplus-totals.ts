import type { Surplus } from '@modeshare/figures';
import type { MarketDefinition } from '../market/market-definition.js';
import type { Offer, SampledMarket } from './sample.js';

/** Surplus and spending, by some grouping. */
class Split {
  readonly surplus: Float64Array;
  readonly spent: Float64Array;

  constructor(private readonly names: string[]) {
    [this.surplus, this.spent] = [new Float64Array(names.length), new Float64Array(names.length)];
  }

  add(group: number, surplus: number, spent: number): void {
    this.surplus[group] += surplus;
    this.spent[group] += spent;
  }

  perFare(): Record<string, number> {
    return Object.fromEntries(
      this.names.flatMap((name, k) => (this.spent[k] > 0 ? [[name, this.surplus[k] / this.spent[k]]] : [])),
    );
  }
}

/** Adds up what app riders gain. */
export class SurplusTotals {
  trips = 0;
  readonly zones: Split;
  private readonly services: Split;
  private readonly boroughs: Split;
  private readonly rush = new Split(['rush', 'other']);
  private minutes = 0;

  constructor(private readonly definition: MarketDefinition) {
    [this.zones, this.services, this.boroughs] = [definition.zoneIds, definition.services, definition.boroughs].map(
      (names) => new Split(names),
    );
  }

  add({ weight, zone, isRush, minutes }: SampledMarket, offer: Offer, gainATrip: number): void {
    const trips = weight * offer.trips;
    const surplus = trips * gainATrip;
    const spent = trips * offer.price;
    this.trips += trips;
    this.minutes += trips * minutes;
    this.zones.add(zone, surplus, spent);
    this.services.add(offer.service, surplus, spent);
    this.boroughs.add(this.definition.zones[zone].borough, surplus, spent);
    this.rush.add(isRush ? 0 : 1, surplus, spent);
  }

  figures(days: number): Surplus<number> {
    const [surplus, spent] = [this.rush.surplus, this.rush.spent].map(([rush, other]) => rush + other);
    return {
      perFare: surplus / spent,
      perTrip: surplus / this.trips,
      perMinute: surplus / this.minutes,
      aDay: surplus / days,
      perFareByService: this.services.perFare(),
      perFareByBorough: this.boroughs.perFare(),
      perFareByRush: this.rush.perFare(),
    };
  }
}
