import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const PATIENCE_MS = 120_000;

export type Variables = Record<string, string>;

export interface Output {
  stdout: string;
  stderr: string;
}

export interface Started {
  child: ChildProcess;
  output: Output;
  ended: Promise<Output & { status: number | null }>;
}

/** The built command of a checkout, with a scratch folder and a home of its own. */
export class Installation {
  readonly folder = mkdtempSync(join(tmpdir(), 'modeshare-release-'));
  private readonly started: Started[] = [];

  constructor(readonly checkout: string) {}

  /** Words are parted at spaces, unless they come as a list. */
  start(words: string | string[], variables: Variables = {}): Started {
    const inherited = Object.entries(process.env).filter(([name]) => !/^(OTEL_|MODESHARE_(?!NATS_SERVER))/.test(name));
    const args = typeof words === 'string' ? words.split(' ') : words;
    const child = spawn(process.execPath, [join(this.checkout, 'bin/modeshare.js'), ...args], {
      cwd: this.folder,
      env: { ...Object.fromEntries(inherited), MODESHARE_HOME: this.path('home'), ...variables },
    });
    const output = { stdout: '', stderr: '' };
    child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
    child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
    const started = { child, output, ended: once(child, 'close').then(([status]) => ({ status, ...output })) };
    this.started.push(started);
    return started;
  }

  /** What a command prints, which must succeed. */
  async run(words: string | string[], variables?: Variables): Promise<string> {
    const { status, stdout, stderr } = await this.start(words, variables).ended;
    if (status !== 0) throw new Error(`"modeshare ${[words].flat().join(' ')}" ended with ${status}: ${stderr}`);
    return stdout;
  }

  path(name: string): string {
    return join(this.folder, name);
  }

  read(name: string): string {
    return readFileSync(this.path(name), 'utf8');
  }

  write(name: string, content: string | Uint8Array): void {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), content);
  }

  async remove(): Promise<void> {
    for (const { child } of this.started) child.kill();
    await Promise.all(this.started.map(({ ended }) => ended));
    rmSync(this.folder, { recursive: true, maxRetries: 5 });
  }
}

export async function withInstallation<T>(checkout: string, use: (at: Installation) => Promise<T>): Promise<T> {
  const installation = new Installation(checkout);
  try {
    return await use(installation);
  } finally {
    await installation.remove();
  }
}

/** Waits until `find` gives something. */
export async function until<T>(
  what: string,
  find: () => Promise<T | undefined | false> | T | undefined | false,
): Promise<T> {
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(20)) {
    const found = await find();
    if (found) return found;
  }
  throw new Error(`Waited in vain for ${what}.`);
}
