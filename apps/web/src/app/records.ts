import type * as rpc from '@modeshare/contracts';
import { ApiError, events, get, path, post } from './api.js';

/** The protos, as JSON writes them: a state by its name, and a study's kind as its key. */
export type State = `STATE_${'QUEUED' | 'RUNNING' | 'DONE' | 'FAILED' | 'CANCELLED'}`;
export type Job = Omit<rpc.Job, 'state'> & { state: State };
export type Study = Pick<rpc.Study, 'inputs' | 'assumptions' | 'readOptions' | 'calibration' | 'seed' | 'settings'>;
export type Run = Omit<rpc.Run, 'state' | 'jobs' | 'study'> & { state: State; jobs: Job[]; study: Study };
export type RegisteredStudy = Omit<rpc.RegisteredStudy, 'study'> & { study: Study };

const RETRY_MS = 2000;
const FILES_A_VERSION = 16;
const RUNS_A_PAGE = 200;

/** Follows a run to its end, through any lost connection. */
export async function follow(
  id: string,
  onNews: (run: Run) => void = () => {},
  onLost: () => void = () => {},
): Promise<Run> {
  for (;;) {
    try {
      for await (const { run } of events<{ run: Run }>('GET', path`/v1/runs/${id}/events`)) {
        if (run.state !== 'STATE_RUNNING') return run;
        onNews(run);
      }
    } catch (error) {
      if (!(error instanceof ApiError) || (error.status >= 400 && error.status < 429)) throw error;
      onLost();
    }
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  }
}

/** Brings a study up to date, and goes to the run that this takes. */
export async function goToRunOf(name: string, again = false): Promise<void> {
  for await (const { run } of events<{ run: Run }>('POST', path`/v1/studies/${name}/refresh?again=${String(again)}`))
    return location.assign(path`/?run=${run.id}`);
}

/** Says whether anything was new. More files than a version takes are appended. */
export async function putDataset(name: string, files: rpc.File[]): Promise<boolean> {
  let isNew = false;
  for (let k = 0; k < files.length; k += FILES_A_VERSION) {
    const { added } = await post<rpc.PutDatasetResponse>('/v1/datasets', {
      name,
      files: files.slice(k, k + FILES_A_VERSION),
      append: k > 0,
    });
    isNew ||= added;
  }
  return isNew;
}

/** The latest runs, without the looks at single files that the forms ask for. */
export async function latestRuns(): Promise<Run[]> {
  const found: Run[] = [];
  for (let before = ''; found.length < RUNS_A_PAGE;) {
    const { runs } = await get<{ runs: Run[] }>(path`/v1/runs?limit=${String(RUNS_A_PAGE)}&before=${before}`);
    found.push(...runs.filter(({ study }) => !('inspect' in study)));
    if (runs.length < RUNS_A_PAGE) break;
    before = runs[runs.length - 1].id;
  }
  return found;
}
