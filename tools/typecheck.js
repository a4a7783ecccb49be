// Checks the types of one project's files. tsc would check those of all that they import as well, again for each project.
import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';

// To import it would take three times as long, in looking for its exports.
const ts = createRequire(import.meta.url)('typescript');

const folder = `${resolve(process.argv[2]).replaceAll('\\', '/')}/`;
const config = ts.findConfigFile(folder, ts.sys.fileExists);
const { fileNames, options, errors } = ts.parseJsonConfigFileContent(
  ts.readConfigFile(config, ts.sys.readFile).config,
  ts.sys,
  dirname(config),
);
const own = fileNames.filter((name) => name.startsWith(folder));
const program = ts.createProgram([...own, ...fileNames.filter((name) => name.endsWith('.d.ts'))], options);
const faults = ts.sortAndDeduplicateDiagnostics([
  ...errors,
  ...own.flatMap((name) => ts.getPreEmitDiagnostics(program, program.getSourceFile(name))),
]);
process.stdout.write(ts.formatDiagnostics(faults, ts.createCompilerHost(options)));
process.exitCode = faults.length > 0 ? 1 : 0;
