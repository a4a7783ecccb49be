import type { Dataset, File } from '@modeshare/contracts';
import { parse, stringify } from 'yaml';
import { get, path, post, type ApiError } from '../api.js';
import { withForm } from '../catalogue.js';
import { follow, goToRunOf, putDataset, type RegisteredStudy } from '../records.js';

/** A study as it is being written. It is kept in the browser until it is run, so a reload loses nothing. */
export interface Draft {
  /** Where it is kept. */
  key: string;
  kind: string;
  name: string;
  isNew: boolean;
  /** The registered study's file when the draft was begun, and whether someone has changed it since. */
  begunFrom?: string;
  isOvertaken?: boolean;
  /** By role. Files are already on the server. `held` is how a registered study names a dataset that has not been replaced. */
  inputs: Record<string, { files: File[]; held?: unknown }>;
  /** From a role to its header. */
  column: Record<string, string>;
  settings: Record<string, unknown>;
}

export const keep = (draft: Draft): void => localStorage.setItem(draft.key, JSON.stringify(draft));
export const discard = ({ key }: Draft): void => localStorage.removeItem(key);
const kept = (key: string): Draft | undefined => JSON.parse(localStorage.getItem(key) ?? 'null') ?? undefined;

const names = async (): Promise<string[]> =>
  (await get<{ studies: RegisteredStudy[] }>('/v1/studies')).studies.map(({ name }) => name);

export async function refuseIfTaken(name: string): Promise<void> {
  if ((await names()).includes(name))
    throw new Error(`There is a study called “${name}” already. Choose another name.`);
}

export async function newDraft(kind: string): Promise<Draft> {
  const [key, taken, entry] = [`modeshare.new.${kind}`, await names(), withForm(kind).form];
  let number = 1;
  while (taken.includes(`${entry.title} ${number}`)) number++;
  return (
    kept(key) ?? {
      key,
      kind,
      name: `${entry.title} ${number}`,
      isNew: true,
      inputs: {},
      column: {},
      settings: { ...entry.values },
    }
  );
}

export async function draftOf(name: string): Promise<Draft> {
  const key = `modeshare.edit.${name}`;
  const { study: registered } = await get<{ study: RegisteredStudy }>(path`/v1/studies/${name}`);
  const { study: kind, name: own, inputs: written, column = {}, ...settings } = parse(registered.text);
  const earlier = kept(key);
  if (earlier) return { ...earlier, isOvertaken: earlier.begunFrom !== registered.text };
  const inputs = Object.entries(registered.study.inputs).map(async ([role, { dataset: held, version: pinned }]) => {
    const { dataset } = await get<{ dataset: Dataset }>(path`/v1/datasets/${held}`).catch((error: ApiError) =>
      error.status === 404 ? { dataset: undefined } : Promise.reject(error),
    );
    const shown = dataset?.versions.findLast(({ version }) => !pinned || version === pinned);
    // A file from this form that was rejected is put again when the study is run, since a setting may now mend it.
    const isRetried = shown?.rejection && !shown.appended && !pinned && held === `${name}.${role}`;
    return shown ? [[role, { files: shown.files, held: isRetried ? undefined : written[role] }]] : [];
  });
  return {
    key,
    kind,
    name,
    isNew: false,
    begunFrom: registered.text,
    inputs: Object.fromEntries((await Promise.all(inputs)).flat()),
    column,
    settings,
  };
}

/** The study file. `asFiles` names a lone file itself, as `modeshare run` would want it; many are still named as a dataset. */
export function yamlOf({ kind, name, inputs, column, settings }: Draft, asFiles = false): string {
  const named = Object.entries(inputs).map(([role, { files, held }]) => [
    role,
    held ??
      (asFiles && !(withForm(kind).inputs[role]?.takesMany && files.length > 1)
        ? { file: files[0].name }
        : `${name}.${role}`),
  ]);
  return stringify({
    study: kind,
    name,
    inputs: Object.fromEntries(named),
    ...(Object.keys(column).length > 0 && { column }),
    ...settings,
  });
}

export async function submit(draft: Draft): Promise<void> {
  if (draft.isNew) await refuseIfTaken(draft.name);
  const latestRun = async (): Promise<string> =>
    (await get<{ study: RegisteredStudy }>(path`/v1/studies/${draft.name}`)).study.latestRun;
  const before = draft.isNew ? '' : await latestRun();
  // The study goes first, so that a slip in a setting changes no dataset.
  await post('/v1/studies', yamlOf(draft));
  keep(Object.assign(draft, { isNew: false, begunFrom: yamlOf(draft) }));
  let hasNewData = false;
  for (const [role, { files, held }] of Object.entries(draft.inputs))
    if (!held && (await putDataset(`${draft.name}.${role}`, files))) hasNewData = true;
  // A run that is under way on the old settings or files would be taken for this one.
  const latest = await latestRun();
  if (latest && (hasNewData || latest === before))
    await post(path`/v1/runs/${latest}/cancel`).then(
      () => follow(latest),
      () => {},
    );
  await goToRunOf(draft.name, true);
  discard(draft);
}
