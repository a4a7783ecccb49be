import type { AssignSettings, AssignSummary } from '@modeshare/contracts';
import { count } from '@modeshare/diagnostics';
import { Command } from 'commander';
import { assumeOption, DEFAULT_OUT, withReadOptions, withRunOptions, type RunFlags } from '../options.js';
import { parseAmount, wholeNumber } from '../quantities.js';
import { runCommand } from '../run-command.js';

interface AssignFlags extends RunFlags, AssignSettings {
  network: string;
  od: string;
  zones?: string;
}

export function assignCommand(): Command {
  const command = new Command('assign')
    .description('find the flows at which no driver can do better by changing route')
    .requiredOption('--network <file>', 'links: TNTP or a table; or, with --zones, a street map')
    .requiredOption('--od <file>', 'trips between zones: TNTP or a table')
    .option('--zones <file>', 'zones, for a street map')
    .option('--gap <x>', 'the relative gap to reach', parseAmount, 1e-10)
    .option('--max-rounds <n>', 'stop after this many rounds, converged or not', wholeNumber(1, 1_000_000))
    .option('--toll-weight <x>', 'time that a unit of toll costs', parseAmount, 0)
    .option('--distance-weight <x>', 'time that a unit of length costs', parseAmount, 0)
    .addOption(assumeOption());
  return withReadOptions(withRunOptions(command))
    .addHelpText('after', '\nExample:\n  modeshare assign --network SiouxFalls_net.tntp --od SiouxFalls_trips.tntp')
    .action((flags: AssignFlags) => {
      const { network, od, zones, gap, maxRounds, tollWeight, distanceWeight, out = DEFAULT_OUT } = flags;
      const value = { settings: { gap, maxRounds, tollWeight, distanceWeight } };
      return runCommand({ kind: { $case: 'assign', value }, paths: { network, od, zones }, out, describe }, flags);
    });
}

function describe({ converged, relativeGap, rounds, objective, totalCost, trips }: AssignSummary): string {
  const leftOut = [
    [trips.withinZone, 'start and end in the same zone'],
    [trips.unserved, 'have no route'],
    [trips.unknownZone, 'name an unknown zone'],
  ] as const;
  return [
    `${converged ? 'Converged' : 'Not converged'}: relative gap ${relativeGap.toExponential(1)} after round ${rounds}.`,
    `Objective ${objective.toFixed(6)}; total cost ${totalCost.toFixed(6)}.`,
    `${count(trips.assigned)} of ${count(trips.inFile)} trips were assigned.`,
    ...leftOut.filter(([amount]) => amount > 0).map(([amount, reason]) => `  ${count(amount)} ${reason}.`),
  ].join('\n');
}
