import { writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { trafficModelFiles } from '@modeshare/synthetic';
import { median } from '@modeshare/numerics';
import { inScratchFolder, modeshare, type Options, type Row } from './measure.js';
import { runTapB, type Network } from './tap-b.js';

export function assignment({ data, tapB, repeats }: Options): Row[] {
  const at = (stem: string, tollWeight = 0, distanceWeight = 0): Network => ({
    net: `${stem}_net.tntp`,
    trips: `${stem}_trips.tntp`,
    tollWeight,
    distanceWeight,
  });
  return inScratchFolder((folder) => {
    for (const { name, text } of trafficModelFiles({ links: 29_500, zones: 400, seed: 1 })) {
      writeFileSync(join(folder, name), text);
    }
    return [
      race('Barcelona', at(join(data, 'tntp/Barcelona/Barcelona')), 2, tapB, repeats),
      race('Chicago Sketch', at(join(data, 'tntp/Chicago-Sketch/ChicagoSketch'), 0.02, 0.04), 2, tapB, repeats),
      race('a generated city of 29,500 links', at(join(folder, 'city')), 1, tapB, 1),
    ];
  });
}

/** The two take turns, so that a busy machine slows both alike. */
function race(name: string, network: Network, target: number, tapB: string | undefined, repeats: number): Row {
  const args = ['assign', '--network', network.net, '--od', network.trips, '--gap', '1e-10'];
  args.push('--toll-weight', `${network.tollWeight}`, '--distance-weight', `${network.distanceWeight}`);
  const threadCounts = [...new Set([1, 2, Math.min(8, availableParallelism())])];
  const turns = Array.from({ length: repeats }, () => {
    const ours = inScratchFolder((folder) => modeshare<{ objective: number }>(folder, args));
    const theirs = tapB ? threadCounts.map((threads) => runTapB(tapB, network, threads)) : [];
    if (theirs.some(({ objective }) => Math.abs(objective / ours.summary.objective - 1) > 1e-9)) {
      throw new Error(`The objectives for ${name} differ.`);
    }
    return { ours, theirs };
  });

  const work = `assign to 1e-10, ${name}`;
  const seconds = median(turns.map(({ ours }) => ours.summary.solveSeconds));
  const measured = `${seconds.toFixed(2)} s, ${turns[0].ours.peakGb.toFixed(2)} GB`;
  if (!tapB) return { work, measured };
  const peer = Math.min(...threadCounts.map((_, i) => median(turns.map(({ theirs }) => theirs[i].seconds))));
  return {
    work,
    measured: `${measured}; tap-b ${peer.toFixed(2)} s; ${(peer / seconds).toFixed(2)}×`,
    target: `${target}×`,
    met: peer / seconds >= target,
  };
}
