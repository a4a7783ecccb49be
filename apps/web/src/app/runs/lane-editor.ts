import type { PlanReport, TryLanesResponse } from '@modeshare/contracts';
import type { MapPanel } from '../../map/map-panel.js';
import { button, element } from '../../parts/element.js';
import { kilometres, signed } from '../../parts/numbers.js';
import { table } from '../../parts/table.js';
import { gained, worstDelayOf } from '../../plan/outlines.js';
import { post } from '../api.js';
import type { Run } from '../records.js';
import { field, form, messageOf, selectOf, statusLine, textInput } from '../widgets.js';
import { saveScenario } from './scenario.js';
import { verdict } from './verdict.js';

/** The address lists the corridors that were changed. */
const CHANGED = 'changed';

/** What can be added or removed by hand. Its streets are all in the plan, or none is. */
interface Corridor {
  name: string;
  streets: number[];
  isPlanned: boolean;
}

/** The plan's own corridors, and then whatever it left of the candidates. */
function corridorsOf({ streets, corridors, routes, candidates = [] }: PlanReport): Corridor[] {
  const isNew = (street: number): boolean => streets.lane[street] === 'new';
  const planned = [...streets.lane.keys()].filter(isNew);
  const nameOf = (some: number[]): string =>
    [...new Set(some.map((street) => streets.name[street]).filter(Boolean))].slice(0, 2).join(' – ') || 'Unnamed road';
  const others = candidates
    .map(({ name, streets: some }) => ({
      name: name ?? nameOf(some),
      streets: some.filter((street) => !isNew(street)),
      isPlanned: false,
    }))
    .filter((corridor) => corridor.streets.length > 0)
    .sort((a, b) => a.name.localeCompare(b.name));
  const numbered = others.map((corridor) => {
    const namesakes = others.filter(({ name }) => name === corridor.name);
    return namesakes.length > 1
      ? { ...corridor, name: `${corridor.name}, part ${namesakes.indexOf(corridor) + 1}` }
      : corridor;
  });
  return [
    ...corridors.map(({ number, name }) => ({
      // The numbers on a map of routes are not the corridors'.
      name: `${name} (${routes ? 'planned' : number})`,
      streets: planned.filter((street) => streets.corridor[street] === number),
      isPlanned: true,
    })),
    ...numbered,
  ];
}

/** Adds and removes corridors, from the map or from a list, and shows the equilibrium after each change. */
export function laneEditor(run: Run, plan: PlanReport, map: MapPanel): { element: HTMLElement; start(): void } {
  const corridors = corridorsOf(plan);
  const listed = new URLSearchParams(location.search).get(CHANGED)?.split('-').map(Number) ?? [];
  const changed = new Set(listed.filter((c) => c in corridors));
  const isBuilt = (c: number): boolean => corridors[c].isPlanned !== changed.has(c);
  const lanes = (): number[] => corridors.flatMap(({ streets }, c) => (isBuilt(c) ? streets : []));
  const tryLanes = (draw = false): Promise<TryLanesResponse> =>
    post('/v1/trials', { id: run.id, streetRows: lanes(), draw });

  const [figures, status] = [element('div'), statusLine()];
  const list = selectOf(
    corridors.map(({ name }, c) => [String(c), name]),
    '0',
  );
  const toggle = button('plain', () => flip(list.selectedIndex));
  const label = (): void => void (toggle.textContent = isBuilt(list.selectedIndex) ? 'Remove' : 'Add');
  list.addEventListener('change', label);
  const name = textInput(`${run.studyName}, changed by hand`, { required: '' });
  const save = async (): Promise<void> => saveScenario(run, name.value.trim(), (await tryLanes(true)).geojson);
  const undo = button('plain', () => flip(...changed), 'Undo all');
  const afterChange = element(
    'div.stack',
    figures,
    undo,
    run.studyName !== '' && form('Save and compare', save, field('Save as a scenario', name)),
  );

  let asked = 0;
  async function show(): Promise<void> {
    const turn = ++asked;
    label();
    afterChange.hidden = changed.size === 0;
    figures.ariaBusy = 'true';
    status.textContent = changed.size > 0 ? 'Finding the new equilibrium…' : '';
    // With no change this only has the server load the model, so that the first change is quick.
    const result = await tryLanes().catch(messageOf);
    if (turn !== asked || changed.size === 0) return;
    status.textContent = typeof result === 'string' ? result : verdict(result, lanes(), plan);
    figures.replaceChildren(...(typeof result === 'string' ? [] : [comparison(result, plan)]));
    figures.ariaBusy = 'false';
  }

  function flip(...some: number[]): void {
    for (const c of some) if (!changed.delete(c)) changed.add(c);
    const query = new URLSearchParams({ run: run.id, ...(changed.size > 0 && { [CHANGED]: [...changed].join('-') }) });
    history.replaceState(null, '', `/?${query}`);
    map.showOther('Your changes', lanes());
    void show();
  }

  map.onCard((street, card) => {
    const c = corridors.findIndex(({ streets }) => streets.includes(street));
    if (c < 0) return;
    const words = (): string => (isBuilt(c) ? 'Remove this corridor' : 'Add this corridor');
    const press = (): void => {
      flip(c);
      control.textContent = words();
    };
    const control = button('plain', press, words());
    card.append(control);
  });

  const picker = element('div.picker', field('Corridor', list), toggle);
  const editor = element(
    'div.explorer.on-screen',
    element('h2', 'Change it by hand'),
    element('p.aside', 'Select a main road on the map, or choose it here.'),
    picker,
    status,
    afterChange,
  );
  editor.hidden = corridors.length === 0;
  return {
    element: editor,
    start: () => (corridors.length === 0 ? undefined : changed.size > 0 ? flip() : void show()),
  };
}

function comparison(yours: TryLanesResponse, { figures, limits }: PlanReport): HTMLElement {
  const rows = [
    { name: 'The plan', ...figures, newCyclists: figures.after.cyclists - figures.before.cyclists },
    { name: 'Yours', ...yours },
  ];
  return table(rows, [
    { heading: 'Lanes', cell: ({ name }) => name },
    { heading: 'Length', numeric: true, cell: (row) => kilometres(row.lengthKm) },
    { heading: 'Cyclists', numeric: true, cell: (row) => gained(row.newCyclists) },
    { heading: 'Worst delay', numeric: true, cell: (row) => signed(worstDelayOf(row, limits)) },
  ]);
}
