import { messageOf } from '@modeshare/service';
import { parseNumber } from '@modeshare/studies';
import { InvalidArgumentError } from 'commander';

/** A reader of quantities as the parser of a flag, so that its complaint names the flag. */
export function flag<T>(parse: (text: string) => T): (text: string) => T {
  return (text) => {
    try {
      return parse(text);
    } catch (error) {
      throw new InvalidArgumentError(messageOf(error));
    }
  };
}

export function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    const value = /^\d+$/.test(text) ? Number(text) : NaN;
    if (!(value >= min && value <= max)) throw new InvalidArgumentError(`Give a whole number from ${min} to ${max}.`);
    return value;
  };
}

/** For a flag that is repeated, as in `--column origin=from --column destination=to`. */
export function collectNamed(text: string, before: Record<string, string> = {}): Record<string, string> {
  const [, name, value] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError('Give NAME=VALUE.');
  return { ...before, [name.trim()]: value };
}

export function collectNumbers(text: string, before: Record<string, number> = {}): Record<string, number> {
  const [[name, written]] = Object.entries(collectNamed(text));
  return { ...before, [name]: flag(parseNumber)(written) };
}

/** For a flag that is repeated, since its values may have commas of their own. */
export function collect(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

/** For a list with commas, whose flag may be repeated too. */
export function collectNames(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(',').map((name) => name.trim())];
}
