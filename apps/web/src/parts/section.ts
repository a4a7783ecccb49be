import { element, withAttributes, type Child } from './element.js';

export function section(id: string, heading: string, ...content: Child[]): HTMLElement {
  return withAttributes(element('section', element('h2', heading), element('div', ...content)), { id });
}
