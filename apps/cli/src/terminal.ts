import { State, type Run } from '@modeshare/contracts';
import { count } from '@modeshare/diagnostics';

/** Users' text with the characters that could steer a terminal taken out. */
export function printable(text: string): string {
  return text.replace(/(?![\n\t])\p{Cc}/gu, ' ');
}

/** Rows as columns of text. Those from `firstNumeric` on are set to the right. */
export function aligned(rows: string[][], firstNumeric = Infinity): string {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const padded = (cell: string, column: number): string =>
    column < firstNumeric ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return rows.map((row) => row.map(padded).join('  ').trimEnd()).join('\n');
}

const PIPED_EVERY_MS = 5000;

/** Shows a run's jobs on standard error: a line as each ends, and between those what the running one is doing. */
export class Progress {
  private readonly ended = new Set<string>();
  private lastLineAt = performance.now();

  show(run: Run): void {
    const { jobs } = run;
    for (const job of jobs) {
      if (job.state !== State.DONE || this.ended.has(job.id)) continue;
      this.ended.add(job.id);
      if (!job.reused && job.seconds >= 0.2) this.line(`${labelOf(job)}: done in ${job.seconds.toFixed(1)} s`);
    }
    const doing = printable(doingIn(run));
    if (!doing) return;
    if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${doing.slice(0, process.stderr.columns - 1)}`);
    else if (performance.now() - this.lastLineAt > PIPED_EVERY_MS) this.line(doing);
  }

  clear(): void {
    if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
  }

  private line(text: string): void {
    this.clear();
    console.error(text);
    this.lastLineAt = performance.now();
  }
}

function doingIn({ state, jobs, batches, waitingFor }: Run): string {
  if (state !== State.RUNNING) return '';
  if (waitingFor) return `Waiting for ${waitingFor}`;
  const batch = batches.find(({ step, done, size }) => step && done < size);
  if (batch) return `${labelOf(batch)}: ${count(batch.done)} of ${count(batch.size)}`;
  const running = jobs.findLast((job) => job.state === State.RUNNING);
  return running ? `${labelOf(running)}${running.progress ? `: ${running.progress}` : '…'}` : '';
}

/** "optimiser.ChooseLanes" reads "Choose lanes". */
function labelOf({ step }: { step: string }): string {
  return step.replace(/^.*\./, '').replace(/(?<=.)[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
}
