import { VERSION } from '@modeshare/contracts';
import { STUDY_KINDS } from '@modeshare/studies';
import { backupCommand, restoreCommand } from './commands/backup.js';
import { dataCommand } from './commands/data.js';
import { demoCommand } from './commands/demo.js';
import { runStudyCommand } from './commands/run.js';
import { runsCommand } from './commands/runs.js';
import { serveCommand } from './commands/serve.js';
import { serviceCommand } from './commands/service.js';
import { studiesCommand } from './commands/studies.js';
import { studyCommand } from './commands/study.js';
import { Command } from './parser.js';

const COMMANDS = [
  demoCommand,
  ...STUDY_KINDS.map((kind) => () => studyCommand(kind)),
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
