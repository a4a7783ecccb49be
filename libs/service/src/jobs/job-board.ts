import { readFile } from 'node:fs/promises';
import { requestReply, subscribe, Records, sha256, publish, WorkQueue, type Bus } from '@modeshare/bus';
import { Job, State, StepResponse } from '@modeshare/contracts';
import type { Service } from '../step.js';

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
  get results(): Records<StepResponse> {
    return new Records(this.bus, 'jobs', StepResponse);
  }

  jobFor(step: string, request: object): Job {
    const name = `${this.service.name}.${this.service.definition.methods[step].name}`;
    const id = sha256(JSON.stringify([name, this.codeVersion, request], withSortedKeys));
    return Job.fromPartial({ id, step: name, codeVersion: this.codeVersion, state: State.QUEUED });
  }

  announce(response: Partial<StepResponse> & { job: Job }): void {
    publish(
      this.bus,
      `modeshare.jobs.${response.job.id}.news`,
      StepResponse.encode(StepResponse.create(response)).finish(),
    );
  }

  /** Passes on what is announced of a job. Until the returned function is called, the job counts as wanted. */
  follow(id: string, onNews: (response: StepResponse) => void): () => void {
    const stops = [
      subscribe(this.bus, `modeshare.jobs.${id}.news`, (news) => onNews(StepResponse.decode(news))),
      subscribe(this.bus, `modeshare.jobs.${id}.wanted`, (_, answer) => answer()),
    ];
    return () => stops.forEach((stop) => stop());
  }

  askIfWanted(id: string): ReturnType<typeof requestReply> {
    return requestReply(this.bus, `modeshare.jobs.${id}.wanted`);
  }
}

function withSortedKeys(_key: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}
