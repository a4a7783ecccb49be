import { median, sum } from '@modeshare/numerics';
import { campaign } from '../faults/campaign.js';
import { KINDS } from '../faults/kills.js';
import { type Options, type Row } from './measure.js';

export async function* faults({ kills: count, seed }: Options): AsyncIterable<Row> {
  const { kills, failures, natsVersion } = await campaign(count, seed);
  for (const kind of KINDS) {
    const seconds = kills.filter((kill) => kill.kind === kind).map(({ recoverySeconds }) => recoverySeconds);
    if (seconds.length === 0) continue;
    yield {
      work: `${seconds.length} kills: ${kind}`,
      measured: `the run ended ${median(seconds).toFixed(1)} s later at the median, ${Math.max(...seconds).toFixed(1)} s at worst`,
    };
  }

  const plans = kills.filter(({ workload }) => workload.service === 'optimiser').length;
  const registered = kills.filter((kill) => kill.registered).length;
  const misses = sum(kills.map((kill) => kill.misses));
  const versions = sum(kills.map(({ ledger }) => ledger.versions.length));
  const runs = sum(kills.map(({ ledger }) => ledger.runs.size));
  yield {
    work: `${kills.length} kills in mid-run, on nats-server ${natsVersion}, seed ${seed} (${plans} in plans, ${registered} in registered studies; ${misses} more came too late to count)`,
    measured: failures.join('; ') || `${versions} versions and ${runs} runs kept, with their events; all results equal`,
    target: 'nothing lost, hung or changed',
    met: failures.length === 0 && kills.length === count,
  };
}
