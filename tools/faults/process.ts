import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';

export interface Launch {
  program: string;
  args: string[];
  env?: NodeJS.ProcessEnv;
  /** What it prints once it can be used. */
  ready: string;
}

/** A server that can be killed, and started again at the same address. */
export class Process {
  /** What it has printed, in all its lives. */
  readonly log: string[] = [];
  private child: ChildProcess | undefined;
  private ended: Promise<number | null> = Promise.resolve(null);

  constructor(
    readonly name: string,
    readonly address: string,
    private readonly launch: Launch,
  ) {}

  get pid(): number {
    if (!this.child?.pid) throw new Error(`${this.name} was not started.`);
    return this.child.pid;
  }

  get running(): boolean {
    return this.child?.exitCode === null && this.child.signalCode === null;
  }

  start(): Promise<void> {
    const { program, args, env, ready } = this.launch;
    const child = spawn(program, args, { env, stdio: ['ignore', 'pipe', 'pipe'] });
    this.child = child;
    this.ended = once(child, 'close').then(([status]) => status);
    return new Promise((resolve, reject) => {
      for (const input of [child.stdout, child.stderr]) {
        createInterface({ input }).on('line', (line) => {
          this.log.push(line);
          if (line.includes(ready)) resolve();
        });
      }
      this.ended.then(() => reject(new Error(`${this.name} ended as it started: ${this.log.at(-1)}`)), reject);
    });
  }

  /** Gives its exit status, or null if the signal itself ended it. */
  kill(signal: NodeJS.Signals = 'SIGKILL'): Promise<number | null> {
    this.child?.kill(signal);
    return this.ended;
  }

  /** How the jobs or runs of this name have ended here, by its log. */
  outcomes(name: string): string[] {
    return this.log.filter((line) => line.includes(`"name":"${name}"`)).map((line) => JSON.parse(line).outcome);
  }

  /** The ids of its living children, which for a service are its workers. Linux only. */
  workers(): number[] {
    const pids = readdirSync('/proc').map(Number).filter(Boolean);
    return pids.filter((pid) => statusOf(pid)?.parent === this.pid);
  }
}

/** Nothing if the process has ended, even if it has not been reaped. Linux only. */
export function statusOf(pid: number): { parent: number; computing: boolean } | undefined {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
    const [state, parent] = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    return state === 'Z' ? undefined : { parent: Number(parent), computing: state === 'R' };
  } catch {
    return undefined;
  }
}
