import type { Job, Notice } from '@modeshare/contracts';
import { OptionUse } from './option-use.js';

/** These say that the figures are not what the city's data give, or how to mend that, so they come first, in this order. */
const LEADING_KINDS = ['held-values', 'assumed-shares', 'assumed-demand', 'made-zones', 'most-useful-file'];

/** What a study's jobs had to say: each thing once, in an order that does not depend on which job ended first. */
export class Notices {
  readonly options = new OptionUse();
  private readonly byMessage = new Map<string, Notice & { rank: string }>();

  gather({ step, id, notices }: Pick<Job, 'step' | 'id' | 'notices'>): void {
    notices.forEach((notice, place) => {
      const lead = LEADING_KINDS.indexOf(notice.kind);
      const rank = `${lead < 0 ? LEADING_KINDS.length : lead} ${step} ${id} ${String(place).padStart(6)}`;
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
