import type { Context, StudyResult } from './study.js';

export async function inspect({ study, inputs, store, ingestion }: Context<'inspect'>): Promise<StudyResult> {
  const kind = study.kind?.$case === 'inspect' ? study.kind.value.kind : '';
  return { figures: await store.read(await ingestion.inspect({ source: inputs.file, kind })), headline: {}, files: {} };
}
