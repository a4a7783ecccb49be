import { describe, helpOf, type SettingDeclaration, type ValueType } from '@modeshare/studies';
import { withAttributes } from '../../parts/element.js';
import { field, inWords, selectOf, textInput } from '../widgets.js';

/** The control for one key of a study file. It calls `set` with the key's value, or with undefined for its default. */
export function settingField(
  key: string,
  setting: SettingDeclaration,
  value: unknown,
  set: (value: unknown) => void,
): HTMLElement {
  const { type, isRequired } = setting;
  const [, hint = '', usual = ''] = /^(.*?)(?: \(default: (.*)\))?$/.exec(describe(helpOf(setting))) ?? [];
  const listening = <Control extends HTMLElement>(control: Control, read: (control: Control) => unknown): Control => {
    control.addEventListener('input', () => set(read(control)));
    return control;
  };
  if (type.form === 'switch') {
    const box = Object.assign(textInput('', { type: 'checkbox' }), { checked: value === true });
    const made = field(
      inWords(key),
      listening(box, ({ checked }) => checked || undefined),
      hint,
    );
    made.classList.add('ticked');
    return made;
  }
  if (type.choices) {
    const select = selectOf(
      [['', usual ? `As usual (${usual})` : 'As usual'], ...type.choices.map((one): [string, string] => [one, one])],
      String(value ?? ''),
    );
    return field(
      inWords(key),
      listening(select, (control) => control.value || undefined),
      hint,
    );
  }
  if (type.form === 'map' || type.form === 'list') {
    const isList = type.form === 'list';
    const area = withAttributes(document.createElement('textarea'), { rows: 2 });
    area.value = Object.entries(value ?? {})
      .map(([name, one]) => (isList ? one : `${name} = ${one}`))
      .join('\n');
    const read = (): unknown => {
      const lines = area.value
        .split('\n')
        .map((line) => line.trim())
        .filter(Boolean);
      if (lines.length === 0) return undefined;
      return isList
        ? lines.map((line) => typed(line, type.item))
        : Object.fromEntries(
            lines
              .map((line) => /^([^=]*?) *(?:= *(.*))?$/.exec(line)?.slice(1) ?? [])
              .map(([name, one = '']) => [name, one]),
          );
    };
    return field(inWords(key), listening(area, read), `${hint}. One to a line${isList ? '' : ', as name = value'}.`);
  }
  const choices = type.item?.choices;
  const input = textInput(String(value ?? ''), { placeholder: usual, ...(isRequired && { required: '' }) });
  return field(
    inWords(key),
    listening(input, (control) => (control.value.trim() ? typed(control.value.trim(), type) : undefined)),
    choices ? `${hint}: ${choices.join(', ')}` : hint,
  );
}

/** Text that is not the number asked for is left for the server to refuse, in its own words. */
function typed(text: string, type?: ValueType<unknown>): string | number {
  return (type?.form === 'number' || type?.form === 'integer') && Number.isFinite(Number(text)) ? Number(text) : text;
}
