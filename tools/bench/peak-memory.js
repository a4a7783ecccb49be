// Loaded into a command, to print the most memory that it and its workers held at once. Linux only.
import { readFileSync } from 'node:fs';
import { setInterval } from 'node:timers';

const read = (path) => {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
};

let peakKb = 0;
setInterval(() => {
  const workers = read(`/proc/self/task/${process.pid}/children`).split(' ').filter(Boolean);
  // A worker's other pages are Node's own code, which it shares with the command.
  const ownKb = workers.map((pid) => Number(/RssAnon:\s+(\d+)/.exec(read(`/proc/${pid}/status`))?.[1] ?? 0));
  peakKb = Math.max(
    peakKb,
    ownKb.reduce((total, kb) => total + kb, process.memoryUsage.rss() / 1024),
  );
}, 50).unref();
process.on('exit', () => console.error('peak kB', Math.round(peakKb)));
