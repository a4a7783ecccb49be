import { Command } from '../parser.js';
import { print, printValue, storeCommand, type StoreFlags } from '../store-command.js';
import { aligned } from '../terminal.js';
import { withGateway } from '../with-gateway.js';

export function studiesCommand(): Command {
  return new Command('studies')
    .description('list, show and remove the registered studies')
    .examples('studies list', 'studies show bristol')
    .addCommand(storeCommand('list', 'list the registered studies').examples('studies list').action(list))
    .addCommand(
      storeCommand('show', "print a study's file")
        .argument('<name>', 'the study')
        .examples('studies show bristol')
        .action(async (name: string, flags: StoreFlags) => {
          const response = await withGateway(flags, (gateway) => gateway.call((rpcs) => rpcs.getStudy({ name })));
          await print(flags, 'getStudy', response, response.study?.text.trimEnd() ?? '');
        }),
    )
    .addCommand(
      storeCommand('remove', 'stop a study from running again')
        .argument('<name>', 'the study')
        .examples('studies remove bristol')
        .action(async (name: string, flags: StoreFlags) => {
          await withGateway(flags, (gateway) => gateway.call((rpcs) => rpcs.removeStudy({ name })));
          await print(flags, 'removeStudy', {}, `Removed ${name}. Its runs stay until they are pruned.`);
        }),
    )
    .addCommand(
      storeCommand('schema', 'print the JSON Schema of study files, for an editor')
        .examples('studies schema')
        .action(async (flags: StoreFlags) =>
          printValue(flags, (await import('@modeshare/study-files')).studyJsonSchema()),
        ),
    );
}

async function list(flags: StoreFlags): Promise<void> {
  const response = await withGateway(flags, (gateway) => gateway.call((rpcs) => rpcs.listStudies({})));
  const rows = response.studies.map(({ name, study, latestGoodRun }) => [
    name,
    study?.kind?.$case ?? '',
    Object.values(study?.inputs ?? {})
      .map(({ dataset }) => dataset)
      .join(', '),
    latestGoodRun,
  ]);
  const words =
    rows.length > 0 ? aligned([['Study', 'Kind', 'Datasets', 'Latest good run'], ...rows]) : 'No study is registered.';
  await print(flags, 'listStudies', response, words);
}
