/** Programs that come and go as files and links. */
import { MAX_SOURCE_SIZE } from '../../model/limits.js';
import { decodeText, looksBinary } from '../../text/decode.js';
import { DEFAULT_SETTINGS } from '../stored/document.js';
import { fragmentOf, LinkError, readFragment, type SharedRun } from '../stored/link.js';
import { byId, download, onClick } from './dom.js';
import { showNotice } from './notice.js';
import type { Shelf } from './shelf.js';

async function openFile(file: File, shelf: Shelf): Promise<void> {
  const { name, size } = file;
  if (size > MAX_SOURCE_SIZE)
    return showNotice(`\`${name}\` is larger than the limit of ${MAX_SOURCE_SIZE >> 20} MB`);
  const text = decodeText(new Uint8Array(await file.arrayBuffer()));
  if (looksBinary(text)) return showNotice(`\`${name}\` is a binary file, not a program`);
  const document = { ...DEFAULT_SETTINGS, name, text };
  if (shelf.show(document, name)) shelf.save(document);
}

function showLinkError(error: unknown): undefined {
  if (!(error instanceof LinkError)) throw error;
  showNotice(error.message);
}

async function share(run: SharedRun): Promise<void> {
  const link = `${location.href.replace(/#.*/s, '')}#${await fragmentOf(run)}`;
  showNotice('this link holds the program and the cycle:', link);
  // Only a secure page has a clipboard, and the user may forbid it. The link is on show in any case.
  await navigator.clipboard?.writeText(link).then(
    () => showNotice('copied a link that holds the program and the cycle:', link),
    () => {},
  );
}

/** The run in the page's address. Undefined if there is none, or after saying why it cannot be read. */
export async function sharedRun(): Promise<SharedRun | undefined> {
  return location.hash.length > 1 ? readFragment(location.hash.slice(1)).catch(showLinkError) : undefined;
}

/** So that a reload opens what is on the screen, and not the link again. */
export const forgetLink = (): void => history.replaceState(null, '', location.pathname + location.search);

export function setUpExchange(shelf: Shelf, present: () => SharedRun): void {
  const chooser = byId<HTMLInputElement>('file');
  onClick('open', () => chooser.click());
  chooser.addEventListener('change', () => {
    const [file] = chooser.files ?? [];
    if (file) void openFile(file, shelf).catch(() => showNotice(`\`${file.name}\` could not be read`));
    chooser.value = '';
  });
  onClick('download', () => download(present().document.name, present().document.text));
  onClick('share', () => void share(present()).catch(showLinkError));
}
