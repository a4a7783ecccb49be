import { page } from './page.js';
import { element } from './parts/element.js';
import { reportIn } from './report-data.js';
import { viewOf } from './views.js';

// The data follow this script in the file.
document.addEventListener('DOMContentLoaded', () => {
  const report = reportIn(document.getElementById('report')?.textContent ?? 'null');
  if (report) {
    const view = viewOf(report);
    document.title = `${view.title} · Modeshare`;
    document.body.append(...page(report, view));
    view.onShown?.();
  } else {
    document.body.append(
      element('main.details', element('p', 'This page holds no results. Run a study to make a report.')),
    );
  }
});
