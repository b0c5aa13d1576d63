/** The bar for what concerns the page and not the run: a link, a file, the storage. */
import { byId, onClick, setMessage } from './dom.js';

export function showNotice(message: string, link?: string): void {
  const field = byId<HTMLInputElement>('link');
  byId('notice').hidden = false;
  setMessage(byId('notice-text'), message);
  [field.hidden, field.value] = [link === undefined, link ?? ''];
  if (link) field.select();
}

export function hideNotice(): void {
  byId('notice').hidden = true;
}

export const setUpNotice = (): void => onClick('dismiss', hideNotice);
