import { warning, type Notice } from '@modeshare/diagnostics';
import { flagOf, READ_SETTINGS, type Given, type StudyDeclaration } from '@modeshare/studies';

const entriesOf = (value: unknown): string[] => (Array.isArray(value) ? value : Object.keys(Object(value)));

/** Which of its options a run has used. One counts as unused until the study reads it, so none can be dropped unsaid. */
export class OptionUse {
  readonly read = new Set<string>();
  /** From an option, or an entry of one such as `assume.NAME`, to why it had no effect; or to '' where a job says that it had. */
  private readonly reasons = new Map<string, string>();

  gather(reasons: Record<string, string>): void {
    for (const [option, reason] of Object.entries(reasons))
      if (reason <= (this.reasons.get(option) ?? reason)) this.reasons.set(option, reason);
  }

  /** The options for reading files go to the jobs unread. Each counts as unused until a job says that it used it. */
  leaveToReaders(given: Given): void {
    for (const [key, { needs }] of Object.entries(READ_SETTINGS)) {
      const value = given[key];
      const options = typeof value === 'object' ? entriesOf(value).map((entry) => `${key}.${entry}`) : [key];
      this.read.add(key);
      for (const option of options) this.gather({ [option]: `it needs ${needs}` });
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
      const whole = warn(flagOf(key), this.read.has(key) ? this.reasons.get(key) : unread);
      return whole.length > 0
        ? whole
        : entriesOf(value).flatMap((entry) => warn(`${flagOf(key)} ${entry}`, this.reasons.get(`${key}.${entry}`)));
    });
  }
}
