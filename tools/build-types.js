// Declares the types of what the package exports.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { compile } from 'json-schema-to-typescript';
import { rollup } from 'rollup';
import { dts } from 'rollup-plugin-dts';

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

/** The declarations of what a source file exports, as one file that imports nothing. */
export async function bundleDeclarations(input) {
  // Of the libraries, only the figures are public, and the contracts pass those on. Any other stays an import.
  const figures = ['./libs/figures/src/index.ts'];
  const paths = { '@modeshare/contracts': figures, '@modeshare/figures': figures };
  // `npm run typecheck` checks the types, which would take several times as long as all else here.
  const compilerOptions = { paths, noCheck: true, types: [] };
  const bundle = await rollup({ input, plugins: [dts({ compilerOptions })] });
  const [{ code, imports }] = (await bundle.generate({})).output;
  if (imports.length > 0) throw new Error(`${input} would make ${imports.join(' and ')} public.`);
  return code;
}
