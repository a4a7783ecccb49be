import type { Summary } from '@modeshare/contracts';
import { count } from '@modeshare/diagnostics';
import type { Inspection } from '@modeshare/formats';
import { Command } from 'commander';
import { withReadOptions, withRunOptions, type RunFlags } from '../options.js';
import { runCommand } from '../run-command.js';
import { aligned } from '../terminal.js';

export function inspectCommand(): Command {
  const command = new Command('inspect')
    .description('show what is understood of a file, and its faults; writes nothing without --out')
    .argument('<file>');
  return withReadOptions(withRunOptions(command))
    .addHelpText('after', '\nExample:\n  modeshare inspect od.csv')
    .action((file: string, flags: RunFlags) =>
      runCommand({ kind: { $case: 'inspect', value: {} }, paths: { file }, out: flags.out, describe }, flags),
    );
}

function describe({ kind, format, rows, dates, facts, columns, faults, notes }: Inspection & Summary): string {
  const overview = [
    ['Kind', kind],
    ['Format', format],
    ['Rows', count(rows)],
    ...(dates ? [['Dates', `${dates.from} to ${dates.to}`]] : []),
    ...facts.map(({ label, value }) => [label, value]),
  ];
  const columnRows = columns.map(({ name, type, role = '', missing, min, max, examples }) => [
    name,
    type,
    role,
    count(missing),
    min === undefined ? examples.join(', ').slice(0, 60) : `${min} to ${max}`,
  ]);
  return [
    aligned(overview),
    ...(columns.length > 0 ? [aligned([['Column', 'Type', 'Read as', 'Missing', 'Values'], ...columnRows])] : []),
    ...notes,
    faults.length > 0 ? `Faults:\n${faults.join('\n')}` : 'No faults found.',
  ].join('\n\n');
}
