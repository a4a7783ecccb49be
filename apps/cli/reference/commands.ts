import type { Command } from '../src/parser.js';
import { code, table } from './markdown.js';

const headingOf = ({ helpGroupHeading = '' }: Command['options'][number]): string => helpGroupHeading;

/** Paragraphs on each command that does something. A group of flags that several share is listed under the first. */
export function commandsIn(program: Command): string[] {
  const firstWith = new Map<string, string>();
  return leavesOf(program).flatMap((command) => {
    const help = command.createHelp();
    const name = command.fullName().replace(/^\S+ /, '');
    const groups = [...new Set(command.options.map(headingOf))].flatMap((heading) => {
      const options = command.options.filter((one) => headingOf(one) === heading && !one.hidden);
      const flags = table(
        ['Flag', 'Meaning'],
        options.map((one) => [code(one.flags), (one.mandatory ? 'required: ' : '') + help.optionDescription(one)]),
      );
      if (!heading) return [flags];
      const first = firstWith.get(flags);
      if (first) return [`**${heading}** as for [${code(first)}](#${first.replaceAll(' ', '-')}).`];
      firstWith.set(flags, name);
      return [`**${heading}**`, flags];
    });
    const { notes, examples } = command.afterword;
    return [
      `### ${code(name)}`,
      `${code(help.commandUsage(command))}: ${command.description()}.`,
      ['```sh', ...examples, '```'].join('\n'),
      table(
        ['Argument', 'Meaning'],
        command.registeredArguments.map((one) => [code(one.name()), help.argumentDescription(one)]),
      ),
      ...groups,
      notes && ['```', notes, '```'].join('\n'),
    ];
  });
}

export function leavesOf(command: Command): Command[] {
  return command.commands.length > 0 ? command.commands.flatMap(leavesOf) : [command];
}
