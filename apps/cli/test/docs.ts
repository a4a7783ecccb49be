import { readdirSync, readFileSync } from 'node:fs';

const PAGES = ['README.md', ...readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : []))];

/** The docs' fenced blocks of a language. */
export const blocksOf = (language) =>
  PAGES.flatMap((page) =>
    [...readFileSync(page, 'utf8').matchAll(/^ *```(\w*)\n(.*?)^ *```$/gms)]
      .filter((block) => block[1] === language)
      .map((block) => ({ page, text: block[2] })),
  );

/** The words after "modeshare" of each such command in a script. As on Windows, no * is expanded. */
export const commandsIn = (script) =>
  [...script.replaceAll('\\\n', '').matchAll(/^ *(?:\w+=\S* )*(?:npx )?modeshare (.*)/gm)].map(([, line]) => {
    const words = line.match(/(?:"[^"]*"|'[^']*'|\S)+/g);
    const end = words.findIndex((word) => /^[#>|&]/.test(word));
    return words.slice(0, end < 0 ? undefined : end).map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
  });
