import { readFile } from 'node:fs/promises';
import { apiDescriber } from '@modeshare/gateway';
import { gatewayJson } from '@modeshare/service';
import { program } from '../src/program.js';
import { commandsIn } from './commands.js';
import { routesIn } from './routes.js';
import { studyKeysIn } from './study-files.js';

export const REFERENCE_PATH = 'docs/reference.md';

/** The page, from the command line's parser, the schema of study files and the built protos. */
export async function reference(): Promise<string> {
  const studySchema = (await import('@modeshare/study-files')).studyJsonSchema();
  const api = (await apiDescriber()).openApi(await gatewayJson(await readFile('dist/protos.binpb')), studySchema);
  const paragraphs = [
    '# Reference',
    'Every [command](#commands), [key of a study file](#study-files) and [HTTP route](#http-routes). `npm run reference` writes this page from the code.',
    '## Commands',
    '[Commands](commands.md) covers their results and their environment.',
    ...commandsIn(program()),
    '## Study files',
    '[Studies and data](studies.md#the-study-file) says how an input is written.',
    ...studyKeysIn(studySchema),
    '## HTTP routes',
    "[Interfaces](interfaces.md) covers tokens and errors. A server's `/openapi.json` has each message's fields. [Serving](serving.md#watching-it) has the probes and metrics.",
    routesIn(JSON.parse(JSON.stringify(api))),
  ];
  return `${paragraphs.filter(Boolean).join('\n\n')}\n`;
}
