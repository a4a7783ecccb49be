import { count, InputError, note, warning, type Notice } from '@modeshare/diagnostics';

export interface Fault {
  /** Faults of one kind in one column are reported together. */
  kind: string;
  /** What the file is counted in: `row`, `line` or `feature`. */
  unit: string;
  position: number;
  column?: string;
  problem: string;
  remedy: string;
}

/** A user's text, made short and printable for a message. */
export function quote(value: unknown): string {
  const text = String(value);
  return `"${text.slice(0, 60).replace(/\p{Cc}/gu, ' ')}${text.length > 60 ? '…' : ''}"`;
}

/** All that turns up while one file is read, gathered so that its faults can be given at once. */
export class Findings {
  readonly notices: Notice[] = [];
  readonly facts = new Map<string, string>();
  /** The role of each header that was used. */
  readonly roles = new Map<string, string>();
  private readonly groups = new Map<string, { first: Fault; times: number }>();

  constructor(readonly file: string) {}

  /** For a second pass over the rows, whose findings would repeat those of the first. */
  unheeded(): Findings {
    return new Findings(this.file);
  }

  note(kind: string, message: string): void {
    this.notices.push(note(kind, `${this.file}: ${message}`));
  }

  warn(kind: string, message: string): void {
    this.notices.push(warning(kind, `${this.file}: ${message}`));
  }

  fault(fault: Fault, times = 1): void {
    const key = `${fault.kind}\n${fault.column}`;
    const group = this.groups.get(key);
    if (group) group.times += times;
    else this.groups.set(key, { first: fault, times });
  }

  get hasFaults(): boolean {
    return this.groups.size > 0;
  }

  /** One paragraph for each kind of fault: its first case, how many more there are, and the remedy. */
  get faults(): string[] {
    return [...this.groups.values()].map(({ first: { unit, position, column, problem, remedy }, times }) => {
      const place = `${this.file}, ${unit} ${position}${column === undefined ? '' : `, column ${quote(column)}`}`;
      const more = times > 1 ? ` (${count(times - 1)} more ${unit}${times > 2 ? 's' : ''} like it)` : '';
      return `${place}: ${problem}${more}.\n${remedy}`;
    });
  }

  /** The error for a fault that stops the reading, after any that were found before it. */
  refusal(message: string, cause?: unknown): InputError {
    return new InputError([...this.faults, `${this.file}: ${message}`].join('\n\n'), { cause });
  }

  throwFaults(): void {
    if (this.hasFaults) throw new InputError(this.faults.join('\n\n'));
  }

  /** Runs a parser, whose own errors on damaged bytes mean nothing to a user. */
  async parsing<T>(format: string, parse: () => T | Promise<T>): Promise<T> {
    try {
      return await parse();
    } catch (error) {
      if (error instanceof InputError) throw error;
      const detail = quote(error instanceof Error ? error.message : error);
      throw this.refusal(
        `it cannot be read as ${format} (${detail}).\nIt may be damaged or cut short. Download or export it again.`,
        error,
      );
    }
  }
}
