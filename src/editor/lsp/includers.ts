/** Finds the files on disk that may include another, without analysing them all. */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { formHeads } from '../../../grammar/r-heads.js';
import { fileKey, type Source } from '../../io/sources.js';
import { decodeText } from '../../text/decode.js';
import { readRegularFile } from '../files.js';

/** An editor may be opened on a whole home folder. The files nearest the top are the ones that are seen. */
const MOST_ENTRIES = 10_000;

/** The search for the word spares most files the lexer. */
export const mayInclude = ({ text }: Source): boolean =>
  /include/i.test(text) && [...formHeads(text)].some(({ keyword }) => keyword === 'include');

function unlessUnreadable<Item>(list: () => Item[]): Item[] {
  try {
    return list();
  } catch {
    return [];
  }
}

export function filesThatInclude(roots: readonly string[]): Source[] {
  const found: Source[] = [];
  const folders = [...roots];
  let entries = 0;
  for (const folder of folders) {
    for (const entry of unlessUnreadable(() => readdirSync(folder, { withFileTypes: true }))) {
      if (++entries > MOST_ENTRIES) return found;
      if (entry.name.startsWith('.') || entry.name === 'node_modules') continue;
      const file = join(folder, entry.name);
      if (entry.isDirectory()) folders.push(file);
      else if (/\.r$/i.test(file)) {
        const source = () => [{ file, key: fileKey(file), text: decodeText(readRegularFile(file)) }];
        found.push(...unlessUnreadable(source).filter(mayInclude));
      }
    }
  }
  return found;
}
