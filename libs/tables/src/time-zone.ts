import { InputError } from '@modeshare/diagnostics';
import { quote, type ReadOptions } from '@modeshare/files';
import { DAY_MS } from './dates.js';

const QUARTER_HOUR_MS = 900_000;
/** Each takes a millisecond to make, and an input may have thousands of files. */
const formats = new Map<string, Intl.DateTimeFormat>();

/** Turns a place's wall clock into instants. */
export class TimeZone {
  private readonly format: Intl.DateTimeFormat;
  /** Asking Intl takes microseconds, and clocks change only on quarter hours. */
  private readonly known = new Map<number, { offsetMs: number; occurs: number }>();
  private readonly offsets = new Map<number, number>();

  constructor(name: string) {
    try {
      this.format =
        formats.get(name) ?? new Intl.DateTimeFormat('en-US', { timeZone: name, timeZoneName: 'longOffset' });
      formats.set(name, this.format);
    } catch (cause) {
      throw new InputError(`The time zone ${quote(name)} is not known. Give one such as --time-zone Europe/London.`, {
        cause,
      });
    }
  }

  /**
   * How far a wall clock's reading is ahead of UTC, and how often it occurs: twice when clocks go back and never when
   * they go forward. In both cases the offset is the one before the change.
   */
  at(wallMs: number): { offsetMs: number; occurs: number } {
    const quarter = Math.floor(wallMs / QUARTER_HOUR_MS);
    let found = this.known.get(quarter);
    if (!found) {
      const around = [...new Set([this.offsetMs(wallMs - DAY_MS), this.offsetMs(wallMs + DAY_MS)])];
      const fitting = around.length === 1 ? around : around.filter((ms) => this.offsetMs(wallMs - ms) === ms);
      found = { offsetMs: fitting[0] ?? around[0], occurs: fitting.length };
      this.known.set(quarter, found);
    }
    return found;
  }

  /** How far the clocks are ahead of UTC at an instant. */
  offsetAt(instantMs: number): number {
    const quarter = Math.floor(instantMs / QUARTER_HOUR_MS);
    const offset = this.offsets.get(quarter) ?? this.offsetMs(instantMs);
    this.offsets.set(quarter, offset);
    return offset;
  }

  /** The later of the two instants at which a wall clock gives a repeated reading. */
  secondTime(wallMs: number): number {
    return wallMs - this.offsetAt(wallMs + DAY_MS);
  }

  private offsetMs(instantMs: number): number {
    const offset = /GMT([-+−])(\d+):(\d+)/.exec(this.format.format(instantMs));
    return offset ? (offset[1] === '+' ? 1 : -1) * (+offset[2] * 60 + +offset[3]) * 60_000 : 0;
  }
}

/** The zone of `--time-zone`, if that was given. */
export function givenZone({ timeZone, used }: ReadOptions): TimeZone | undefined {
  used?.add('timeZone');
  return timeZone ? new TimeZone(timeZone) : undefined;
}
