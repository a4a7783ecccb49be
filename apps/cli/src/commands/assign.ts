import { parseAmount } from '@modeshare/studies';
import {
  assumeOption,
  DEFAULT_OUT,
  dispersionOption,
  withReadOptions,
  withRunOptions,
  type RunFlags,
} from '../options.js';
import { Command } from '../parser.js';
import { flag, wholeNumber } from '../quantities.js';
import { runCommand } from '../run-command.js';

export function assignCommand(): Command {
  const command = new Command('assign')
    .description('find the flows at which no driver can do better by changing route')
    .requiredOption('--network <file>', 'links: TNTP or a table; or, with --zones, a street map')
    .requiredOption('--od <file>', 'trips between zones: TNTP or a table')
    .option('--zones <file>', 'zones, for a street map')
    .option('--gap <x>', 'the relative gap to reach (default: 1e-10)', flag(parseAmount))
    .option('--max-rounds <n>', 'stop after this many rounds, converged or not', wholeNumber(1, 1_000_000))
    .addOption(dispersionOption())
    .option('--toll-weight <x>', 'time that a unit of toll costs', flag(parseAmount), 0)
    .option('--distance-weight <x>', 'time that a unit of length costs', flag(parseAmount), 0)
    .addOption(assumeOption());
  return withReadOptions(withRunOptions(command))
    .examples('assign --network SiouxFalls_net.tntp --od SiouxFalls_trips.tntp')
    .action(({ network, od, zones, ...flags }: RunFlags & { network: string; od: string; zones?: string }) =>
      runCommand('assign', { network, od, zones }, { out: DEFAULT_OUT, ...flags }),
    );
}
