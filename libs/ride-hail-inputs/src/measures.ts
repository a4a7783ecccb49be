import { quote, type Findings } from '@modeshare/files';
import { median } from '@modeshare/numerics';
import type { Measure } from '@modeshare/ride-hail';
import { headerKey, MINUTE_MS, type Batch, type TimeZone } from '@modeshare/tables';
import { FEES } from './roles.js';

export const KM_A_MILE = 1.609344;
const HOUR_MS = 60 * MINUTE_MS;
const YEAR_MS = 366 * 24 * HOUR_MS;
const HIGHEST_SURGE = 20;

/** From a role to the model's unit. */
const FACTORS: Record<string, number> = { km: 1, mi: KM_A_MILE, m: 0.001, min: 1, s: 1 / 60 };
const UNIT_NAMES: Record<string, string> = { km: 'km', mi: 'miles', m: 'metres', min: 'minutes', s: 'seconds' };
/** For a header with no unit: the usual one, and the smaller one that a median above `limit` points to. */
const UNITS = {
  distance: { all: ['km', 'mi', 'm'], small: 'm', limit: 300 },
  duration: { all: ['min', 's'], small: 's', limit: 120 },
  wait: { all: ['min', 's'], small: 's', limit: 45 },
};
/** The headers to which the Commission's dictionaries give a unit. Any other in its files was added by a user. */
const TLC_UNITS = new Map(Object.entries({ tripdistance: 'mi', triptime: 's' }));

export const MONEY = ['fare', 'total-fare', 'tip', 'tolls', ...FEES];

/** Works out a file's fares, distances, durations and waits from whichever columns it has. */
export class Measures {
  private readonly guessed = new Map<string, string>();

  constructor(
    private readonly file: { isTlc: boolean; zone?: TimeZone; headerOf(role: string): string },
    private readonly findings: Findings,
  ) {}

  of(batch: Batch): Partial<Record<Measure, Float64Array>> {
    return {
      fare: fareOf(batch),
      km: this.inUnits(batch, 'distance'),
      minutes: this.inUnits(batch, 'duration') ?? this.between(batch, 'pickup-time', 'dropoff-time'),
      wait: this.inUnits(batch, 'wait') ?? this.between(batch, 'request-time', 'pickup-time'),
      surge: batch.values('surge')?.map((surge) => (surge > 0 && surge <= HIGHEST_SURGE ? surge : NaN)),
    };
  }

  private inUnits(batch: Batch, name: keyof typeof UNITS): Float64Array | undefined {
    const stated = UNITS[name].all.find((unit) => batch.values(`${name}-${unit}`));
    const values = batch.values(stated ? `${name}-${stated}` : name);
    if (!values) return undefined;
    const factor = FACTORS[stated ?? this.guess(name, values)];
    return values.map((value) => value * factor);
  }

  private guess(name: keyof typeof UNITS, values: Float64Array): string {
    const { all, small, limit } = UNITS[name];
    const ofTlc = this.file.isTlc ? TLC_UNITS.get(headerKey(this.file.headerOf(name))) : undefined;
    const known = this.guessed.get(name) ?? ofTlc;
    if (known) return known;
    const unit = median(values.filter((value) => value > 0)) > limit ? small : all[0];
    const header = quote(this.file.headerOf(name));
    const choices = all.filter((other) => other !== unit).map((other) => `--column ${name}-${other}=${header}`);
    this.findings.warn(
      `unit-of-${name}`,
      `${header} has no known unit, and was read as ${UNIT_NAMES[unit]}. If it is not, give ${choices.join(' or ')}.`,
    );
    this.guessed.set(name, unit);
    return unit;
  }

  /** In the hour that the clocks repeat, the shortest reading that is not negative. */
  private between(batch: Batch, first: string, second: string): Float64Array | undefined {
    const [starts, ends, { zone }] = [batch.values(first), batch.values(second), this.file];
    if (!starts || !ends) return undefined;
    return starts.map((start, row) => {
      let ms = ends[row] - start;
      // Early for-hire records have 1989 for a drop-off that was not recorded.
      if (ms < -YEAR_MS) return NaN;
      if (!zone || Number.isNaN(ms)) return ms / MINUTE_MS;
      const [from, to] = [zone.at(start), zone.at(ends[row])];
      ms -= to.offsetMs - from.offsetMs;
      if (ms < 0 && to.occurs === 2) ms += HOUR_MS;
      else if (ms >= HOUR_MS && from.occurs === 2) ms -= HOUR_MS;
      return ms / MINUTE_MS;
    });
  }
}

/** What the rider paid, without tip or tolls: the total less those, or else the base fare and the fees that are recorded. */
function fareOf(batch: Batch): Float64Array | undefined {
  const total = batch.values('total-fare');
  const fare = (total ?? batch.values('fare'))?.slice();
  if (!fare) return undefined;
  for (const role of total ? ['tip', 'tolls'] : FEES) {
    const amounts = batch.values(role) ?? [];
    for (let row = 0; row < amounts.length; row++) fare[row] += (total ? -amounts[row] : amounts[row]) || 0;
  }
  return fare;
}
