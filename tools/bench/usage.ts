import { readFileSync } from 'node:fs';

/** Linux reports CPU time in hundredths of a second, whatever its own tick. */
const MS_PER_TICK = 10;

/** What a process has used, over all its threads. Linux only. */
export function usageOf(pid: number): { cpuMs: number; residentMb: number } {
  const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
  const [user, system] = stat
    .slice(stat.lastIndexOf(')') + 2)
    .split(' ')
    .slice(11)
    .map(Number);
  const residentKb = Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]);
  return { cpuMs: MS_PER_TICK * (user + system), residentMb: residentKb / 1024 };
}
