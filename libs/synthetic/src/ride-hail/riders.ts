import { normal, type Random } from '@modeshare/numerics';
import { poisson } from '../draws.js';
import {
  busyness,
  driveMinutes,
  SERVICES,
  TASTES,
  taxiWait,
  transitMinutes,
  type City,
  type RideWorld,
} from './city.js';
import { Supply, type Conditions } from './supply.js';

/** How much a district draws in a quarter hour, against its usual: the standard deviation of the logarithm. */
const EVENT_SD = 0.45;
const TAXI_LIKING_SD = 0.15;
/** Of a shock to travel, from one quarter hour to the next. */
const PERSISTENCE = 0.9;

export interface Ride {
  /** Since the first day began. */
  minute: number;
  service: number;
  origin: number;
  destination: number;
  km: number;
  minutes: number;
  fare: number;
  wait: number;
}

export function baseFare(service: number, km: number): number {
  const [base, perKm, perMinute] = SERVICES[service].fare;
  return base + perKm * km + perMinute * driveMinutes(km);
}

/** Each traveller weighs every service against transit, with tastes of their own, and takes the best. */
export class Riders {
  /** In money, over all of them: what they would lose if the apps left, and if the charge were levied; and what it would raise. */
  readonly truth = { surplus: 0, spent: 0, appTrips: 0, taxiTrips: 0, lossFromFee: 0, feesPaid: 0, tripsGivenUp: 0 };
  /** The city's, and then each zone's, in standard deviations. */
  private shocks: number[];
  private readonly supply: Supply;

  constructor(
    private readonly city: City,
    private readonly random: Random,
    private readonly world: RideWorld,
  ) {
    this.shocks = new Array<number>(city.zones.length + 1).fill(0);
    this.supply = new Supply(city, random);
  }

  /** A quarter hour, counted from the first day, which is a Monday. `take` gets one object, filled anew. */
  travel(period: number, isRaining: boolean, take: (ride: Ride) => void): Conditions[][] {
    const { city, random, supply, truth } = this;
    const hour = Math.floor((period % 96) / 4);
    const isRush = Math.floor(period / 96) % 7 < 5 && ((hour >= 7 && hour < 10) || (hour >= 16 && hour < 20));
    const [alpha, beta, busy] = [TASTES.price, isRush ? TASTES.waitInRush : TASTES.wait, busyness(hour)];
    const { nesting = 1, demandShocks = 0, areTaxisApart } = this.world;
    if (demandShocks > 0)
      this.shocks = this.shocks.map((last) => PERSISTENCE * last + Math.sqrt(1 - PERSISTENCE ** 2) * normal(random));
    const crowds = city.zones.map(
      (_, zone) => demandShocks * (this.shocks[0] + this.shocks[zone + 1]) - demandShocks ** 2,
    );
    const conditions = supply.conditionsIn(period, crowds);
    const events = city.districts.map(() => Math.exp(EVENT_SD * normal(random) - EVENT_SD ** 2 / 2));
    const [fares, waits, utilities, felt] = [0, 1, 2, 3].map(() => new Float64Array(SERVICES.length));
    const ride: Ride = { minute: 0, service: 0, origin: 0, destination: 0, km: 0, minutes: 0, fare: 0, wait: 0 };
    const gumbel = (): number => -Math.log(-Math.log(random() || 1e-12));

    city.zones.forEach((zone, origin) => {
      zone.routes.forEach(({ travellers, km }, district) => {
        const count = travellersOf(random, travellers * busy * events[district] * Math.exp(crowds[origin]));
        if (count === 0) return;
        const minutes = driveMinutes(km);
        const taxiLiking = city.taxiLiking + TAXI_LIKING_SD * normal(random) - (isRaining ? 0.3 : 0);
        SERVICES.forEach(({ company, wait, luxury, large }, s) => {
          const own = company < 0 ? undefined : conditions[origin][company];
          fares[s] = (own?.surge ?? 1) * baseFare(s, km);
          waits[s] = own ? wait * own.slowness : taxiWait(zone);
          const comfort = (TASTES.comfort + luxury * TASTES.luxury + large * TASTES.capacity) * minutes;
          utilities[s] =
            -alpha * fares[s] +
            beta * (transitMinutes(km, zone) - waits[s] - minutes) +
            comfort +
            (own?.liking ?? taxiLiking);
        });
        for (let k = 0; k < count; k++) {
          const forTransit = gumbel();
          const forNest = logOfStable(random, nesting);
          const transit = forTransit / nesting - forNest;
          const taxi = (felt[0] = utilities[0] + (areTaxisApart ? gumbel() / nesting - forNest : gumbel()));
          let [app, service] = [-Infinity, 0];
          for (let s = 1; s < SERVICES.length; s++) {
            const utility = (felt[s] = utilities[s] + gumbel());
            if (utility > app) [app, service] = [utility, s];
          }
          const gain = (app - Math.max(transit, taxi)) / alpha;
          if (gain <= 0 && transit > taxi) continue;
          const members = city.districts[district];
          ride.minute = 15 * (period + 0.998 * random());
          ride.service = gain > 0 ? service : 0;
          ride.origin = origin;
          ride.destination = members[Math.floor(random() * members.length)];
          ride.km = km;
          // Traffic makes the time vary, and not the fare that was offered.
          ride.minutes = minutes * (0.9 + 0.2 * random());
          ride.fare = fares[ride.service];
          ride.wait = waits[ride.service];
          take(ride);
          this.levy(ride, felt, transit);
          if (gain <= 0) {
            truth.taxiTrips++;
            continue;
          }
          truth.appTrips++;
          truth.surplus += gain;
          truth.spent += ride.fare;
          supply.setDown(
            Math.floor((ride.minute + ride.wait + ride.minutes) / 15),
            ride.destination,
            SERVICES[service].company,
          );
        }
      });
    });
    return conditions;
  }

  /** One who rides today chooses again, with the same likings, under the charge for where they are going. */
  private levy({ origin, destination, minute }: Ride, felt: Float64Array, transit: number): void {
    const hour = Math.floor(minute / 60) % 168;
    let [before, after, paid] = [transit, transit, 0];
    for (let service = 0; service < felt.length; service++) {
      const fee = this.world.charge?.({ origin, destination, service, hour }) ?? Number(service > 0);
      before = Math.max(before, felt[service]);
      if (felt[service] - TASTES.price * fee > after) [after, paid] = [felt[service] - TASTES.price * fee, fee];
    }
    this.truth.lossFromFee += (before - after) / TASTES.price;
    this.truth.feesPaid += paid;
    if (after === transit) this.truth.tripsGivenUp++;
  }
}

/** A liking for all cars alike, which with Gumbel likings for each makes a nested logit: Kanter's draw of a positive stable variable. */
function logOfStable(random: Random, index: number): number {
  if (index === 1) return 0;
  const [angle, wait] = [Math.PI * (random() || 1e-12), -Math.log(random() || 1e-12)];
  const ofRest = ((1 - index) / index) * Math.log(Math.sin((1 - index) * angle) / wait);
  return Math.log(Math.sin(index * angle)) - Math.log(Math.sin(angle)) / index + ofRest;
}

function travellersOf(random: Random, mean: number): number {
  return mean < 30 ? poisson(random, mean) : Math.max(0, Math.round(mean + Math.sqrt(mean) * normal(random)));
}
