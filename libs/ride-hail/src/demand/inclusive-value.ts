import { sum } from '@modeshare/numerics';
import { MarketCursor, type Markets } from '../panel/markets.js';
import { PERIODS, type Panel } from '../panel/panel.js';
import { WeightedMeans } from '../panel/weighted-means.js';

/** Each zone's usual trips are taken from this many of the fullest weeks. */
const USUAL_WEEKS = 2;

/** What all the services together offer in a zone and quarter hour, in utility over what they usually do there. */
export interface Offered {
  /** ln Σ share × e^Δδ, at the zone's usual shares and fares. */
  inclusiveValue: number;
  /** The part of it that fares make, to first order. */
  ofFares: number;
  /** The two instruments, as means over the services by those shares. */
  arrivalSurge: number;
  dropOffs: number;
}

/** The inclusive value of the services' nest, by zone. Each service's unmeasured liking is left out of it. */
export class InclusiveValues {
  /** By zone: in the weeks that the usual values are from. */
  readonly trips: number[];
  private readonly services: number[];
  /** By zone and service. */
  private readonly tripsBy: Float64Array;
  private readonly usual: Record<'fare' | 'surge' | 'wait', WeightedMeans>;
  /** By service: whose drop-offs are its instrument. */
  private readonly fleets: number[];

  constructor(
    private readonly markets: Markets,
    private readonly tastes: { price: number; wait: number },
  ) {
    const { definition, competitors } = markets;
    const { zones, services, companies, companyOf } = definition;
    this.services = [competitors.reference, ...competitors.others];
    const size = zones.length * services.length;
    const tripsBy = (this.tripsBy = new Float64Array(size));
    const usual = (this.usual = {
      fare: new WeightedMeans(size),
      surge: new WeightedMeans(size),
      wait: new WeightedMeans(size),
    });
    const panels = markets.panels.toSorted((a, b) => b.cells.trips.length - a.cells.trips.length).slice(0, USUAL_WEEKS);
    const cursor = new MarketCursor({ ...markets, panels });
    cursor.forEach(() => {
      for (const s of cursor.offered) {
        const at = cursor.zone * services.length + s;
        tripsBy[at] += cursor.trips[s];
        usual.fare.add(at, cursor.baseFare(s), cursor.trips[s]);
        usual.surge.add(at, cursor.surge(s), cursor.trips[s]);
        usual.wait.add(at, cursor.wait(s), cursor.trips[s]);
      }
    });
    this.trips = zones.map((_, zone) => sum(tripsBy.subarray(zone * services.length, (zone + 1) * services.length)));
    const kinds = companies.length + 1;
    this.fleets = companyOf.map((company) =>
      panels.some(({ dropOffs }) => dropOffs.some((count, at) => count > 0 && at % kinds === company))
        ? company
        : kinds - 1,
    );
  }

  /** What is not known of a service is taken to be as usual. */
  at({ surge, wait, arrivalSurge, dropOffs }: Panel, zone: number, period: number): Offered {
    const { usual, tastes } = this;
    const { services, companies } = this.markets.definition;
    const spot = zone * PERIODS + period;
    const offered = { inclusiveValue: 0, ofFares: 0, arrivalSurge: 0, dropOffs: 0 };
    for (const s of this.services) {
      const [own, here] = [zone * services.length + s, spot * services.length + s];
      const [share, fare] = [this.tripsBy[own] / this.trips[zone], usual.fare.at(own)];
      const ofFare = -tastes.price * fare * (surge[here] - usual.surge.at(own)) || 0;
      const ofWait = -tastes.wait * (wait[here] - usual.wait.at(own));
      offered.inclusiveValue += share * Math.exp(ofFare + (ofWait || 0));
      offered.ofFares += share * ofFare;
      offered.arrivalSurge += share * fare * (arrivalSurge[here] - usual.surge.at(own)) || 0;
      if (!Number.isNaN(ofWait))
        offered.dropOffs += share * Math.log1p(dropOffs[spot * (companies.length + 1) + this.fleets[s]]);
    }
    offered.inclusiveValue = Math.log(offered.inclusiveValue);
    return offered;
  }
}
