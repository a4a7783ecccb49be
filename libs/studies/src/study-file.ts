import { Input, type Study } from '@modeshare/contracts';
import { parseDocument } from 'yaml';
import { z } from 'zod';
import { studyOf, type Settings } from './settings.js';
import { studyFile } from './study-schema.js';
import { readYaml } from './yaml-file.js';

const SETTLE_SECONDS = 3;

export interface StudyFile {
  name: string;
  study: Study;
  settleSeconds: number;
  /** What `modeshare run` is to put, with paths as the file gives them. */
  files: { dataset: string; path: string }[];
}

type NamedInput = { dataset?: string; version?: number; file?: string };

export function readStudyFile(text: string, fileName: string): StudyFile {
  const { study: kind, name, settle, inputs, scenarios, ...settings } = readYaml(studyFile, text, fileName);
  const study = studyOf(kind, settings);
  const files: StudyFile['files'] = [];
  for (const [role, input] of Object.entries<NamedInput | undefined>(inputs)) {
    const { dataset = `${name}.${role}`, version, file } = input ?? {};
    study.inputs[role] = Input.create({ dataset, version });
    if (file) files.push({ dataset, path: file });
  }
  const base: Settings = settings;
  study.scenarios = Object.entries<Settings>(scenarios ?? {}).map(([scenario, changes]) => ({
    name: scenario,
    study: studyOf(kind, { ...base, ...changes, assume: { ...base.assume, ...changes.assume } }),
  }));
  return { name, study, settleSeconds: settle ?? SETTLE_SECONDS, files };
}

/** The text of a sound study file, with another seed. */
export function withSeed(text: string, seed: number): string {
  const document = parseDocument(text);
  document.set('seed', seed);
  return String(document);
}

export function studyJsonSchema(): object {
  return z.toJSONSchema(studyFile, { io: 'input', target: 'draft-7' });
}
