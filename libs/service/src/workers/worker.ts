import { Worker } from 'node:worker_threads';
import { Artifacts, Refusal } from '@modeshare/bus';
import { InputError, type Notice } from '@modeshare/diagnostics';
import type { Service, StepContext } from '../step.js';
import { Values } from '../values.js';
import { OUT_OF_MEMORY, WORKER_VARIABLE, type FromWorker, type Outcome, type Task, type ToWorker } from './messages.js';
import { ParentBlocks } from './parent-blocks.js';

const PROGRESS_EVERY_MS = 100;

/** A step blocks its thread, so another one ends the process when it outgrows its limit or outlives its service. */
const WATCHDOG = `
  const { limitMb, parent } = require('node:worker_threads').workerData;
  setInterval(() => {
    const tooLarge = process.memoryUsage.rss() > limitMb * 2 ** 20;
    if (tooLarge) require('node:fs').writeSync(2, '${OUT_OF_MEMORY}');
    try {
      process.kill(parent, 0);
      if (!tooLarge && process.ppid === parent) return;
    } catch {}
    process.kill(process.pid, 'SIGKILL');
  }, 25);`;

/** If this process was started as one of the service's workers, has it work on the tasks that it is sent. */
export function workIfWorker(service: Service): void {
  const limitMb = Number(process.env[WORKER_VARIABLE]);
  if (!limitMb || !process.send) return;
  new Worker(WATCHDOG, { eval: true, execArgv: [], workerData: { limitMb, parent: process.ppid } }).unref();
  // These come to the whole group of processes. The service hands the job back first, and then ends its workers.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => {});

  const send = (message: FromWorker): void => void process.send?.(message);
  const blocks = new ParentBlocks(send);
  process.on('message', async (message: ToWorker) => {
    if ('answer' in message) return blocks.hear(message.answer, message.block);
    let lingers = false;
    const context = { store: new Values(new Artifacts(blocks)), linger: (): void => void (lingers = true) };
    send({ outcome: await perform(service, message.task, context, send), lingers });
  });
}

async function perform(
  service: Service,
  { step, request }: Task,
  { store, linger }: Pick<StepContext, 'store' | 'linger'>,
  send: (message: FromWorker) => void,
): Promise<Outcome> {
  const notices: Notice[] = [];
  const start = performance.now();
  let lastProgress = -Infinity;
  try {
    const outputs = await service.steps[step].run(request, {
      store,
      linger,
      notify: (more) => notices.push(...more),
      progress: (progress) => {
        if (performance.now() - lastProgress < PROGRESS_EVERY_MS) return;
        lastProgress = performance.now();
        send({ progress });
      },
    });
    const options = Object.fromEntries(notices.flatMap(({ option, message }) => (option ? [[option, message]] : [])));
    const seconds = Math.max(0, (performance.now() - start) / 1000 - store.seconds);
    return { outputs, options, notices: notices.filter(({ option }) => !option), seconds };
  } catch (error) {
    if (error instanceof InputError) return { error: error.message, badInput: true };
    return { error: error instanceof Refusal ? error.message : String(error), badInput: false };
  }
}
