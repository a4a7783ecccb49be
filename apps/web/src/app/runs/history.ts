import type { Comparison } from '@modeshare/contracts';
import { element } from '../../parts/element.js';
import { rounded, scrolling } from '../../parts/estimates.js';
import { signed } from '../../parts/numbers.js';
import { table } from '../../parts/table.js';
import { get, path, saveAs } from '../api.js';
import { declarationFor } from '../catalogue.js';
import { goToRunOf, latestRuns, type RegisteredStudy, type Run, type State } from '../records.js';
import type { Session } from '../session.js';
import { action, field, form, inWords, linkTo, selectOf, statusLine, when, type Screen } from '../widgets.js';

export const STATES: Record<State, string> = {
  STATE_QUEUED: 'Waiting',
  STATE_RUNNING: 'Running',
  STATE_DONE: 'Done',
  STATE_FAILED: 'Failed',
  STATE_CANCELLED: 'Cancelled',
};

/** "after.cyclists" reads "After, cyclists". */
const figureName = (key: string): string => inWords(key.replaceAll('.', ', '));
const nameOf = ({ studyName, study, startedAt }: Run): string =>
  `${studyName || declarationFor(study)?.form?.title}, ${when(startedAt)}`;

export async function studyScreen(name: string, { canWrite }: Session): Promise<Screen> {
  const [{ study }, { runs }] = await Promise.all([
    get<{ study: RegisteredStudy }>(path`/v1/studies/${name}`),
    get<{ runs: Run[] }>(path`/v1/runs?study=${name}`),
  ]);
  const status = statusLine();
  const inputs = Object.values(study.study.inputs).map(({ dataset }) => element('li', linkTo({ dataset }, dataset)));
  return {
    title: name,
    content: [
      element('h1', name),
      element('p.lead', declarationFor(study.study)?.form?.question),
      element(
        'div.actions',
        study.latestGoodRun && linkTo({ run: study.latestGoodRun }, 'Latest result', 'plain.primary'),
        canWrite && linkTo({ edit: name }, 'Change files or settings', 'plain'),
        canWrite && action('Run again', status, 'Starting…', () => goToRunOf(name, true)),
        action('Download as YAML', status, '', async () => saveAs(`${name}.yaml`, new Blob([study.text]))),
      ),
      status,
      element('h2', 'Runs'),
      ...runList(runs),
      element('h2', 'Data'),
      element('ul.bare', ...inputs),
    ],
  };
}

export async function runsScreen(): Promise<Screen> {
  return { title: 'History', content: [element('h1', 'History'), ...runList(await latestRuns())] };
}

function runList(runs: Run[]): HTMLElement[] {
  if (runs.length === 0) return [element('p.empty', 'Nothing has been run yet.')];
  const listed = table(runs, [
    { heading: 'Run', cell: (run) => linkTo({ run: run.id }, nameOf(run)) },
    { heading: 'State', cell: ({ state }) => STATES[state] },
    {
      heading: 'Since the one before',
      cell: ({ id, comparison, state }) =>
        comparison?.before && state === 'STATE_DONE'
          ? linkTo({ before: comparison.before, after: id }, `What changed (${comparison.figures.length})`)
          : '–',
    },
  ]);
  const choices = runs
    .filter(({ state }) => state === 'STATE_DONE')
    .map((run): [string, string] => [run.id, nameOf(run)]);
  if (choices.length < 2) return [scrolling('Runs', listed)];
  const [after, before] = [0, 1].map((k) => selectOf(choices, choices[k][0]));
  const compare = async (): Promise<void> => location.assign(path`/?before=${before.value}&after=${after.value}`);
  return [
    scrolling('Runs', listed),
    form('Compare', compare, element('div.fields', field('Compare', before), field('With', after))),
  ];
}

export async function comparisonScreen(before: string, after: string): Promise<Screen> {
  const [{ comparison }, ...runs] = await Promise.all([
    get<{ comparison: Comparison }>(path`/v1/comparisons/${before}/${after}`),
    ...[before, after].map(async (id) => (await get<{ run: Run }>(path`/v1/runs/${id}`)).run),
  ]);
  const figures = table(comparison.figures, [
    { heading: 'Figure', cell: ({ name }) => figureName(name) },
    { heading: 'Before', numeric: true, cell: (row) => rounded(row.before ?? NaN) },
    { heading: 'After', numeric: true, cell: (row) => rounded(row.after ?? NaN) },
    { heading: 'Change', numeric: true, cell: (row) => signed(rounded((row.after ?? NaN) - (row.before ?? NaN), 3)) },
  ]);
  const causes = table(comparison.causes, [
    { heading: 'Input or setting', cell: ({ name }) => figureName(name) },
    { heading: 'Before', cell: (row) => row.before || '–' },
    { heading: 'After', cell: (row) => row.after || '–' },
  ]);
  return {
    title: 'What changed',
    content: [
      element('h1', 'What changed'),
      element(
        'p.lead',
        'From ',
        linkTo({ run: before }, nameOf(runs[0])),
        ' to ',
        linkTo({ run: after }, nameOf(runs[1])),
        '. Delays and rates are fractions.',
      ),
      element('h2', 'In the results'),
      comparison.figures.length > 0
        ? scrolling('Figures', figures)
        : element('p.empty', 'The main figures are the same.'),
      element('h2', 'In what they were made from'),
      comparison.causes.length > 0
        ? scrolling('Causes', causes)
        : element('p.empty', 'The files, settings and code are the same.'),
    ],
  };
}
