// Commander's classes, with examples in the help, and with the same answer to a slip as everything else gives.
import { didYouMean, InputError, oneOfThese } from '@modeshare/diagnostics';
import * as commander from 'commander';

const HELP_FLAGS = ['-h', '--help'];

export class Command extends commander.Command {
  declare readonly commands: readonly Command[];
  /** What the help ends with, for the reference too. */
  readonly afterword = { notes: '', examples: new Array<string>() };

  constructor(name: string) {
    super(name);
    this.exitOverride().addHelpText('after', ({ command }) => (command === this ? this.afterwordText() : ''));
  }

  notes(text: string): this {
    this.afterword.notes = text;
    return this;
  }

  /** Each is what follows "modeshare". Only double quotes mean the same in every shell. */
  examples(...lines: string[]): this {
    this.afterword.examples.push(...lines.map((line) => `modeshare ${line}`));
    return this;
  }

  /** As it is typed, such as "modeshare data put". */
  fullName(): string {
    return this.parent instanceof Command ? `${this.parent.fullName()} ${this.name()}` : this.name();
  }

  /** Commander would say that a required flag is missing before it saw that the flag was misspelt. */
  override parseOptions(args: string[]): commander.ParseOptionsResult {
    const parsed = super.parseOptions(args);
    const refuse = (what: string, given: string, known: string[]): never => {
      const hint = didYouMean(given, known) || ` "${this.fullName()} --help" lists them.`;
      throw new InputError(`There is no ${what} "${given}".${hint}`);
    };
    if (this.commands.length > 0) {
      // A parent has already set aside the words that came before any flag.
      const [word] = [...(this.parent?.args.slice(1) ?? []), ...parsed.operands];
      const names = [...this.commands.map((command) => command.name()), 'help'];
      if (word && !word.startsWith('-') && !names.includes(word)) refuse('command', word, names);
    } else if (parsed.unknown.length > 0 && !parsed.unknown.some((word) => HELP_FLAGS.includes(word))) {
      refuse('flag', parsed.unknown[0].split('=')[0], [...this.options.flatMap(({ long }) => long ?? []), '--help']);
    }
    return parsed;
  }

  private afterwordText(): string {
    const { notes, examples } = this.afterword;
    return `${notes && `\n${notes}\n`}\n${examples.length > 1 ? 'Examples' : 'Example'}:\n  ${examples.join('\n  ')}`;
  }
}

export class Option extends commander.Option {
  override choices(values: readonly string[]): this {
    return super.choices(values).argParser(oneOf(values));
  }
}

export class Argument extends commander.Argument {
  override choices(values: readonly string[]): this {
    return super.choices(values).argParser(oneOf(values));
  }
}

function oneOf(choices: readonly string[]): (text: string) => string {
  return (text) => {
    if (!choices.includes(text)) throw new commander.InvalidArgumentError(oneOfThese(text, choices));
    return text;
  };
}
