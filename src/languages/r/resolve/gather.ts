/** Collects the definitions of a file and of all that it includes, wherever they are nested. */
import type { Block, Declaration, Definition, Statement } from '../../../../grammar/r-syntax.js';
import { quote } from '../../../text/report.js';
import { spanText, type SourceFile } from '../../../text/source.js';
import type { Fragment } from '../parse/fragment.js';
import { parseFile } from '../parse/parse.js';
import { tokenBudget } from '../parse/token-budget.js';
import type { Files } from './files.js';
import type { Ledger, Warn } from './scope.js';

export interface Gathered {
  /** In reading order, with an included file's in the place of its `include`. */
  readonly definitions: readonly Definition[];
  readonly fragments: readonly Fragment[];
  /** False if a file could not be read to its end. */
  readonly isWhole: boolean;
  /** Whether a name may have been defined by text that could not be read, so that its use is no new error. */
  isLost(name: string): boolean;
}

function innerBlocks(statement: Statement): Block[] {
  switch (statement.kind) {
    case 'if':
      return [statement.then, statement.else];
    case 'from':
      return [statement.do, statement.loop];
    case 'with':
      return [[statement.setup], statement.body];
    case 'list':
    case 'undo':
    case 'scope':
    case 'let':
    case 'for':
      return [statement.body];
    case 'update':
    case 'negate':
    case 'read':
    case 'swap':
    case 'register':
    case 'call':
    case 'print':
    case 'printf':
    case 'assert':
    case 'declaration':
    case 'invalid':
      return [];
  }
}

function nestedDeclarations(block: Block, found: Declaration[] = []): Declaration[] {
  for (const statement of block) {
    if (statement.kind === 'declaration') found.push(statement.declaration);
    else for (const inner of innerBlocks(statement)) nestedDeclarations(inner, found);
  }
  return found;
}

function warnOfSharedSpace(
  { span, name, length }: Extract<Definition, { kind: 'defspace' }>,
  routine: Definition,
  warn: Warn,
): void {
  const message = `${quote(name)} is not local to ${quote(routine.name)}: the whole program and every call share the one array`;
  const local = `(scope ((${spanText(name)} ${spanText(length.span)})) …)`;
  warn(span, 'shared-space', message, {
    suggestion: `for a local array write ${quote(local)}; otherwise move it out of the routine`,
  });
}

export function gather(root: SourceFile, rootKey: string, files: Files, { report, warn }: Ledger): Gathered {
  const fragments: Fragment[] = [];
  const definitions: Definition[] = [];
  const lostNames = new Set<string>();
  let isWhole = true;
  const included = new Set([rootKey]);
  const spendTokens = tokenBudget(report);
  const pending: Declaration[] = [];

  function schedule(declarations: readonly Declaration[]): void {
    for (const declaration of declarations.toReversed()) pending.push(declaration);
  }

  function read(source: SourceFile): void {
    spendTokens(source);
    const parsed = parseFile(source, report);
    for (const name of parsed.lostNames) lostNames.add(name);
    for (const fragment of parsed.fragments) fragments.push(fragment);
    isWhole &&= parsed.isWhole;
    schedule(parsed.declarations);
  }

  read(root);
  for (let declaration = pending.pop(); declaration; declaration = pending.pop()) {
    if (declaration.kind !== 'include') {
      definitions.push(declaration);
      const nested = 'body' in declaration ? nestedDeclarations(declaration.body) : [];
      for (const inner of nested) if (inner.kind === 'defspace') warnOfSharedSpace(inner, declaration, warn);
      schedule(nested);
      continue;
    }
    const file = files.load(declaration.path);
    if (!file) isWhole = false;
    else if (!included.has(file.key)) {
      included.add(file.key);
      read(files.addText(file, declaration.path));
    }
  }
  return { definitions, fragments, isWhole, isLost: (name) => !isWhole || lostNames.has(name) };
}
