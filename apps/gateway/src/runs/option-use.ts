import { warning, type Notice } from '@modeshare/diagnostics';
import { flagOf, READ_SETTINGS, type Given, type StudyDeclaration } from '@modeshare/studies';

const entriesOf = (value: unknown): string[] => (Array.isArray(value) ? value : Object.keys(Object(value)));

/**
 * Which of its options a run has used. One counts as unused until the study reads it, so none can be dropped unsaid.
 * An option is named by its key, and an entry of one as `assume.NAME`.
 */
export class OptionUse {
  readonly read = new Set<string>();
  private readonly used = new Set<string>();
  /** For each step, the options that none of its jobs could use, and why. */
  private readonly reasonsByStep = new Map<string, Record<string, string>>();
  private readonly ownReasons = new Map<string, string>();

  /** From each option to why it had no effect on a job; or to '' where the job says that it had. */
  gather(step: string, reasons: Record<string, string>): void {
    for (const [option, reason] of Object.entries(reasons)) if (!reason) this.used.add(option);
    const shared = Object.entries(this.reasonsByStep.get(step) ?? reasons)
      .filter(([option]) => reasons[option])
      .map(([option, reason]) => [option, [reason, reasons[option]].sort()[0]]);
    this.reasonsByStep.set(step, Object.fromEntries(shared));
  }

  /** The study's own word on why an option had no effect, which stands unless a job used it; or '' where it had. */
  explain(option: string, reason: string): void {
    if (reason) this.ownReasons.set(option, reason);
    else this.used.add(option);
  }

  /** The options for reading files go to the jobs unread. Each counts as unused until a job says that it used it. */
  leaveToReaders(given: Given): void {
    for (const [key, { needs }] of Object.entries(READ_SETTINGS)) {
      const value = given[key];
      const options = typeof value === 'object' ? entriesOf(value).map((entry) => `${key}.${entry}`) : [key];
      this.read.add(key);
      for (const option of options) this.explain(option, `it needs ${needs}`);
    }
  }

  /** One for each option that was given and had no effect. */
  warnings({ inputs, settings }: StudyDeclaration, given: Given): Notice[] {
    const warn = (what: string, reason?: string): Notice[] =>
      reason ? [warning('no-effect', `${what} had no effect, since ${reason}.`)] : [];
    return Object.entries(given).flatMap(([key, value]) => {
      if (settings[key]?.alwaysApplies) return [];
      const { needs } = inputs[key] ?? settings[key] ?? {};
      const unread = needs ? `it needs ${needs}` : 'this study had no use for it';
      const whole = warn(flagOf(key), this.read.has(key) ? this.reasonFor(key) : unread);
      return whole.length > 0
        ? whole
        : entriesOf(value).flatMap((entry) => warn(`${flagOf(key)} ${entry}`, this.reasonFor(`${key}.${entry}`)));
    });
  }

  private reasonFor(option: string): string | undefined {
    if (this.used.has(option)) return undefined;
    const ofSteps = [...this.reasonsByStep.values()].flatMap((reasons) => reasons[option] ?? []);
    return this.ownReasons.get(option) ?? ofSteps.sort().at(0);
  }
}
