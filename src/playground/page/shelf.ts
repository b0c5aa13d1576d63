/** The menu of programs, and the keeping of drafts. A sample or a link becomes a new draft at its first edit. */
import { sampleDocument, sampleNames, TEMPLATES } from '../samples.js';
import { DEFAULT_SETTINGS, type ProgramDocument } from '../stored/document.js';
import { listDrafts, saveDraft, type Draft } from '../stored/drafts.js';
import { byId, element, onClick } from './dom.js';
import { showNotice } from './notice.js';

/** A browser that forbids storage throws at the very name. */
function drafts(): Draft[] {
  try {
    return listDrafts(localStorage);
  } catch {
    return [];
  }
}

const timeOf = new Intl.DateTimeFormat(undefined, {
  month: 'short',
  day: 'numeric',
  hour: 'numeric',
  minute: '2-digit',
});

export class Shelf {
  readonly #menu = byId<HTMLSelectElement>('programs');
  #draft: Draft | undefined;
  /** What the menu calls the open program while it is no draft. */
  #label = '';
  #isUnsaved = false;

  constructor(private readonly open: (document: ProgramDocument) => void) {
    this.#menu.addEventListener('change', () => this.#pick(this.#menu.value));
    addEventListener('storage', () => this.#list());
    addEventListener('beforeunload', (event) => this.#isUnsaved && event.preventDefault());
    onClick('delete', () => this.#delete());
  }

  /** False if there is no draft. */
  openLatestDraft(): boolean {
    const [latest] = drafts();
    if (latest) this.show(latest.document, '', latest);
    return latest !== undefined;
  }

  openSample(name: string): void {
    this.show(sampleDocument(name), name);
  }

  /** False if the user would rather keep a text that could not be saved. */
  show(document: ProgramDocument, label: string, draft?: Draft): boolean {
    const goesOn = !this.#isUnsaved || confirm('The open program could not be saved. Replace it anyway?');
    if (goesOn) [this.#draft, this.#label, this.#isUnsaved] = [draft, label, false];
    this.#list();
    if (goesOn) this.open(document);
    return goesOn;
  }

  /** For a change of settings, which is not worth a new draft. */
  update(document: ProgramDocument): void {
    if (this.#draft) this.save(document);
  }

  save(document: ProgramDocument): void {
    const earlier = this.#draft;
    try {
      this.#draft = saveDraft(localStorage, document, earlier);
      this.#isUnsaved = false;
    } catch {
      this.#isUnsaved = true;
      showNotice('this browser has no room for the draft, or keeps none: download the program to keep it');
    }
    if (this.#draft?.key !== earlier?.key || document.name !== earlier?.document.name) this.#list();
  }

  #pick(value: string): void {
    const draft = drafts().find(({ key }) => key === value);
    const template = Object.entries(TEMPLATES).find(([name]) => name === value)?.[1];
    if (draft) this.show(draft.document, '', draft);
    else if (template) this.show({ ...DEFAULT_SETTINGS, name: value, text: template.text }, value);
    else if (sampleNames.includes(value)) this.openSample(value);
  }

  #delete(): void {
    if (!this.#draft || !confirm(`Delete the draft ${this.#draft.document.name}?`)) return;
    localStorage.removeItem(this.#draft.key);
    if (!this.openLatestDraft()) this.#pick('new.r');
  }

  #list(): void {
    const groups = {
      'Your drafts': drafts().map(
        ({ key, savedAt, document }) => new Option(`${document.name} · ${timeOf.format(savedAt)}`, key),
      ),
      Samples: sampleNames.map((name) => new Option(name, name)),
      'New program': Object.entries(TEMPLATES).map(
        ([name, { title }]) => new Option(`New, in ${title}`, name),
      ),
    };
    const filled = Object.entries(groups).filter(([, options]) => options.length > 0);
    const menu = this.#menu;
    menu.replaceChildren(
      ...filled.map(([label, options]) => Object.assign(element('optgroup', '', ...options), { label })),
    );
    menu.value = this.#draft?.key ?? this.#label;
    if (menu.selectedIndex < 0)
      menu.prepend(new Option(this.#label || this.#draft?.document.name, '', true, true));
    byId('delete').hidden = !this.#draft;
  }
}
