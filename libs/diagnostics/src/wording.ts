/** A number for a sentence: whole and grouped, with decimals only where it is small. */
export function count(value: number): string {
  if (Number.isNaN(value)) return '-';
  return value.toLocaleString('en-GB', {
    maximumFractionDigits: Math.abs(value) < 10 ? 2 : 0,
    signDisplay: 'negative',
  });
}

/** "1 trip", "1,200 trips". */
export function plural(value: number, one: string, many = `${one}s`): string {
  return `${count(value)} ${value === 1 ? one : many}`;
}

/** The first few of a list: "a, b, c and 4 more". */
export function someOf(items: readonly string[], shown = 5): string {
  const first = items.slice(0, shown).join(', ');
  return items.length > shown ? `${first} and ${count(items.length - shown)} more` : first;
}

/** A fraction as "7.5%". */
export function percent(fraction: number): string {
  if (Number.isNaN(fraction)) return '-';
  return `${(fraction * 100).toLocaleString('en-GB', { maximumFractionDigits: 1 }).replace(/^-0$/, '0')}%`;
}

/** " Did you mean …?" where a known name is a slip of the keys away, or has the given one in it; and else nothing. */
export function didYouMean(given: string, known: readonly string[]): string {
  const typed = given.toLowerCase();
  const allowed = given.length > 5 ? 2 : 1;
  const [nearest] = known
    .filter((name) => Math.abs(name.length - given.length) <= allowed)
    .map((name) => ({ name, edits: editDistance(typed, name.toLowerCase()) }))
    .filter(({ edits }) => edits <= allowed && edits < given.length)
    .sort((a, b) => a.edits - b.edits);
  const word = typed.replace(/^-+/, '');
  const longer = (): string[] => (word.length < 4 ? [] : known.filter((name) => name.toLowerCase().includes(word)));
  const meant = nearest ? [nearest.name] : [...new Set(longer())].slice(0, 3);
  return meant.length > 0 ? ` Did you mean ${meant.map((name) => `"${name}"`).join(' or ')}?` : '';
}

/** What to say of a value that is none of the choices. */
export function oneOfThese(given: unknown, choices: readonly string[]): string {
  const listed = choices.map((choice) => (/\w/.test(choice) ? choice : `"${choice}"`));
  return `Give one of ${listed.join(', ')}.${typeof given === 'string' ? didYouMean(given, choices) : ''}`;
}

/** Letters to insert, remove, replace or swap with their neighbour. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const replaced = rows[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]);
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, replaced, isSwap ? rows[i - 2][j - 2] + 1 : Infinity);
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}
