// Commands, arguments and flags, as the built command's own help gives them.
import type { Installation } from './installation.js';

/** Commands on the store take these without listing them. */
const UNLISTED_FLAGS = ['--seed', '--threads'];

export async function commandLines(at: Installation, words: string[] = []): Promise<string[]> {
  const help = await at.run([...words, '--help']);
  const command = ['modeshare', ...words].join(' ');
  const lines = helpLines(help, command);
  const names = entriesOf(help, 'Commands').map(({ term }) => term.split(/[ |]/)[0]);
  for (const name of names) if (name !== 'help') lines.push(...(await commandLines(at, [...words, name])));
  if (names.length > 0) return lines;

  for (const flag of UNLISTED_FLAGS.filter((one) => !lines.includes(`${command} > ${one}`))) {
    // The first flag that is not known is the one that is named, and nothing is run.
    const { stderr } = await at.start([...words, flag, '1', '--no-such-flag']).ended;
    if (stderr.includes('--no-such-flag')) lines.push(`${command} > ${flag}`, `${command} > ${flag}: takes a value`);
  }
  return lines;
}

export function helpLines(help: string, command: string): string[] {
  const usage = help.split('\n')[0].match(/[<[](?!options|command)[^>\]]+[>\]]/g) ?? [];
  const meanings = entriesOf(help, 'Arguments');
  const ofArguments = usage.flatMap((term, k) =>
    valueLines(`${command} > argument ${k + 1}`, term, meanings[k]?.meaning ?? '', term.startsWith('<')),
  );
  const ofFlags = entriesOf(help)
    .filter(({ term }) => term.startsWith('-'))
    .flatMap(({ term, meaning }) =>
      (term.match(/(?<=^|, )-[\w-]+/g) ?? []).flatMap((flag) =>
        valueLines(`${command} > ${flag}`, term, meaning, meaning.startsWith('required:')),
      ),
    );
  return [command, ...ofArguments, ...ofFlags];
}

function valueLines(path: string, term: string, meaning: string, isRequired: boolean): string[] {
  const choices = /choices: ((?:"[^"]*"(?:, )?)+)/.exec(meaning)?.[1].match(/"[^"]*"/g) ?? [];
  const traits = [
    /[<[]/.test(term) ? 'takes a value' : 'takes no value',
    ...(term.includes('...') ? ['takes several values'] : []),
    ...(meaning.includes('(repeatable)') ? ['repeatable'] : []),
    ...(isRequired ? ['required'] : []),
    ...choices,
  ];
  return [path, ...traits.map((trait) => `${path}: ${trait}`)];
}

/** The rows of the help's lists, or of the one under `heading`, each with its wrapped lines joined. */
function entriesOf(help: string, heading?: string): { term: string; meaning: string }[] {
  const lists = help.split('\n\n').filter((list) => !heading || list.startsWith(`${heading}:`));
  const rows = lists.flatMap((list) => list.replace(/\n {3,}/g, ' ').match(/(?<=^ {2})\S.*/gm) ?? []);
  return rows.map((row) => {
    const [term, ...meaning] = row.split(/ {2,}/);
    return { term, meaning: meaning.join(' ') };
  });
}
