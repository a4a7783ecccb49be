import type { RideEvidence } from '@modeshare/figures';
import { median } from '@modeshare/numerics';
import { WEEK_MINUTES, type RideRecords } from '../records.js';
import type { PickUps } from './pick-ups.js';
import { Predictability } from './predictability.js';
import { WithinEstimator } from './within-estimator.js';

const STEPS = 5;
const HORIZONS = [5, 10, 15];
const HOURS = 168;

/** One service's quotes, and what follows them: Tables 2 to 4 of Lam and Liu (2017). Effects are zone × hour × weekday. */
export class SurgeHistory {
  private readonly predictability: Predictability;
  private readonly waits: WithinEstimator[];
  private readonly pickUps = new Map<string, WithinEstimator[]>();
  /** The usual minutes from one quote to the next in a place. */
  private step = NaN;

  /** `places` are the ids of the zones, then of any other places that are quoted. "" is a file's only one. */
  constructor(
    readonly service: string,
    private readonly places: string[],
  ) {
    this.predictability = new Predictability(places.length);
    this.waits = Array.from({ length: STEPS }, () => new WithinEstimator(places.length * HOURS));
  }

  addWeek(quotes: RideRecords[], trips: PickUps | undefined): void {
    const { surges, waits } = this.byMinute(quotes);
    const quoted: number[] = [];
    for (let at = 0; at < surges.length; at++) if (!Number.isNaN(surges[at])) quoted.push(at);
    if (Number.isNaN(this.step))
      this.step = Math.round(median(quoted.slice(1, 100_000).map((at, k) => at - quoted[k])));
    const { step } = this;
    const following = (trips?.companies ?? []).map((company) => {
      const slopes = this.pickUps.get(company) ?? HORIZONS.map(() => new WithinEstimator(this.places.length * HOURS));
      this.pickUps.set(company, slopes);
      return slopes;
    });
    for (const at of quoted) {
      const [place, minute, surge] = [Math.floor(at / WEEK_MINUTES), at % WEEK_MINUTES, surges[at]];
      const group = place * HOURS + Math.floor(minute / 60);
      this.predictability.add(place, minute, surge);
      for (let k = 1; k <= STEPS && minute + k * step < WEEK_MINUTES; k++)
        this.waits[k - 1].add(group, surge, 60 * (waits[at + k * step] - waits[at + (k - 1) * step]));
      for (let company = 0; trips && company < following.length; company++)
        for (let h = 0; h < HORIZONS.length; h++)
          following[company][h].add(group, surge, trips.after(company, place, minute, HORIZONS[h]));
    }
  }

  figures(): Pick<RideEvidence, 'predictability' | 'waitAfterSurge' | 'tripsAfterSurge'> {
    const { service } = this;
    const isKnown = (slopes: { estimate: number }[]): boolean => slopes.some(({ estimate }) => !Number.isNaN(estimate));
    const levels = this.predictability.levels();
    const steps = this.waits.map((slope) => slope.fit());
    const after = [...this.pickUps].map(([company, slopes]) => ({
      service,
      company,
      horizons: slopes.map((slope) => slope.fit()),
    }));
    return {
      predictability: Number.isNaN(levels[0].multiplier) ? [] : [{ service, levels }],
      waitAfterSurge: isKnown(steps) ? [{ service, stepMinutes: this.step, steps }] : [],
      tripsAfterSurge: after.filter(({ horizons }) => isKnown(horizons)),
    };
  }

  /** By place and the nearest minute. Of several quotes in a minute the last is kept. */
  private byMinute(quotes: RideRecords[]): { surges: Float32Array; waits: Float32Array } {
    const [surges, waits] = [0, 1].map(() => new Float32Array(this.places.length * WEEK_MINUTES).fill(NaN));
    for (const { services, zones, service, origin, minute, surge, wait } of quotes) {
      const own = services.findIndex(({ name }) => name === this.service);
      const placeOf = ['', ...zones].map((id, k) => (k === 0 && zones.length > 0 ? -1 : this.places.indexOf(id)));
      for (let row = 0; own >= 0 && row < minute.length; row++) {
        if (service[row] !== own) continue;
        const [place, nearest] = [placeOf[origin[row] + 1], Math.round(minute[row])];
        if (place < 0 || nearest < 0 || nearest >= WEEK_MINUTES) continue;
        if (surge && surge[row] > 0) surges[place * WEEK_MINUTES + nearest] = surge[row];
        if (wait && wait[row] >= 0) waits[place * WEEK_MINUTES + nearest] = wait[row];
      }
    }
    return { surges, waits };
  }
}
