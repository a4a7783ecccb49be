import { Input, type Study } from '@modeshare/contracts';
import { InputError } from '@modeshare/diagnostics';
import { declarationOf, defaultOf, requestOf, settle } from '@modeshare/studies';
import { studyFile, withChanges, type WrittenStudy } from './study-schema.js';
import { readValue, readYaml } from './yaml-file.js';
import { parseDocument } from 'yaml';
import { z } from 'zod';

export interface StudyFile {
  name: string;
  study: Study;
  settleSeconds: number;
  /** What `modeshare run` is to put, with paths as the file gives them. */
  files: { role: string; dataset: string; path: string }[];
}

export function readStudyFile(text: string, fileName: string): StudyFile {
  return studyIn(readYaml(studyFile, text, fileName));
}

/** A study that a program runs once. It has a study file's keys, but registers nothing and changes no dataset. */
export function readStudyValue(value: object): Pick<StudyFile, 'study' | 'files'> {
  const written = readValue(studyFile, { ...value, name: 'unregistered' });
  if ('name' in value || 'settle' in value)
    throw new InputError('"name" and "settle" are for a study that is registered. Leave them out.');
  for (const [role, input] of Object.entries(written.inputs))
    if (input?.dataset && input.file) throw new InputError(`inputs.${role}: Give a dataset or a file, not both.`);
  return studyIn(written);
}

function studyIn({
  study: kind,
  name,
  settle: settleSeconds,
  inputs,
  scenarios = {},
  ...settings
}: WrittenStudy): StudyFile {
  const study = requestOf(kind, declarationOf(kind), settings);
  const files: StudyFile['files'] = [];
  for (const [role, input] of Object.entries(inputs)) {
    if (!input) continue;
    const { dataset = `${name}.${role}`, version, file } = input;
    study.inputs[role] = Input.create({ dataset, version });
    if (file) files.push({ role, dataset, path: file });
  }
  study.scenarios = Object.entries(scenarios).map(([scenario, changes]) => ({
    name: scenario,
    study: requestOf(kind, declarationOf(kind), withChanges(settings, changes)),
  }));
  return { name, study, settleSeconds: settleSeconds ?? Number(defaultOf(settle)), files };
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
