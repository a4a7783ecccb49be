import type { Job, Notice } from '@modeshare/contracts';
import { OptionUse } from './option-use.js';

/** These say that the figures are not what the data now give, so they come before all others. */
const LEADING_KINDS = ['held-values'];

/** What a study's jobs had to say: each thing once, in an order that does not depend on which job ended first. */
export class Notices {
  readonly options = new OptionUse();
  private readonly byMessage = new Map<string, Notice & { rank: string }>();

  gather({ step, id, notices }: Pick<Job, 'step' | 'id' | 'notices'>): void {
    notices.forEach((notice, place) => {
      const rank = `${LEADING_KINDS.includes(notice.kind) ? 0 : 1} ${step} ${id} ${String(place).padStart(6)}`;
      if (rank < (this.byMessage.get(notice.message)?.rank ?? '~'))
        this.byMessage.set(notice.message, { ...notice, rank });
    });
  }

  sorted(): { generated: boolean; warnings: string[]; notes: string[] } {
    const all = [...this.byMessage.values()].sort((a, b) => (a.rank < b.rank ? -1 : 1));
    const messages = (wanted: string): string[] =>
      all.filter(({ level }) => level === wanted).map(({ message }) => message);
    return {
      generated: all.some(({ kind }) => kind === 'generated'),
      warnings: messages('warning'),
      notes: messages('note'),
    };
  }
}
