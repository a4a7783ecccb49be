// What becomes of a file that is already where a command is to write.
import { existsSync, statSync } from 'node:fs';
import { mkdir, readFile } from 'node:fs/promises';
import { basename, dirname, format, join, parse } from 'node:path';
import { replaceFile } from './replace-file.js';
import { printable } from './terminal.js';

/** The keys that the JSON of a command on the store, or of `serve`, can have at its top. */
const ANSWER_KEYS = [
  ...['dataset', 'datasets', 'study', 'studies', 'run', 'runs', 'comparison', 'versions', 'jobs'],
  ...['file', 'bytes', 'address', '$schema', 'oneOf', 'title'],
];

/** `od.csv`, and then `od-2.csv` and so on. */
function numbered(path: string, n: number): string {
  const { dir, name, ext } = parse(path);
  return n === 1 ? path : format({ dir, name: `${name}-${n}`, ext });
}

async function objectIn(path: string): Promise<object | undefined> {
  const value: unknown = await readFile(path, 'utf8')
    .then(JSON.parse)
    .catch(() => undefined);
  return typeof value === 'object' && value !== null && !Array.isArray(value) ? value : undefined;
}

async function isAnswer(path: string): Promise<boolean> {
  const held = await objectIn(path);
  return held !== undefined && Object.keys(held).every((key) => ANSWER_KEYS.includes(key));
}

/** Where a command on the store may put its JSON: summary.json, unless that holds anything but such JSON. */
export async function answerPath(folder: string): Promise<string> {
  for (let n = 1; ; n++) {
    const path = numbered(join(folder, 'summary.json'), n);
    if (!existsSync(path) || (await isAnswer(path))) return path;
  }
}

/** Whether a study has written its results in the folder. */
export async function holdsResults(folder: string): Promise<boolean> {
  const summary = await objectIn(join(folder, 'summary.json'));
  return summary !== undefined && ['study', 'warnings', 'run'].every((key) => key in summary);
}

/** Moves any file at `path` to a folder beside it, where a script's wildcard will not take it for a new one. */
export async function moveAside(path: string): Promise<void> {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isFile() || stats.size === 0) return;
  const kept = join(dirname(path), 'replaced', basename(path));
  let n = 1;
  while (existsSync(numbered(kept, n))) n++;
  await mkdir(dirname(kept), { recursive: true });
  await replaceFile(path, numbered(kept, n));
  console.error(printable(`There was a ${path} already. It is kept as ${numbered(kept, n)}.`));
}

/** Whether to write `content` at `path` would lose something. */
export async function wouldLose(path: string, content: Uint8Array | string): Promise<boolean> {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isFile() || (path.endsWith('summary.json') && (await isAnswer(path)))) return false;
  return stats.size !== Buffer.byteLength(content) || !(await readFile(path)).equals(Buffer.from(content));
}
