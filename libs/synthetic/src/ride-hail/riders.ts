import { normal, type Random } from '@modeshare/numerics';
import { poisson } from '../draws.js';
import { busyness, driveMinutes, SERVICES, TASTES, taxiWait, transitMinutes, type City } from './city.js';
import { Supply, type Conditions } from './supply.js';

/** How much a district draws in a quarter hour, against its usual: the standard deviation of the logarithm. */
const EVENT_SD = 0.45;
const TAXI_LIKING_SD = 0.15;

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
  /** In money, over all of them: what they would lose if the apps left, and if each app trip cost 1 more. */
  readonly truth = { surplus: 0, spent: 0, appTrips: 0, taxiTrips: 0, lossFromFee: 0 };
  private readonly supply: Supply;

  constructor(
    private readonly city: City,
    private readonly random: Random,
  ) {
    this.supply = new Supply(city, random);
  }

  /** A quarter hour, counted from the first day, which is a Monday. `take` gets one object, filled anew. */
  travel(period: number, isRaining: boolean, take: (ride: Ride) => void): Conditions[][] {
    const { city, random, supply, truth } = this;
    const hour = Math.floor((period % 96) / 4);
    const isRush = Math.floor(period / 96) % 7 < 5 && ((hour >= 7 && hour < 10) || (hour >= 16 && hour < 20));
    const [alpha, beta, busy] = [TASTES.price, isRush ? TASTES.waitInRush : TASTES.wait, busyness(hour)];
    const conditions = supply.conditionsIn(period);
    const events = city.districts.map(() => Math.exp(EVENT_SD * normal(random) - EVENT_SD ** 2 / 2));
    const [fares, waits, utilities] = [0, 1, 2].map(() => new Float64Array(SERVICES.length));
    const ride: Ride = { minute: 0, service: 0, origin: 0, destination: 0, km: 0, minutes: 0, fare: 0, wait: 0 };
    const gumbel = (): number => -Math.log(-Math.log(random() || 1e-12));

    city.zones.forEach((zone, origin) => {
      zone.routes.forEach(({ travellers, km }, district) => {
        const count = travellersOf(random, travellers * busy * events[district]);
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
          const [transit, taxi] = [gumbel(), utilities[0] + gumbel()];
          let [app, service] = [-Infinity, 0];
          for (let s = 1; s < SERVICES.length; s++) {
            const utility = utilities[s] + gumbel();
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
          if (gain <= 0) {
            truth.taxiTrips++;
            continue;
          }
          truth.appTrips++;
          truth.surplus += gain;
          truth.spent += ride.fare;
          truth.lossFromFee += Math.min(1, gain);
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
}

function travellersOf(random: Random, mean: number): number {
  return mean < 30 ? poisson(random, mean) : Math.max(0, Math.round(mean + Math.sqrt(mean) * normal(random)));
}
