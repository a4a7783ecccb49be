import { InputError } from '@modeshare/diagnostics';
import { cityCommand, cityFilesOf, withCityData, type CityFlags } from '../city-options.js';
import { DEFAULT_OUT, withReadOptions, withRunOptions } from '../options.js';
import type { Command } from '../parser.js';
import { runCommand } from '../run-command.js';

export function calibrateCommand(): Command {
  const command = cityCommand('calibrate', "estimate congestion and mode choice from a city's own data");
  return withReadOptions(withRunOptions(withCityData(command)))
    .examples('calibrate --network city.osm.pbf --zones zones.geojson --od od.csv --counts counts.csv')
    .action((flags: CityFlags) => {
      const { counts, times, traits, elevations, transit } = flags;
      if (!(counts ?? times ?? traits ?? elevations ?? transit))
        throw new InputError('Give something to estimate from: --counts, --times or --traits.');
      return runCommand('calibrate', cityFilesOf(flags), { out: DEFAULT_OUT, ...flags });
    });
}
