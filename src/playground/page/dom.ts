/** Text goes into the page only as text nodes, so nothing that a program says can become markup. */

export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className = '',
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

export const onClick = (id: string, action: () => void): void => byId(id).addEventListener('click', action);

/** Leaves the same text alone, so that a selection stays and a screen reader does not repeat it. */
export function setText(target: Element, text: string): void {
  if (target.textContent !== text) target.textContent = text;
}

/** A message, with what it has in backquotes set as code. */
export function setMessage(target: HTMLElement, message: string): void {
  if (target.dataset.message === message) return;
  target.dataset.message = message;
  const sentence = message.replace(/^[a-z]/, (first) => first.toUpperCase());
  target.replaceChildren(
    ...sentence.split('`').map((part, index) => (index % 2 ? element('code', '', part) : part)),
  );
}

export function download(name: string, content: BlobPart): void {
  const href = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
  Object.assign(element('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
