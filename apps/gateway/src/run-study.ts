import { randomUUID } from 'node:crypto';
import { publishEvent, type Artifacts, type Bus, type Records } from '@modeshare/bus';
import { Run, State, type Failure, type Job, type Study } from '@modeshare/contracts';
import { InputError } from '@modeshare/diagnostics';
import { demand, Latest, Values } from '@modeshare/service';
import { ClientError, Status } from 'nice-grpc';
import type { BoundInput, Datasets } from './datasets.js';
import { storeResults } from './results.js';
import type { Services } from './services.js';
import { runSteps } from './studies/index.js';
import type { StudyContext } from './study.js';

export interface Gateway {
  bus: Bus;
  artifacts: Artifacts;
  datasets: Datasets;
  runs: Records<Run>;
  services: Services;
  /** The runs under way, which a gateway that is stopping waits for, so that each records how it ended. */
  running: Set<Promise<void>>;
}

const REPEAT_MS = 10_000;

/** Binds a study to its datasets' versions, starts it, and streams the run until it ends. */
export async function* runStudy(gateway: Gateway, study: Study, signal: AbortSignal): AsyncIterable<Run> {
  const inputs: Record<string, BoundInput> = {};
  for (const role of Object.keys(study.inputs).sort()) inputs[role] = await gateway.datasets.bind(study.inputs[role]);
  let run = Run.fromPartial({
    id: randomUUID(),
    study: { ...study, inputs },
    state: State.RUNNING,
    startedAt: new Date().toISOString(),
  });
  await gateway.runs.put(run.id, run);

  const changes = new Latest<Run>();
  const running = carryOut(gateway, run, study, inputs, signal, (changed) => changes.set(changed));
  gateway.running.add(running);
  void running.then(() => gateway.running.delete(running));

  while (!signal.aborted) {
    yield run;
    if (run.state !== State.RUNNING) return;
    run = (await changes.next(REPEAT_MS, signal)) ?? run;
  }
}

/** Never throws: however the run ends, `onChange` hears of it last. */
async function carryOut(
  gateway: Gateway,
  started: Run,
  study: Study,
  inputs: Record<string, BoundInput>,
  cancelled: AbortSignal,
  onChange: (run: Run) => void,
): Promise<void> {
  const jobs = new Map<string, Job>();
  const current = (): Run => ({ ...started, jobs: [...jobs.values()] });
  const ended = new AbortController();
  const context = contextFor(gateway, study, inputs, AbortSignal.any([cancelled, ended.signal]), (job) => {
    jobs.set(job.id, job);
    onChange(current());
  });

  let run: Run;
  try {
    const result = await runSteps(context);
    const files = await storeResults(gateway.artifacts, current(), inputs, result);
    for (const input of Object.values(inputs)) await gateway.datasets.makeCurrent(input);
    run = { ...current(), state: State.DONE, files };
  } catch (error) {
    run = cancelled.aborted
      ? { ...current(), state: State.CANCELLED }
      : { ...current(), state: State.FAILED, failure: failureOf(error) };
  }
  ended.abort();

  try {
    await gateway.runs.put(run.id, run);
    const data = Run.toJSON({ ...run, jobs: [] });
    await publishEvent(gateway.bus, 'run.finished', { service: 'gateway', subject: run.id, data });
    onChange(run);
  } catch (error) {
    onChange({ ...run, state: State.FAILED, failure: failureOf(error) });
  }
}

function contextFor(
  { services, artifacts }: Gateway,
  study: Study,
  inputs: Partial<Record<string, BoundInput>>,
  signal: AbortSignal,
  onJob: (job: Job) => void,
): StudyContext {
  const context: StudyContext = {
    ...services,
    study,
    fanOut: (items, work) => Promise.all(items.map((item) => work(item, context))),
    write: (value) => new Values(artifacts).write(value),
    read: (artifact) => new Values(artifacts).read(artifact),
    source(role) {
      const input = inputs[role];
      demand(input, `This study needs an input "${role}".`);
      return { files: input.files, options: study.readOptions, appended: [] };
    },
    async step(rpc, request) {
      for await (const response of rpc(request, { signal })) {
        const { job } = response;
        if (job && !signal.aborted) onJob(job);
        if (job?.failure) throw new (job.failure.badInput ? InputError : Error)(job.failure.message);
        if (job?.state === State.DONE) return response;
      }
      throw new Error('A service stopped before its job ended.');
    },
  };
  return context;
}

function failureOf(error: unknown): Failure {
  if (error instanceof ClientError && error.code === Status.INVALID_ARGUMENT) {
    return { message: error.details, badInput: true };
  }
  return { message: error instanceof Error ? error.message : String(error), badInput: error instanceof InputError };
}
