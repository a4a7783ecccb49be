import { declarationOf, flagOf, type Given, type StudyKind } from '@modeshare/studies';
import { DEFAULT_OUT, MAIN_OPTIONS, settingOption, withRunOptions, type RunFlags } from '../options.js';
import { Argument, Command, Option } from '../parser.js';
import { runCommand } from '../run-command.js';

type Paths = Record<string, string | string[] | undefined>;

/** A study's command, from its declaration. */
export function studyCommand(kind: StudyKind): Command {
  const { description, inputs, settings, notes = '', examples, form } = declarationOf(kind);
  const command = new Command(kind).description(description);
  const options: Option[] = [];
  for (const [role, { help, isRequired = false, isArgument, takesMany, group = MAIN_OPTIONS }] of Object.entries(
    inputs,
  )) {
    if (isArgument) command.addArgument(new Argument(isRequired ? `<${role}>` : `[${role}]`, help));
    else {
      const option = new Option(`${flagOf(role)} ${takesMany ? '<files...>' : '<file>'}`, help);
      options.push(option.makeOptionMandatory(isRequired).helpGroup(group));
    }
  }
  options.push(...Object.entries(settings).map(([key, setting]) => settingOption(key, setting)));
  for (const option of options.sort((a, b) => Number(b.mandatory) - Number(a.mandatory))) command.addOption(option);
  return withRunOptions(command)
    .notes(notes)
    .examples(...examples)
    .action(() => {
      const flags = command.opts<RunFlags & Given & Paths>();
      const paths = Object.entries(inputs).map(([role, { isArgument }]) => [
        role,
        isArgument ? command.args[0] : flags[role],
      ]);
      return runCommand(kind, Object.fromEntries(paths), { ...(form && { out: DEFAULT_OUT }), ...flags });
    });
}
