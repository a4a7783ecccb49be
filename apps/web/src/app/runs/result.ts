import { generatedBanner, reportBody } from '../../page.js';
import { element } from '../../parts/element.js';
import { section } from '../../parts/section.js';
import { reportIn } from '../../report-data.js';
import { viewOf } from '../../views.js';
import { get, path, request, saveAs } from '../api.js';
import type { Run } from '../records.js';
import type { Session } from '../session.js';
import { action, linkTo, statusLine, when, type Screen } from '../widgets.js';
import { laneEditor } from './lane-editor.js';
import { failureScreen, progressScreen, stepsTable } from './progress.js';

const REPORT = 'report.html';
const DATA_START = '<script id="report" type="application/json">';

export async function runScreen(id: string, session: Session): Promise<Screen> {
  const { run } = await get<{ run: Run }>(path`/v1/runs/${id}`);
  if (run.state === 'STATE_RUNNING') return progressScreen(run, session);
  return run.state === 'STATE_DONE' ? resultScreen(run, session) : failureScreen(run, session);
}

/** The very report that can be taken away, drawn from the data inside it. */
async function resultScreen(run: Run, session: Session): Promise<Screen> {
  const fileOf = (name: string): Promise<Response> => request('GET', path`/v1/runs/${run.id}/files/${name}`);
  const page = await (await fileOf(REPORT)).text();
  const report = reportIn(page.slice(page.lastIndexOf(DATA_START) + DATA_START.length, page.lastIndexOf('</script>')));
  if (!report) throw new Error('This run’s report holds no results.');
  const view = viewOf(report);
  if (view.lanes && session.tiles) view.lanes.map.useTiles(session.tiles);
  const editor =
    view.lanes && report.body.kind === 'plan' && session.canWrite && !Object(run.study).evaluate?.dispersion
      ? laneEditor(run, report.body, view.lanes.map)
      : undefined;
  if (editor) view.lanes?.tools.append(editor.element);
  const steps = section('steps', 'Steps', stepsTable(run));
  steps.classList.add('on-screen');
  view.appendices.push(steps);

  const status = statusLine();
  const downloads = run.files
    .map(({ name }) => name)
    .sort((a, b) => Number(b === REPORT) - Number(a === REPORT) || a.localeCompare(b))
    .map((name) =>
      element(
        'li',
        action(name, status, 'Fetching…', async () => saveAs(name, await (await fileOf(name)).blob()), 'link'),
      ),
    );
  const bar = element(
    'div.run-bar.on-screen',
    element(
      'p',
      run.studyName ? linkTo({ study: run.studyName }, run.studyName) : view.title,
      ` · ${when(run.finishedAt)}`,
    ),
    status,
    element(
      'div.actions',
      session.canWrite && run.studyName !== '' && linkTo({ edit: run.studyName }, 'Change', 'plain'),
      action('Print or PDF', status, '', async () => print()),
      element('details.menu', element('summary.plain', 'Download'), element('ul.bare', ...downloads)),
    ),
  );
  return {
    title: view.title,
    isWide: true,
    content: [report.generated && generatedBanner(), bar, ...reportBody(report, view)],
    onShown() {
      view.onShown?.();
      editor?.start();
    },
  };
}
