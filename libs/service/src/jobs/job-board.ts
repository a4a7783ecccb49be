import { readFile } from 'node:fs/promises';
import { ask, hear, Records, sha256, tell, WorkQueue, type Bus } from '@modeshare/bus';
import { Job, State } from '@modeshare/contracts';
import type { Service, StepResponse } from '../step.js';

/** Where the callers and the workers of one service meet, in whichever processes they are. */
export class JobBoard {
  private constructor(
    readonly bus: Bus,
    readonly service: Service,
    readonly queue: WorkQueue,
    private readonly codeVersion: string,
  ) {}

  /** The code version is the hash of the service's bundle. Each has its own queue, so a job meets only the code in its id. */
  static async open(bus: Bus, service: Service): Promise<JobBoard> {
    const codeVersion = sha256(await readFile(new URL(service.bundleUrl))).slice(0, 16);
    return new JobBoard(bus, service, await WorkQueue.open(bus, `${service.name}-${codeVersion}`), codeVersion);
  }

  /** The last response of each finished job. */
  results(step: string): Records<StepResponse> {
    return new Records(this.bus, 'jobs', this.service.rpcs[step].responseType);
  }

  jobFor(step: string, request: object): Job {
    const name = `${this.service.name}.${this.service.rpcs[step].name}`;
    const id = sha256(JSON.stringify([name, this.codeVersion, request], withSortedKeys));
    return Job.fromPartial({ id, step: name, codeVersion: this.codeVersion, state: State.QUEUED });
  }

  announce(step: string, response: Required<StepResponse>): void {
    const { responseType } = this.service.rpcs[step];
    const news = responseType.encode(responseType.fromPartial(response)).finish();
    tell(this.bus, `modeshare.jobs.${response.job.id}.news`, news);
  }

  /** Passes on what is announced of a job. Until the returned function is called, the job counts as wanted. */
  follow(step: string, id: string, onNews: (response: StepResponse) => void): () => void {
    const stops = [
      hear(this.bus, `modeshare.jobs.${id}.news`, (news) => onNews(this.service.rpcs[step].responseType.decode(news))),
      hear(this.bus, `modeshare.jobs.${id}.wanted`, (_, answer) => answer()),
    ];
    return () => stops.forEach((stop) => stop());
  }

  askIfWanted(id: string): ReturnType<typeof ask> {
    return ask(this.bus, `modeshare.jobs.${id}.wanted`);
  }
}

function withSortedKeys(_key: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}
