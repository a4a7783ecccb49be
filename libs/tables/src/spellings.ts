import { someOf } from '@modeshare/diagnostics';
import { grouped, quote, type Findings } from '@modeshare/files';

const plain = (name: string): string => name.normalize('NFKC').toLowerCase().replace(/\.$/, '');

/** Names that differ only in case or a full stop take the first's spelling, unless they occur at one time, as two ids would. */
export function inOneSpelling(names: string[], times: ArrayLike<number>, findings: Findings): string[] {
  const alike = grouped([...new Set(names)], plain).filter((spellings) => spellings.length > 1);
  if (alike.length === 0) return names;
  const rowsOf = new Map(grouped([...names.keys()], (row) => names[row]).map((rows) => [names[rows[0]], rows]));
  const firsts = new Map<string, string>();
  for (const [first, ...others] of alike) {
    const own = [first, ...others].flatMap((name) => [...new Set(rowsOf.get(name)?.map((row) => times[row]))]);
    if (new Set(own).size === own.length) for (const other of others) firsts.set(other, first);
  }
  const changes = [...firsts].map(([other, first]) => `${quote(other)} as ${quote(first)}`);
  if (changes.length > 0) findings.note('names-respelt', `read ${someOf(changes)}.`);
  return names.map((name) => firsts.get(name) ?? name);
}
