import { element } from '../parts/element.js';
import { scrolling } from '../parts/estimates.js';
import { table } from '../parts/table.js';
import { get, path, post } from './api.js';
import { declarationFor, OFFERED, withForm } from './catalogue.js';
import { goToRunOf, type RegisteredStudy } from './records.js';
import type { Session } from './session.js';
import { action, linkTo, statusLine, type Screen } from './widgets.js';

export async function homeScreen({ canWrite }: Session): Promise<Screen> {
  const { studies } = await get<{ studies: RegisteredStudy[] }>('/v1/studies');
  const cards = OFFERED.map((kind) => {
    const { title, question } = withForm(kind).form;
    const status = statusLine();
    const demo = async (): Promise<void> =>
      goToRunOf((await post<{ study: RegisteredStudy }>(path`/v1/demos/${kind}`)).study.name);
    const controls = [
      linkTo({ new: kind }, 'Use my files', 'plain.primary'),
      action('Try the demo', status, 'Making up a city…', demo),
    ];
    for (const control of controls) control.ariaLabel = `${control.textContent}: ${title}`;
    return element(
      'li.card',
      element('h2', title),
      element('p.lead', question),
      element('div.actions', ...controls),
      status,
    );
  });
  const listed = table(studies, [
    { heading: 'Study', cell: ({ name }) => linkTo({ study: name }, name) },
    { heading: 'Kind', cell: ({ study }) => declarationFor(study)?.form?.title },
    {
      heading: 'Result',
      cell: ({ latestGoodRun, latestRun }) =>
        latestRun
          ? linkTo({ run: latestGoodRun || latestRun }, latestGoodRun ? 'Latest result' : 'Latest run')
          : 'Not run yet',
    },
  ]);
  return {
    title: 'Studies',
    content: [
      element('h1', canWrite ? 'What would you like to know?' : 'Studies'),
      canWrite && element('ul.cards', ...cards),
      canWrite && element('h2', 'Your studies'),
      studies.length > 0
        ? scrolling('Studies', listed)
        : element(
            'p.empty',
            'There are no studies yet.',
            canWrite && ' A demo takes about a minute, and needs no files.',
          ),
    ],
  };
}
