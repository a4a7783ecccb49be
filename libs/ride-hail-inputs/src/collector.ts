import { someOf } from '@modeshare/diagnostics';
import { LIMITS, quote, type Findings } from '@modeshare/files';
import { ZoneFinder } from '@modeshare/network';
import { COPIED, LEAD_MINUTES, MEASURES, type Measure, type RideService, type RideZone } from '@modeshare/ride-hail';
import { asWhole, isMissing, Labels, MINUTE_MS, type Batch } from '@modeshare/tables';
import { KM_A_MILE, MONEY, type Measures } from './measures.js';
import { FEES } from './roles.js';
import { serviceOf, type Renaming } from './services.js';

/** Table 6 of Lam and Liu (2017). */
const LONGEST = { km: 200 * KM_A_MILE, minutes: 180 };
/** A longer wait is a booking made ahead. */
const LONGEST_WAIT = LEAD_MINUTES - LONGEST.minutes;
/** The Commission's `payment_type` for a trip that was voided. */
const VOIDED = '6';

/** Why rows are left out, in the order that they are tested. */
export const REASONS = [
  'no time',
  'a voided payment',
  'a negative charge',
  'a negative distance',
  'a negative duration',
  'over 200 miles',
  'over 180 minutes',
  'a fare over 50 times the median',
  'a stray date',
  COPIED,
] as const;
export const KEPT = -1;

/** A batch in the model's terms. */
export interface Chunk extends Partial<Record<Measure, Float32Array>> {
  /** Since 1970. */
  minute: Float64Array;
  service: Int16Array;
  origin: Int16Array;
  destination: Int16Array;
  /** A position in `REASONS`, or `KEPT`. */
  reason: Int8Array;
}

export interface FileFacts {
  timeRole: string;
  isTlc: boolean;
  zones: RideZone[];
  /** For rows that name none. */
  service: string;
  origin?: string;
  /** The user gave the whole file one service. */
  isOneService: boolean;
  renamed: Renaming;
}

/** Gathers a file's batches in compact form. */
export class Collector {
  readonly chunks: Chunk[] = [];
  readonly services: RideService[] = [];
  readonly zones = new Labels();
  oddWaits = 0;
  /** By role: the rows in which a fee is not recorded. */
  readonly emptyFees = new Map<string, number>();
  private readonly serviceCodes = new Map<string, number>();
  private finder?: ZoneFinder;
  private areIdsOthers?: boolean;

  constructor(
    private readonly file: FileFacts,
    private readonly measures: Measures,
    private readonly findings: Findings,
  ) {}

  add(batch: Batch): void {
    const measures = this.measures.of(batch);
    const { km, minutes, wait } = measures;
    const minute = (batch.values(this.file.timeRole) ?? new Float64Array()).map((ms) => ms / MINUTE_MS);
    for (let row = 0; wait && row < batch.rows; row++) {
      if (wait[row] < 0 || wait[row] > LONGEST_WAIT) [wait[row], this.oddWaits] = [NaN, this.oddWaits + 1];
      // A rider chooses on asking, and meets that moment's fare and wait.
      else if (wait[row] > 0 && this.file.timeRole === 'pickup-time') minute[row] -= wait[row];
    }

    for (const role of batch.values('total-fare') ? [] : FEES) {
      const empty = batch.values(role)?.filter(Number.isNaN).length ?? 0;
      this.emptyFees.set(role, (this.emptyFees.get(role) ?? 0) + empty);
    }

    const reason = new Int8Array(batch.rows).fill(KEPT);
    const leaveOut = (
      why: (typeof REASONS)[number],
      values: Float64Array | undefined,
      least: number,
      most: number,
    ): void => {
      const code = REASONS.indexOf(why);
      for (let row = 0; values && row < values.length; row++)
        if ((values[row] < least || values[row] > most) && reason[row] === KEPT) reason[row] = code;
    };
    leaveOut(
      'no time',
      minute.map((value) => Number(Number.isNaN(value))),
      0,
      0,
    );
    const isVoided = batch.labels('payment').map((label) => Number(asWhole(label) === VOIDED));
    leaveOut(
      'a voided payment',
      batch.values('payment')?.map((code) => isVoided[code]),
      0,
      0,
    );
    for (const role of MONEY) leaveOut('a negative charge', batch.values(role), 0, Infinity);
    leaveOut('a negative distance', km, 0, Infinity);
    leaveOut('a negative duration', minutes, 0, Infinity);
    leaveOut('over 200 miles', km, 0, LONGEST.km);
    leaveOut('over 180 minutes', minutes, 0, LONGEST.minutes);

    const chunk: Chunk = {
      minute,
      reason,
      service: this.servicesOf(batch),
      origin: this.zonesOf(batch, 'origin', 'pickup', this.file.origin),
      destination: this.zonesOf(batch, 'destination', 'dropoff'),
    };
    for (const name of MEASURES) if (measures[name]) chunk[name] = new Float32Array(measures[name]);
    this.chunks.push(chunk);
  }

