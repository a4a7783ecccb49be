import { messageOf } from '@modeshare/service';
import { checked, type ValueType } from '@modeshare/studies';
import { InvalidArgumentError } from 'commander';

/** A reader of quantities as the parser of a flag, so that its complaint names the flag. */
export function flag<T>(parse: (text: string, earlier?: T) => T): (text: string, earlier?: T) => T {
  return (text, earlier) => {
    try {
      return parse(text, earlier);
    } catch (error) {
      throw new InvalidArgumentError(messageOf(error));
    }
  };
}

export function valueOf<T>(type: ValueType<T>): (text: string, earlier?: T) => T {
  return flag((text, earlier) => checked(type, type.parse(text, earlier)));
}
