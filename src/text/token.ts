export type TokenKind =
  'keyword' | 'name' | 'label' | 'number' | 'string' | 'operator' | 'punctuation' | 'comment' | 'invalid';

/** A range of offsets to highlight; `end` is exclusive. A comment may span lines. */
export interface Token {
  readonly kind: TokenKind;
  readonly start: number;
  readonly end: number;
}
