import { resolve } from 'node:path';
import ts from 'typescript';

/**
 * What is wrong with manifests, by the types that are generated from Kubernetes' and KEDA's schemas. The same packages'
 * own validators pass a field that they do not know; the compiler does not.
 */
export function faultsIn(manifests): string[] {
  const lines = manifests.map((manifest) => {
    const { apiVersion, kind } = manifest;
    const home = apiVersion.startsWith('keda.sh/') ? '@kubernetes-models/keda' : 'kubernetes-models';
    return `(${JSON.stringify(manifest)}) satisfies import('${home}/${apiVersion}/${kind}').I${kind};`;
  });
  const path = resolve('deploy/test/manifests.ts');
  const options = {
    strict: true,
    types: [],
    lib: ['lib.es2022.d.ts'],
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
  };
  const host = ts.createCompilerHost(options);
  host.readFile = (name) => (name === path ? lines.join('\n') : ts.sys.readFile(name));
  const program = ts.createProgram([path], options, host);
  const file = program.getSourceFile(path);
  return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map((fault) => {
    const { kind, metadata } = manifests[file.getLineAndCharacterOfPosition(fault.start).line];
    return `${kind} ${metadata.name}: ${ts.flattenDiagnosticMessageText(fault.messageText, ' ')}`;
  });
}
