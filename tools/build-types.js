// Declares the types of what the package exports.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { posix, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { compile } from 'json-schema-to-typescript';

// To import it would take three times as long, in looking for its exports.
const ts = createRequire(import.meta.url)('typescript');

/** Writes the type of a study, from the schema that study files are checked against. */
export async function generateStudyType() {
  const outfile = resolve(`node_modules/.cache/modeshare/study-file-${process.pid}.mjs`);
  const entryPoints = [resolve('libs/study-files/src/study-file.ts')];
  await build({ entryPoints, outfile, bundle: true, format: 'esm', packages: 'external' });
  const { studyJsonSchema } = await import(pathToFileURL(outfile).href).finally(() => rmSync(outfile));
  const ofRegistering = ['$schema', 'name', 'settle'];
  const oneOf = studyJsonSchema().oneOf.map(({ properties, required, ...kind }) => ({
    ...kind,
    properties: Object.fromEntries(Object.entries(properties).filter(([key]) => !ofRegistering.includes(key))),
    required: required.filter((key) => !ofRegistering.includes(key)),
  }));
  const description = 'What a study file holds, without its name.';
  const text = await compile({ description, oneOf }, 'Study', { bannerComment: '', format: false });
  mkdirSync('libs/client/src/generated', { recursive: true });
  writeFileSync('libs/client/src/generated/study.ts', text);
}

/** The declarations of a source file and of those that they import, by their names in dist/. */
export function declarationsOf(entry) {
  const nameOf = (path) => path.replace(/^libs\/|\/src|\.ts$/g, '').replaceAll('/', '-');
  const declarations = new Map();
  const sources = new Set([entry]);
  for (const path of sources) {
    const { outputText } = ts.transpileDeclaration(readFileSync(path, 'utf8'), { fileName: path });
    const text = outputText.replace(/(?<=from )['"](.+)['"]/g, (_, specifier) => {
      // Of the contracts, only the figures are public.
      const isFigures = specifier === '@modeshare/contracts';
      if (!isFigures && !specifier.startsWith('.')) throw new Error(`${path} would make ${specifier} public.`);
      const source = isFigures
        ? 'libs/figures/src/summary.ts'
        : posix.join(path, '..', specifier.replace(/\.js$/, '.ts'));
      sources.add(source);
      return `'./${nameOf(source)}.js'`;
    });
    declarations.set(`${nameOf(path)}.d.ts`, text);
  }
  return declarations;
}
