/** How each form is written, for the message about one that is not. A test holds these keys to the grammar's. */

export const DECLARATION_SHAPES: ReadonlyMap<string, string> = new Map([
  ['defmain', '(defmain name statement…)'],
  ['defsub', '(defsub name (parameter…) statement…)'],
  ['deftest', '(deftest name statement…)'],
  ['defextern', '(defextern name (parameter…) "file.pal")'],
  ['deffun', '(deffun name (parameter…) value)'],
  ['defconst', '(defconst name value)'],
  ['defword', '(defword name value)'],
  ['defarray', '(defarray name value…)'],
  ['defspace', '(defspace name length)'],
  ['defstring', '(defstring name "text" [length])'],
  ['defembed', '(defembed name "file")'],
  ['include', '(include "file.r")'],
]);

const PROPER_STATEMENTS = {
  undo: '(undo statement…)',
  with: '(with statement statement…)',
  scope: '(scope (name|(array length)…) statement…)',
  'with-regvars': '(with-regvars (name…) statement…)',
  let: '(let (name <- value) statement…)',
  register: '(register (name…))',
  if: '(if condition [then] statement… [else statement…] [fi condition])',
  for: '(for name = first to|downto|until limit [by step] statement…)',
  from: '(from condition [do statement…] [loop statement…] until condition)',
  call: '(call routine argument…)',
  rcall: '(rcall routine argument…)',
  assert: '(assert condition ["text"])',
  printword: '(printword value)',
  rawprint: '(rawprint value)',
  print: '(print value|"text" [:sign unsigned] [:base 16])',
  println: '(println [value|"text"] [:sign unsigned] [:base 16])',
  printf: '(printf "format" value…)',
  read: '(read place)',
};

export type StatementKeyword = keyof typeof PROPER_STATEMENTS;

/** A definition may stand wherever a statement may. */
export const STATEMENT_SHAPES: ReadonlyMap<string, string> = new Map([
  ...Object.entries(PROPER_STATEMENTS),
  ...DECLARATION_SHAPES,
]);

const LOOP_ADVICE = 'a reversible loop is `(for …)` or `(from … until …)`';
const ASSIGNMENT_ADVICE = 'nothing is overwritten in R: use `(place <- value)` on a place that is 0, or `+=`';

/** Statements of other languages, and R's way. */
export const FOREIGN_STATEMENTS: ReadonlyMap<string, string> = new Map([
  ['while', LOOP_ADVICE],
  ['loop', LOOP_ADVICE],
  ['goto', LOOP_ADVICE],
  ['set', ASSIGNMENT_ADVICE],
  ['setq', ASSIGNMENT_ADVICE],
  ['setf', ASSIGNMENT_ADVICE],
  ['return', 'a routine gives results by changing its parameters'],
  ['swap', 'write `(a <-> b)`'],
  ['defun', 'a routine is a `defsub`, and a function for expressions a `deffun`'],
  ['then', '`then` stands bare inside an `if`, with no parentheses of its own'],
  ['else', '`else` stands bare inside an `if`, with no parentheses of its own'],
]);

/** What other languages call a statement that R has. */
export const FOREIGN_KEYWORDS: ReadonlyMap<string, string> = new Map([
  ['uncall', 'rcall'],
  ['define', 'defsub'],
  ['procedure', 'defsub'],
]);

/** The bare words that join the parts of a form, and the first element, counting from 0, that can be one. */
export const CONNECTIVES: ReadonlyMap<string, { readonly from: number; readonly words: readonly string[] }> =
  new Map([
    ['if', { from: 2, words: ['then', 'else', 'fi'] }],
    ['for', { from: 4, words: ['to', 'downto', 'until', 'by'] }],
    ['from', { from: 2, words: ['do', 'loop', 'until'] }],
  ]);
