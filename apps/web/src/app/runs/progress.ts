import { element } from '../../parts/element.js';
import { scrolling } from '../../parts/estimates.js';
import { bar } from '../../parts/figures.js';
import { fixed } from '../../parts/numbers.js';
import { table } from '../../parts/table.js';
import { path, post } from '../api.js';
import { declarationFor } from '../catalogue.js';
import { follow, goToRunOf, type Job, type Run } from '../records.js';
import type { Session } from '../session.js';
import { action, inWords, linkTo, messageOf, statusLine, type Screen } from '../widgets.js';
import { STATES } from './history.js';

const stepName = (step: string): string => inWords(step.slice(step.indexOf('.') + 1));

function stateOf({ state, reused, progress, seconds }: Job): string {
  if (state === 'STATE_DONE') return reused ? 'Reused from an earlier run' : `Done in ${fixed(seconds, 1)}\u00a0s`;
  return progress ? `${STATES[state]}: ${progress}` : STATES[state];
}

export function stepsTable({ jobs, batches }: Run): HTMLElement {
  const rows = [
    ...jobs.map((job) => ({
      name: stepName(job.step),
      state: element(job.state === 'STATE_RUNNING' ? 'strong' : 'span', stateOf(job)),
    })),
    ...batches.map(({ step, done, size, reused }) => ({
      name: stepName(step) || 'Many jobs',
      state: element(
        'span',
        `${fixed(done)} of ${fixed(size)}`,
        reused > 0 && `, with ${fixed(reused)} jobs reused`,
        bar(done / size),
      ),
    })),
  ];
  return scrolling(
    'Steps',
    table(rows, [
      { heading: 'Step', cell: ({ name }) => name },
      { heading: 'State', cell: ({ state }) => state },
    ]),
  );
}

/** It reloads when the run ends, and so becomes its result or its failure. */
export function progressScreen(run: Run, { canWrite }: Session): Screen {
  const [steps, status, connection] = [element('div', stepsTable(run)), statusLine(), statusLine()];
  const onNews = (now: Run): void => {
    steps.querySelector('table')?.replaceWith(...stepsTable(now).childNodes);
    connection.textContent = now.waitingFor && `Waiting for ${now.waitingFor}.`;
  };
  const onLost = (): void => void (connection.textContent = 'The connection was lost. Nothing else is: trying again…');
  return {
    title: 'Running',
    content: [
      element('h1', `Running ${run.studyName || 'a study'}…`),
      element('p.lead', 'You can close this page. The run goes on, and will be in the history.'),
      canWrite &&
        element(
          'div.actions',
          action('Cancel', status, 'Stopping…', () => post(path`/v1/runs/${run.id}/cancel`)),
        ),
      status,
      connection,
      steps,
    ],
    onShown: () =>
      void follow(run.id, onNews, onLost).then(
        () => location.reload(),
        (error) => (connection.textContent = messageOf(error)),
      ),
  };
}

export function failureScreen(run: Run, { canWrite }: Session): Screen {
  const { studyName, failure } = run;
  const status = statusLine();
  const file = declarationFor(run.study)?.inputs[failure?.input ?? '']?.label;
  const advice = !failure
    ? 'The steps that had finished are kept, so running it again goes on from there.'
    : failure.badInput
      ? `${file ? `The fault is in “${file}”. ` : ''}Correct the file or the setting, and run it again. Where the message names a flag such as --time-zone, the form has a setting of that name, and a file’s columns can be chosen beneath it.`
      : failure.transient
        ? 'The fault was the server’s, and may have passed. Run it again.'
        : 'The fault is not in your files. Run it again, and if it fails the same way, show this page to whoever runs the server.';
  const title = failure ? 'This run failed' : 'This run was cancelled';
  return {
    title,
    content: [
      element('h1', title),
      failure && element('p.caveat.message', failure.message),
      element('p', advice),
      canWrite &&
        studyName !== '' &&
        element(
          'div.actions',
          linkTo({ edit: studyName }, 'Change files or settings', failure?.badInput ? 'plain.primary' : 'plain'),
          action('Run again', status, 'Starting…', () => goToRunOf(studyName, true)),
        ),
      status,
      stepsTable(run),
    ],
  };
}
