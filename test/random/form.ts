/** A generated program: fragments of text, nested so that it can be cut down and laid out. */

export interface Form {
  readonly role: 'definition' | 'statement' | 'expression' | 'fragment';
  readonly parts: readonly (string | Form)[];
  /** The variables and arrays that it reads or changes. */
  readonly touches: ReadonlySet<string>;
  readonly changes: ReadonlySet<string>;
  /** Forms with one tie can only be removed together, as a parameter and its arguments. */
  readonly tie?: string;
  /** A statement that is meant to break a rule. */
  readonly planted?: boolean;
}

type Insert = string | number | Form | readonly Insert[];

function partsOf(insert: Insert): (string | Form)[] {
  if (typeof insert !== 'object') return [String(insert)];
  if ('role' in insert) return [insert];
  return insert.flatMap((item, index) => (index > 0 ? [' ', ...partsOf(item)] : partsOf(item)));
}

function template(role: Form['role']) {
  return (texts: TemplateStringsArray, ...inserts: Insert[]): Form => {
    const parts: (string | Form)[] = [texts[0]!];
    inserts.forEach((insert, index) => parts.push(...partsOf(insert), texts[index + 1]!));
    const touches = new Set<string>();
    const changes = new Set<string>();
    for (const child of parts.filter(isForm)) {
      for (const name of child.touches) touches.add(name);
      for (const name of child.changes) changes.add(name);
    }
    return { role, parts, touches, changes };
  };
}

export const definition = template('definition');
export const statement = template('statement');
export const expression = template('expression');
export const fragment = template('fragment');

export function isForm(part: string | Form): part is Form {
  return typeof part !== 'string';
}

export function touching(form: Form, ...names: string[]): Form {
  return { ...form, touches: new Set([...form.touches, ...names]) };
}

export function changing(form: Form, ...names: string[]): Form {
  return { ...touching(form, ...names), changes: new Set([...form.changes, ...names]) };
}

/** Swaps each form for what `replace` gives, or looks inside it when that is undefined. */
export function rewritten(form: Form, replace: (form: Form) => readonly (string | Form)[] | undefined): Form {
  const parts = form.parts.flatMap((part) =>
    isForm(part) ? (replace(part) ?? rewritten(part, replace)) : part,
  );
  return parts.length === form.parts.length && parts.every((part, index) => part === form.parts[index])
    ? form
    : { ...form, parts };
}

export interface Layout {
  readonly text: string;
  /** For each line, from index 1, the statements that it lies in, outermost first. */
  readonly statementsAt: readonly (readonly Form[])[];
}

/** Every statement opens on a line of its own, so that a line number names it. */
export function layOut(program: Form): Layout {
  const lines = [''];
  const statementsAt: Form[][] = [[], []];
  let afterStatement = false;

  function startLine(within: Form[], indent: number): void {
    if (lines.at(-1)!.trim() !== '') lines.push('');
    lines[lines.length - 1] = '  '.repeat(Math.min(indent, 20));
    statementsAt[lines.length] = within;
    afterStatement = false;
  }

  function write(text: string, within: Form[]): void {
    if (afterStatement && /[^\s)]/.test(text)) startLine(within, within.length);
    const [first, ...rest] = text.split('\n');
    lines[lines.length - 1] += first!;
    for (const line of rest) {
      startLine(within, within.length + 1);
      lines[lines.length - 1] += line;
    }
  }

  function visit(form: Form, outer: Form[]): void {
    const within = form.role === 'statement' ? [...outer, form] : outer;
    const ownsLine = form.role === 'statement' || form.role === 'definition';
    if (ownsLine) startLine(within, within.length);
    for (const part of form.parts) {
      if (isForm(part)) visit(part, within);
      else write(part, within);
    }
    if (ownsLine) afterStatement = true;
  }

  visit(program, []);
  const tidy = (line: string) => line.replace(/(?<=\S) +(?=[ )]|$)/g, '');
  return { text: `${lines.map(tidy).join('\n')}\n`, statementsAt };
}