  private servicesOf(batch: Batch): Int16Array {
    const clues = (this.file.isOneService ? [] : ['service', 'company', 'base', 'shared']).flatMap((role) => {
      const codes = batch.values(role);
      return codes ? [{ role, codes, labels: batch.labels(role) }] : [];
    });
    const known = new Map<number, number>();
    return new Int16Array(batch.rows).map((_, row) => {
      let key = 0;
      for (const { codes, labels } of clues) key = key * labels.length + codes[row];
      let code = known.get(key);
      if (code !== undefined) return code;
      const text = (name: string): string => {
        const clue = clues.find(({ role }) => role === name);
        const label = clue?.labels[clue.codes[row]] ?? '';
        return isMissing(label) ? '' : label;
      };
      const said = {
        service: text('service'),
        company: text('company'),
        base: text('base'),
        isShared: /^(y|yes|true|1)$/i.test(asWhole(text('shared'))),
      };
      known.set(key, (code = this.codeOf(serviceOf(said, this.file.service, this.file.renamed))));
      return code;
    });
  }

  private codeOf(service: RideService): number {
    const key = service.name.normalize('NFKC').toLowerCase();
    const code = this.serviceCodes.get(key) ?? this.services.push(service) - 1;
    this.serviceCodes.set(key, code);
    if (code < LIMITS.services) return code;
    const names = someOf(this.services.map(({ name }) => quote(name)));
    throw this.findings.refusal(
      `it has over ${LIMITS.services} services: ${names}.\nName the right column with --column service=HEADER, or give the file one with --service FILE=NAME.`,
    );
  }

  private zonesOf(batch: Batch, role: string, end: string, otherwise = ''): Int16Array {
    const [ids, lons, lats] = [role, `${end}-lon`, `${end}-lat`].map((name) => batch.values(name));
    const { zones } = this.file;
    const isPlaced = lons && lats && zones.some(({ centre }) => centre);
    const zoneAt = (row: number): number =>
      (this.finder ??= new ZoneFinder(zones)).zoneAt(lons?.[row] ?? NaN, lats?.[row] ?? NaN);
    if (ids && isPlaced) this.areIdsOthers ??= this.disagree(batch, ids, batch.labels(role), zoneAt);
    const byPlace = isPlaced && (!ids || this.areIdsOthers);
    const labels = byPlace ? zones.map(({ id }) => id) : batch.labels(role);
    const codes = new Int16Array(labels.length).fill(-2);
    const codeAt = (label: number): number => {
      if (codes[label] === -2) codes[label] = this.zoneCode(labels[label]);
      return label < 0 ? -1 : codes[label];
    };
    const found = new Int16Array(batch.rows);
    if (byPlace) return found.map((_, row) => codeAt(zoneAt(row)));
    return ids ? found.map((_, row) => codeAt(ids[row])) : found.fill(this.zoneCode(otherwise));
  }

  /** A file's own ids, such as Chicago's community areas, may be numbers that the user's zones have too. */
  private disagree({ rows }: Batch, ids: Float64Array, labels: string[], zoneAt: (row: number) => number): boolean {
    const placed = Array.from({ length: Math.min(rows, 1000) }, (_, row) => ({
      id: asWhole(labels[ids[row]]),
      zone: this.file.zones[zoneAt(row)],
    })).filter(({ zone }) => zone);
    const isOther = placed.filter(({ id, zone }) => id !== zone.id).length > placed.length / 2;
    if (isOther)
      this.findings.warn(
        'ids-not-zones',
        'its zone ids are not those of the zones at its coordinates, so the coordinates were used.',
      );
    return isOther;
  }

  private zoneCode(label: string): number {
    const id = asWhole(label);
    // The Commission's codes for an unknown place, and for one outside the city.
    if (isMissing(id) || (this.file.isTlc && (id === '264' || id === '265'))) return -1;
    const code = this.zones.codeOf(id);
    if (code < LIMITS.rideZones) return code;
    throw this.findings.refusal(
      `it names over ${LIMITS.rideZones} zones.\nUse larger zones, or name the right column with --column origin=HEADER.`,
    );
  }
}
