/** Finds forms by their first words, with the lexer alone. */
import { foldCase, scan } from './r-lexer.js';

export interface FormHead {
  readonly offset: number;
  /** Case-folded, as `name` is. */
  readonly keyword: string;
  /** The second element, or nothing if that is no name. */
  readonly name: string;
}

/** Each form, at any depth, that starts with a name. */
export function* formHeads(text: string): Generator<FormHead> {
  let offset: number | undefined;
  let keyword: string | undefined;
  for (const lexeme of scan(text)) {
    const { type } = lexeme;
    if (type === 'space' || type === 'comment' || type === 'commentOpen' || type === 'commentClose') continue;
    const name = type === 'name' && offset !== undefined ? foldCase(lexeme.text) : '';
    if (keyword) yield { offset: offset!, keyword, name };
    if (name && !keyword) keyword = name;
    else [offset, keyword] = [type === 'open' ? lexeme.offset : undefined, undefined];
  }
}
