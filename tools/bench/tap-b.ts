import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inScratchFolder } from './measure.js';

export interface Network {
  net: string;
  trips: string;
  tollWeight: number;
  distanceWeight: number;
}

/** Seconds of solving by tap-b's own clock, which leaves out its reading and its checks of the gap. */
export function runTapB(program: string, network: Network, threads: number): { seconds: number; objective: number } {
  return inScratchFolder((folder) => {
    const weights = `<TOLL FACTOR> ${network.tollWeight}\n<DISTANCE FACTOR> ${network.distanceWeight}\n`;
    writeFileSync(join(folder, 'net.tntp'), weights + readFileSync(network.net, 'utf8'));
    writeFileSync(join(folder, 'trips.tntp'), readFileSync(network.trips));
    const parameters = {
      'NETWORK FILE': 'net.tntp',
      'TRIPS FILE': 'trips.tntp',
      'FILE PATH': './',
      'CONVERGENCE GAP': 1e-10,
      'NUMBER OF THREADS': threads,
      'MAX ITERATIONS': 1000,
      'MAX RUN TIME': 3600,
    };
    const lines = Object.entries(parameters).map(([name, value]) => `<${name}> ${value}\n`);
    writeFileSync(join(folder, 'parameters.txt'), lines.join(''));

    const output = execFileSync(program, ['parameters.txt'], { cwd: folder, encoding: 'utf8', stdio: 'pipe' });
    const first = /Initialization done in ([\d.]+) s/.exec(output);
    const last = [...output.matchAll(/Iteration \d+: gap ([\d.]+), obj ([\d.]+), time ([\d.]+)/g)].at(-1);
    if (!first || !last || Number(last[1]) > 1e-10) throw new Error(`tap-b did not converge:\n${output}`);
    return { seconds: Number(first[1]) + Number(last[3]), objective: Number(last[2]) };
  });
}
