import { Study, type Comparison, type Input, type Run } from '@modeshare/contracts';

/** The headline figures that differ between two runs, and the inputs, settings and code that do. */
export function compareRuns(before: Run, after: Run): Comparison {
  const causes = differences(causesOf(before), causesOf(after));
  return {
    before: before.id,
    figures: differences(before.headline, after.headline),
    causes: causes.map(({ name, before = '', after = '' }) => ({ name, before, after })),
  };
}

/** A study's settings, as JSON. */
export function settingsOf(study = Study.create()): object {
  return Object(Study.toJSON({ ...study, inputs: {} }));
}

function differences<T>(
  before: Record<string, T>,
  after: Record<string, T>,
): { name: string; before?: T; after?: T }[] {
  const [was, is] = [before, after].map((values) => new Map(Object.entries(values)));
  return [...new Set([...is.keys(), ...was.keys()])]
    .map((name) => ({ name, before: was.get(name), after: is.get(name) }))
    .filter((change) => !Object.is(change.before, change.after));
}

function causesOf({ study, jobs, version }: Run): Record<string, string> {
  return Object.fromEntries([
    ...Object.entries(study?.inputs ?? {}).map(([role, input]) => [`inputs.${role}`, describe(input)]),
    ...leaves(settingsOf(study), []),
    ['version', version],
    ...jobs.map(({ step, codeVersion }) => [`code.${step.split('.')[0]}`, codeVersion]),
  ]);
}

function describe({ dataset, version, parts }: Input): string {
  const [{ name, artifact }] = parts[parts.length - 1].files;
  const files = `${parts.length > 1 ? `${parts.length} parts, the last ` : ''}${name}, ${artifact.slice(0, 8)}`;
  return dataset ? `${dataset} v${version} (${files})` : files;
}

function leaves(value: unknown, path: string[]): [string, string][] {
  if (typeof value !== 'object' || value === null) return [[path.join('.'), String(value)]];
  return Object.entries(value).flatMap(([key, inner]) => leaves(inner, [...path, key]));
}
