// The package, as a program imports it.
import { copyFileSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import ts from 'typescript';
import { TODAY } from './releases.js';

const PROGRAM = join(TODAY, 'tools/releases/test/client-program.ts');
const OPTIONS: ts.CompilerOptions = {
  strict: true,
  noEmit: true,
  noErrorTruncation: true,
  skipDefaultLibCheck: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.NodeNext,
  types: [],
};

/** The paths of a checkout's code and declarations for `import … from 'modeshare'`. */
export function entryOf(checkout: string): { code: string; types: string } {
  const entry = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8')).exports['.'];
  return { code: join(checkout, entry.default), types: join(checkout, entry.types) };
}

export async function exportLines(checkout: string): Promise<string[]> {
  const { code, types } = entryOf(checkout);
  const values: object = await import(pathToFileURL(code).href);
  const program = ts.createProgram([types], OPTIONS);
  const checker = program.getTypeChecker();
  const source = program.getSourceFile(types);
  const module = source && checker.getSymbolAtLocation(source);
  return [
    ...Object.entries(values).map(([name, value]) => `${name}: ${typeof value}`),
    ...(module ? checker.getExportsOfModule(module) : []).map(({ name }) => `${name}: declared`),
  ];
}

/** Copies a checkout's declarations to `folder`, where their entry is index.d.ts. */
export function copyDeclarations(checkout: string, folder: string): void {
  const { types } = entryOf(checkout);
  mkdirSync(folder, { recursive: true });
  for (const name of readdirSync(dirname(types)).filter((one) => one.endsWith('.d.ts')))
    copyFileSync(join(dirname(types), name), join(folder, name === basename(types) ? 'index.d.ts' : name));
}

/** The compiler's errors in a program that was written against the `released` declarations, with those of `today`. */
export function typeBreaks(released: string, today: string): string[] {
  const program = ts.createProgram([PROGRAM], { ...OPTIONS, paths: { released: [released], today: [today] } });
  return ts.getPreEmitDiagnostics(program).map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'));
}
