import type { CalibrateSummary, CongestionFigures } from '@modeshare/contracts';
import { InputError, percent, plural } from '@modeshare/diagnostics';
import type { Command } from 'commander';
import { cityCommand, cityOf, withCityData, type CityFlags } from '../city-options.js';
import { DEFAULT_OUT, withReadOptions, withRunOptions } from '../options.js';
import { runCommand } from '../run-command.js';
import { aligned } from '../terminal.js';

export function calibrateCommand(): Command {
  const command = cityCommand('calibrate', "estimate congestion and mode choice from a city's own data");
  return withReadOptions(withRunOptions(withCityData(command)))
    .addHelpText(
      'after',
      '\nExample:\n  modeshare calibrate --network city.osm.pbf --zones zones.geojson --od od.csv --counts counts.csv',
    )
    .action((flags: CityFlags) => {
      const { counts, times, traits, elevations, out = DEFAULT_OUT } = flags;
      if (!(counts ?? times ?? traits ?? elevations))
        throw new InputError('Give something to estimate from: --counts, --times or --traits.');
      return runCommand({ kind: { $case: 'calibrate', value: {} }, ...cityOf(flags), out, describe }, flags);
    });
}

function describe({ generated, congestion, coefficients, assumptions }: CalibrateSummary): string {
  const rows = Object.entries(coefficients).map(([name, { estimate, stdError }]) => [
    name,
    estimate.toPrecision(4),
    stdError.toPrecision(2),
  ]);
  const coverage = assumptions.find(({ name }) => name === 'choice.coverage');
  return [
    generated && 'This is a generated city, not a real one.',
    congestion?.verdict,
    rows.length > 0 ? aligned([['', 'Estimate', 'Std. error'], ...rows], 1) : 'Nothing could be estimated.',
    congestion && fit(congestion),
    coverage && `The worth of a lane to cyclists: ${coverage.source}`,
  ]
    .filter(Boolean)
    .join('\n\n');
}

function fit({ counts, times, flowError, flowErrorAssumed, wardropError, timeErrors }: CongestionFigures): string {
  const parts: string[] = [];
  if (counts.matched > 0) {
    parts.push(
      `On ${plural(counts.matched, 'count')} the flow error is ${percent(flowError)}, against ${percent(flowErrorAssumed)} ` +
        `with nothing estimated. The Wardrop error is ${percent(wardropError)}.`,
    );
  }
  if (timeErrors.length > 0) {
    const on = times.heldOut > 0 ? plural(times.heldOut, 'held-out route') : plural(times.fitted, 'fitted route');
    const rows = timeErrors.map(({ predictor, weighted, simple }) => [predictor, percent(weighted), percent(simple)]);
    parts.push(aligned([[`Error in the times of ${on}`, 'By drive', 'By route'], ...rows], 1));
  }
  return parts.join('\n\n');
}
