import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

/** The files that a name with * stands for, since Windows's shells leave that to the program. With none, the path itself. */
export function expanded(path: string): string[] {
  const [folder, name] = [dirname(path), basename(path)];
  if (!name.includes('*') || existsSync(path) || !existsSync(folder) || !statSync(folder).isDirectory()) return [path];
  const pattern = new RegExp(`^(?!\\.)${name.replace(/[$()+.?[\\\]^{|}]/g, '\\$&').replace(/\*+/g, '.*')}$`);
  const matches = readdirSync(folder).filter((one) => pattern.test(one));
  return matches.length > 0 ? matches.sort().map((one) => join(folder, one)) : [path];
}
