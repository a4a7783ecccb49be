import type { StudyContext, StudyResult } from './study.js';

export async function inspect({ source, step, read, ingestion }: StudyContext): Promise<StudyResult> {
  const { inspection } = await step(ingestion.inspect, { source: source('file') });
  return { figures: await read<object>(inspection), headline: {}, files: {} };
}
