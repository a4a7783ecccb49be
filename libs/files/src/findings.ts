import { InputError, note, plural, someOf, warning, type Notice } from '@modeshare/diagnostics';
import { OverLimit } from './limits.js';

/** Where a row is. */
export interface Place {
  /** Only in an input of several parts. */
  file?: string;
  /** What the file is counted in: `row`, `line` or `feature`. */
  unit: string;
  position: number;
}

export interface Fault extends Place {
  /** Faults of one kind in one column are reported together. */
  kind: string;
  column?: string;
  problem: string;
  remedy: string;
}

/** A user's text, made short and printable for a message. */
export function quote(value: unknown): string {
  const text = String(value);
  return `"${text.slice(0, 60).replace(/\p{Cc}/gu, ' ')}${text.length > 60 ? '…' : ''}"`;
}

/** The remedy for a role that no header fits. */
export const noColumnFor = (role: string): string =>
  `No column was found for ${role}. Name it with --column ${role}=HEADER.`;

/** "row 3", or "row 3 of may.csv". */
export function placeName({ file, unit, position }: Place): string {
  return `${unit} ${position}${file === undefined ? '' : ` of ${file}`}`;
}

/** What the findings of an input share with those of its parts. */
class Gathered {
  readonly notices: { file: string; notice: Notice }[] = [];
  readonly assumptions = new Set<string>();
  readonly facts = new Map<string, string>();
  readonly roles = new Map<string, string>();
  readonly faultPositions = new Set<number>();
  readonly groups = new Map<string, { first: Fault; times: number; files: Set<string> }>();
}

/** Thousands of parts may each bring the same notice. Past this many files, the rest are only named. */
const FILES_WITH_OWN_NOTICE = 5;
export const POSITIONS_KEPT = 200;

/** All that turns up while one input is read, gathered so that its faults can be given at once. */
export class Findings {
  constructor(
    readonly file: string,
    private readonly gathered = new Gathered(),
  ) {}

  /** For one part of the input. What turns up is kept with the rest, under that part's name. */
  about(file = this.file): Findings {
    return new Findings(file, this.gathered);
  }

  /** For a second pass over the rows, whose findings would repeat those of the first. */
  unheeded(): Findings {
    return new Findings(this.file);
  }

  get facts(): Map<string, string> {
    return this.gathered.facts;
  }

  /** The role of each header that was used. */
  get roles(): Map<string, string> {
    return this.gathered.roles;
  }

  /** Of the first rows that are at fault. */
  get faultPositions(): ReadonlySet<number> {
    return this.gathered.faultPositions;
  }

  note(kind: string, message: string): void {
    this.gathered.notices.push({ file: this.file, notice: note(kind, `${this.file}: ${message}`) });
  }

  warn(kind: string, message: string): void {
    this.gathered.notices.push({ file: this.file, notice: warning(kind, `${this.file}: ${message}`) });
  }

  /** A note that a refusal repeats, since a wrong assumption may be its cause. */
  assume(kind: string, message: string): void {
    this.note(kind, message);
    if (this.gathered.assumptions.size < FILES_WITH_OWN_NOTICE)
      this.gathered.assumptions.add(`${this.file}: ${message}`);
  }

  /** A notice in the file's own words. */
  passOn(notice: Notice): void {
    this.gathered.notices.push({ file: this.file, notice });
  }

  get notices(): Notice[] {
    const kinds = new Map<string, { level: Notice['level']; shown: Set<string>; others: Set<string> }>();
    const notices: Notice[] = [];
    for (const { file, notice } of this.gathered.notices) {
      const files = kinds.get(notice.kind) ?? { level: notice.level, shown: new Set(), others: new Set() };
      kinds.set(notice.kind, files);
      if (files.shown.size < FILES_WITH_OWN_NOTICE) files.shown.add(file);
      if (files.shown.has(file)) notices.push(notice);
      else files.others.add(file);
    }
    for (const [kind, { level, others }] of kinds) {
      if (others.size === 0) continue;
      const message = `There is a ${level} like that for ${plural(others.size, 'more file')}: ${someOf([...others])}.`;
      notices.splice(notices.findLastIndex((notice) => notice.kind === kind) + 1, 0, { level, kind, message });
    }
    return notices;
  }

  /** One that stands for several rows may give the positions of the `later` ones. */
  fault(fault: Fault, times = 1, later: number[] = []): void {
    const key = `${fault.kind}\n${fault.column}`;
    const group = this.gathered.groups.get(key) ?? { first: fault, times: 0, files: new Set() };
    this.gathered.groups.set(key, group);
    for (const position of [fault.position, ...later])
      if (this.faultPositions.size < POSITIONS_KEPT) this.gathered.faultPositions.add(position);
    group.times += times;
    group.files.add(fault.file ?? this.file);
  }

  get hasFaults(): boolean {
    return this.gathered.groups.size > 0;
  }

  /** One paragraph for each kind of fault: its first case, how many more there are, and the remedy. */
  get faults(): string[] {
    return [...this.gathered.groups.values()].map(({ first, times, files }) => {
      const { unit, position, column, problem, remedy } = first;
      const [file, ...others] = files;
      const place = `${file}, ${unit} ${position}${column === undefined ? '' : `, column ${quote(column)}`}`;
      const elsewhere = others.length > 0 ? `, also in ${someOf(others)}` : '';
      const more = times > 1 ? ` (${plural(times - 1, `more ${unit}`)} like it${elsewhere})` : '';
      return `${place}: ${problem}${more}.\n${remedy}`;
    });
  }

  /** The error for a fault that stops the reading, after any that were found before it. */
  refusal(message: string, cause?: unknown): InputError {
    return new InputError([...this.faults, `${this.file}: ${message}`, ...this.gathered.assumptions].join('\n\n'), {
      cause,
    });
  }

  /** The refusal of a table whose columns will not do. */
  wrongColumns(headers: string[], remedy: string): InputError {
    if (headers.length > 1 && headers.every((header) => /^-?[\d.]+$/.test(header))) {
      return this.refusal(
        `it seems to have no header, since its first row is ${someOf(headers.map(quote))}.\nAdd a row that names its columns.`,
      );
    }
    return this.refusal(`its columns are ${someOf(headers.map(quote), 20) || 'unnamed'}.\n${remedy}`);
  }

  overLimit(message: string): InputError {
    return new OverLimit(this.refusal(message).message);
  }

  throwFaults(): void {
    if (this.hasFaults) throw new InputError([...this.faults, ...this.gathered.assumptions].join('\n\n'));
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
