import { someOf } from '@modeshare/diagnostics';
import { quote, type Findings } from '@modeshare/files';
import { isMissing, type Columns } from '@modeshare/tables';
import { dockCountOf } from './gbfs.js';

/** A study can do without docks, so a cell that is no count of them is NaN, and is only remarked on. */
export function dockCounts(data: Columns<string>, role: string, findings: Findings): number[] {
  const texts = data.text(role);
  const counts = texts.map(dockCountOf);
  const odd = new Set(texts.filter((text, row) => Number.isNaN(counts[row]) && !isMissing(text)));
  if (odd.size > 0) {
    findings.warn(
      'docks-unknown',
      `cells of ${quote(data.header(role))} that are no number of docks were taken as not known: ${someOf([...odd].map(quote), 3)}.`,
    );
  }
  return counts;
}
