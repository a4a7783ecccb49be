import { button, element } from '../../parts/element.js';
import { saveAs } from '../api.js';
import { withForm } from '../catalogue.js';
import { field, form, textInput, type Screen } from '../widgets.js';
import { discard, keep, submit, yamlOf, type Draft } from './draft.js';
import { dropZone, fileSlot } from './files.js';
import { settingField } from './setting-field.js';
import { READ_SETTINGS, settle, type Settings } from '@modeshare/studies';

/** A study's files and settings, from its declaration. A draft keeps whatever else a study file had. */
export async function formScreen(draft: Draft): Promise<Screen> {
  const {
    inputs,
    settings: own,
    form: { title, question, main },
  } = withForm(draft.kind);
  const settings: Settings = { ...own, settle };
  const mainRoles = main.filter((key) => key in inputs);
  const slots = [...new Set([...mainRoles, ...Object.keys(inputs)])].map((role) =>
    fileSlot(draft, role, inputs, readAll),
  );
  const named = element('p.aside');
  function readAll(): void {
    const names = Object.entries(draft.column).map(([role, header]) => `“${header}” as ${role}`);
    const forget = (): void => {
      keep(Object.assign(draft, { column: {} }));
      readAll();
    };
    named.hidden = names.length === 0;
    named.replaceChildren(`You chose to read ${names.join(', ')}. `, button('link', forget, 'Forget that'));
    for (const slot of slots) slot.refresh();
  }
  const fieldsFor = (keys: string[]): HTMLElement =>
    element(
      'div.fields',
      ...keys.map((key) => {
        const made = settingField(key, settings[key], draft.settings[key], (value) =>
          keep(Object.assign(draft, { settings: { ...draft.settings, [key]: value } })),
        );
        if (key in READ_SETTINGS) made.addEventListener('change', readAll);
        return made;
      }),
    );
  // Columns are named beneath their files.
  const others = Object.keys(settings).filter((key) => key !== 'column' && !main.includes(key));
  const folded = (summary: string, isOpen: boolean, ...content: HTMLElement[]): HTMLElement => {
    const details = element('details.stack', element('summary', summary), ...content);
    details.toggleAttribute('open', isOpen);
    return details;
  };
  const foldedSettings = (summary: string, keys: string[]): HTMLElement =>
    folded(
      summary,
      keys.some((key) => draft.settings[key] !== undefined),
      fieldsFor(keys),
    );

  const name = textInput(draft.name, { required: '', ...(!draft.isNew && { readonly: '' }) });
  name.addEventListener('input', () => keep(Object.assign(draft, { name: name.value.trim() })));
  const startAgain = (): void => {
    discard(draft);
    location.reload();
  };
  const run = async (): Promise<void> => {
    const missing = Object.entries(inputs).flatMap(([role, { label, isRequired }]) =>
      isRequired && !draft.inputs[role] ? `“${label}”` : [],
    );
    if (missing.length > 0) throw new Error(`Choose a file for ${missing.join(' and ')} first.`);
    // The server speaks of lines of a study file, which this form's user has not seen.
    await submit(draft).catch(({ message }: Error) =>
      Promise.reject(new Error(message.replace(/^The study file(, line \d+)?: /gm, ''))),
    );
  };

  const more = slots.slice(mainRoles.length);
  const content = form(
    'Run',
    run,
    draft.isOvertaken === true &&
      element(
        'p.caveat',
        'This study has been changed since you began these changes. Running them undoes that; discard them to start from it.',
      ),
    element('h2', 'Files'),
    dropZone(draft, slots, inputs),
    ...slots.slice(0, mainRoles.length).map((slot) => slot.element),
    more.length > 0 &&
      folded(
        'More files, all optional',
        more.some(({ role }) => role in draft.inputs),
        ...more.map((slot) => slot.element),
      ),
    named,
    foldedSettings(
      'If a file is ambiguous',
      others.filter((key) => key in READ_SETTINGS),
    ),
    element('h2', 'Settings'),
    element('div.fields', field('Name', name, 'What the study is listed as')),
    fieldsFor(main.filter((key) => key in settings)),
    foldedSettings(
      'More settings',
      others.filter((key) => !(key in READ_SETTINGS)),
    ),
  );
  content.querySelector(':scope > .actions')?.append(
    button('plain', () => saveAs(`${draft.name}.yaml`, new Blob([yamlOf(draft, true)])), 'Download as YAML'),
    button('plain', startAgain, draft.isNew ? 'Start again' : 'Discard changes'),
  );
  return {
    title,
    content: [element('h1', title), element('p.lead', question), content],
    onShown: readAll,
  };
}
