import type { File as Stored } from '@modeshare/contracts';
import { isCompanion, withCompanions } from '@modeshare/figures';
import { describe, type Inputs } from '@modeshare/studies';
import { button, element, withAttributes } from '../../parts/element.js';
import { post } from '../api.js';
import { attempt, messageOf, statusLine, textInput } from '../widgets.js';
import { keep, type Draft } from './draft.js';
import { inspect, inspectionView } from './inspection.js';

const NAMES_SHOWN = 3;

/** One input of the form. */
export interface Slot {
  role: string;
  element: HTMLElement;
  put(files: Stored[]): void;
  /** Reads its file again, as after a change of setting. */
  refresh(): void;
}

/** Each file, followed by any that belong with it, as a shapefile's do. */
async function upload(files: File[]): Promise<Stored[][]> {
  const stored: Stored[] = [];
  for (const file of files)
    stored.push({ name: file.name, artifact: (await post<Stored>('/v1/artifacts', file)).artifact });
  const groups = withCompanions(stored).filter(([{ name }]) => !isCompanion(name));
  if (groups.length === 0)
    throw new Error('Choose the .shp file, or the other file that those belong with, together with them.');
  return groups.sort(([a], [b]) => a.name.localeCompare(b.name));
}

/** A button that chooses files. They can also be dropped on `target`. */
function filePicker(
  text: string,
  name: string,
  target: HTMLElement,
  status: HTMLElement,
  take: (groups: Stored[][]) => Promise<void> | void,
): HTMLElement {
  const input = textInput('', { type: 'file', multiple: '', 'aria-label': name });
  const receive = (files: File[]): void =>
    void (files.length > 0 && attempt(input, status, 'Sending…', async () => take(await upload(files))));
  input.addEventListener('change', () => {
    receive([...(input.files ?? [])]);
    input.value = '';
  });
  target.addEventListener('dragover', (event) => event.preventDefault());
  target.addEventListener('drop', (event) => {
    event.preventDefault();
    event.stopPropagation();
    receive([...(event.dataTransfer?.files ?? [])]);
  });
  return element('label.plain.picks', text, input);
}

/** `onColumns` is told when a column is named, which holds for all of a study's files. */
export function fileSlot(draft: Draft, role: string, inputs: Inputs, onColumns: () => void): Slot {
  const { label, help, kind, takesMany } = inputs[role];
  const [names, status, understood] = [element('span.aside'), statusLine(), element('div.stack')];
  const slot = withAttributes(element('div.slot.stack'), { role: 'group', 'aria-label': label });
  const remove = button('plain', () => put([]), 'Remove');
  const picker = filePicker('Choose…', `Choose a file: ${label}`, slot, status, (groups) => {
    if (groups.length > 1 && !takesMany) throw new Error('This takes one file, or the parts of one shapefile.');
    put(groups.flat());
  });
  slot.append(
    element('div.slot-head', element('p', element('strong', label), names), element('div.actions', remove, picker)),
    status,
    understood,
  );

  function put(files: Stored[]): void {
    draft.inputs = Object.fromEntries([
      ...Object.entries(draft.inputs).filter(([own]) => own !== role),
      ...(files.length > 0 ? [[role, { files }]] : []),
    ]);
    keep(draft);
    if (files.length > 0) slot.closest('details')?.setAttribute('open', '');
    void refresh();
  }

  function nameColumn(header: string, as: string): void {
    draft.column = Object.fromEntries([
      ...Object.entries(draft.column).filter(([, own]) => own !== header),
      ...(as ? [[as, header]] : []),
    ]);
    keep(draft);
    onColumns();
    void refresh().then(() =>
      [...understood.querySelectorAll('select')].find(({ ariaLabel }) => ariaLabel?.includes(`“${header}”`))?.focus(),
    );
  }

  let asked = 0;
  async function refresh(): Promise<void> {
    const [turn, { files = [] } = {}] = [++asked, draft.inputs[role]];
    remove.hidden = files.length === 0;
    names.textContent =
      files
        .slice(0, NAMES_SHOWN)
        .map(({ name }) => name)
        .join(', ') + (files.length > NAMES_SHOWN ? ` and ${files.length - NAMES_SHOWN} more` : '') || describe(help);
    if (files.length === 0) return understood.replaceChildren();
    understood.ariaBusy = 'true';
    understood.prepend(element('p.status', takesMany && files.length > 1 ? 'Reading the first…' : 'Reading…'));
    const content = await inspect(takesMany ? withCompanions(files)[0] : files, draft, kind).then(
      (result) => inspectionView(result, draft, nameColumn),
      (error) => [element('p.caveat.message', messageOf(error))],
    );
    if (turn !== asked) return;
    understood.replaceChildren(...element('div', ...content).childNodes);
    understood.ariaBusy = 'false';
  }

  return { role, element: slot, put, refresh: () => void refresh() };
}

/** Takes any files, and gives each to the input that it turns out to be for. */
export function dropZone(draft: Draft, slots: Slot[], inputs: Inputs): HTMLElement {
  const [zone, status] = [element('div.drop'), statusLine()];
  const sort = async (groups: Stored[][]): Promise<void> => {
    const sorted = new Map<Slot, Stored[]>();
    const unplaced: string[] = [];
    for (const files of groups) {
      const { kind } = await inspect(files, draft).catch(() => ({ kind: '' }));
      const slot = slots.find(({ role }) => inputs[role].kind === (kind === 'points' ? 'zones' : kind));
      if (slot && (!sorted.has(slot) || inputs[slot.role].takesMany))
        sorted.set(slot, [...(sorted.get(slot) ?? []), ...files]);
      else unplaced.push(files[0].name);
    }
    for (const [slot, files] of sorted) slot.put(files);
    if (unplaced.length > 0)
      throw new Error(
        `It is not clear what these are for: ${unplaced.join(', ')}. Choose each beside its own name below.`,
      );
  };
  zone.append(
    element('p', 'Drop your files here, and each goes to its place.'),
    filePicker('Choose files…', 'Choose files', zone, status, sort),
    status,
  );
  return zone;
}
