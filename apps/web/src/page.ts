import type { Report } from '@modeshare/contracts';
import type { MapPanel } from './map/map-panel.js';
import { element, link } from './parts/element.js';
import { plural } from './parts/numbers.js';
import { section } from './parts/section.js';
import { provenanceSection } from './provenance.js';
import { scenariosSection } from './scenarios.js';

const FILES_NAMED = 12;

/** What one kind of study puts on the page. */
export interface View {
  title: string;
  /** The first screen. */
  opening: HTMLElement;
  findings: HTMLElement[];
  /** Reference matter, which goes after the warnings. */
  appendices: HTMLElement[];
  /** For what needs to know its size on the page. */
  onShown?: () => void;
  /** Of lanes: their map, and a place beside it for the app's own tools. */
  lanes?: { map: MapPanel; tools: HTMLElement };
}

/** A whole report, as a page of its own. */
export function page(report: Report, view: View): HTMLElement[] {
  return [
    element(
      'header',
      element('p.masthead', element('strong', 'Modeshare'), view.title),
      report.generated && generatedBanner(),
      titleBlock(report, view),
    ),
    element('main', ...reportBody(report, view)),
  ];
}

/** Only on paper. Results do not depend on the clock, so the date is that of printing. */
function titleBlock({ inputs, version }: Report, { title }: View): HTMLElement {
  const date = element('span');
  const setDate = (): string => (date.textContent = new Date().toLocaleDateString('en-GB', { dateStyle: 'long' }));
  addEventListener('beforeprint', setDate);
  setDate();
  const files = [...new Set(inputs.map(({ name }) => name))];
  const more = files.length > FILES_NAMED ? `, and ${files.length - FILES_NAMED} more` : '';
  return element(
    'div.title-block',
    element('p.title', title),
    element('p', 'Printed on ', date, `. Made with Modeshare ${version}.`),
    element(
      'p.aside',
      `Data: ${files.slice(0, FILES_NAMED).join(', ')}${more}. The last pages give the source of every assumption.`,
    ),
  );
}

/** What every report has, around its study's view. */
export function reportBody(report: Report, view: View): HTMLElement[] {
  return [
    view.opening,
    element(
      'div.details',
      ...view.findings,
      scenariosSection(report),
      noticesSection(report),
      ...view.appendices,
      provenanceSection(report),
    ),
  ];
}

export function generatedBanner(): HTMLElement {
  return element(
    'p.banner',
    element('strong', 'A generated city. '),
    'Its places and trips are invented, so these results describe no real place.',
  );
}

/** For the first screen, so that nobody takes the answer away without knowing that there are warnings. */
export function warningsPointer(warnings: string[]): HTMLElement | false {
  return (
    warnings.length > 0 &&
    element('p.caveat', 'This run has ', link('#warnings', plural(warnings.length, 'warning')), ' to read first.')
  );
}

function noticesSection({ warnings, notes }: Report): HTMLElement {
  const items = (texts: string[]): HTMLElement[] => texts.map((text) => element('li', text));
  return section(
    'warnings',
    'Warnings and notes',
    warnings.length > 0 ? element('ul.notices.warnings', ...items(warnings)) : element('p', 'There were no warnings.'),
    notes.length > 0 && element('h3', 'Notes'),
    notes.length > 0 && element('ul.notices', ...items(notes)),
  );
}
