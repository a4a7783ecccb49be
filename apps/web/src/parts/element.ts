/** `false` and `undefined` are left out, so that a child can be conditional. */
export type Child = Node | string | false | undefined;

/**
 * Makes an element from a name such as `p.caveat`. A string always becomes a text node, never markup: every user's
 * name reaches the page this way.
 */
export function element(name: string, ...children: Child[]): HTMLElement {
  const [tag, ...classes] = name.split('.');
  const made = document.createElement(tag);
  if (classes.length > 0) made.classList.add(...classes);
  for (const child of children) if (child) made.append(child);
  return made;
}

export function withAttributes<T extends Element>(target: T, attributes: Record<string, string | number>): T {
  for (const [name, value] of Object.entries(attributes)) target.setAttribute(name, String(value));
  return target;
}

export function svgElement(tag: string, attributes: Record<string, string | number>, ...children: Child[]): SVGElement {
  const made = withAttributes(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes);
  for (const child of children) if (child) made.append(child);
  return made;
}

export function link(anchor: `#${string}`, text: string): HTMLElement {
  return withAttributes(element('a', text), { href: anchor });
}

export function button(name: string, onPress: () => void, ...children: Child[]): HTMLElement {
  const made = withAttributes(element(`button.${name}`, ...children), { type: 'button' });
  made.addEventListener('click', onPress);
  return made;
}
