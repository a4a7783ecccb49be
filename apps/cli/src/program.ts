import { VERSION } from '@modeshare/contracts';
import { assignCommand } from './commands/assign.js';
import { backupCommand, restoreCommand } from './commands/backup.js';
import { bikeShareCommand } from './commands/bike-share.js';
import { calibrateCommand } from './commands/calibrate.js';
import { dataCommand } from './commands/data.js';
import { demoCommand } from './commands/demo.js';
import { fuelCommand } from './commands/fuel.js';
import { inspectCommand } from './commands/inspect.js';
import { evaluateCommand, planCommand } from './commands/lanes.js';
import { indexCommand } from './commands/price-index.js';
import { regressCommand } from './commands/regress.js';
import { rideHailCommand } from './commands/ride-hail.js';
import { runStudyCommand } from './commands/run.js';
import { runsCommand } from './commands/runs.js';
import { serveCommand } from './commands/serve.js';
import { serviceCommand } from './commands/service.js';
import { studiesCommand } from './commands/studies.js';
import { Command } from './parser.js';

const COMMANDS = [
  demoCommand,
  planCommand,
  evaluateCommand,
  assignCommand,
  calibrateCommand,
  regressCommand,
  bikeShareCommand,
  rideHailCommand,
  fuelCommand,
  indexCommand,
  inspectCommand,
  runStudyCommand,
  dataCommand,
  studiesCommand,
  runsCommand,
  serveCommand,
  serviceCommand,
  backupCommand,
  restoreCommand,
];

export function program(): Command {
  const root = new Command('modeshare')
    .description('Tells a city, from its own data, how people will travel if something changes.')
    .version(VERSION)
    .examples('demo', 'plan --help');
  for (const command of COMMANDS) root.addCommand(command());
  return root;
}
