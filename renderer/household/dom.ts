export function byId<Element extends HTMLElement = HTMLElement>(id: string): Element {
  const element = document.getElementById(id);
  if (!element) throw new Error(`The page has no #${id}.`);
  return element as Element;
}

/** Null hides the element. Unchanged text is left alone, so that a screen reader does not say it again. */
export function show(id: string, text: string | null): void {
  const element = byId(id);
  element.hidden = text === null;
  if (element.textContent !== (text ?? '')) element.textContent = text;
}

export function make(tag: keyof HTMLElementTagNameMap, className: string, ...children: (Node | string)[]): HTMLElement {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

/** As with `show`, the same content is not put in twice. */
export function fill(id: string, children: HTMLElement[]): void {
  const parent = byId(id);
  const isSame =
    parent.children.length === children.length && children.every((child, at) => child.isEqualNode(parent.children[at]));
  if (!isSame) parent.replaceChildren(...children);
}
