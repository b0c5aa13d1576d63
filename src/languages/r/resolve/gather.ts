/** Collects the definitions of a file and of all that it includes, wherever they are nested. */
import type { Block, Declaration, Definition, Statement } from '../../../../grammar/r-syntax.js';
import type { Report } from '../../../text/report.js';
import type { SourceFile } from '../../../text/source.js';
import { parseFile } from '../parse/parse.js';
import { tokenBudget } from '../parse/token-budget.js';
import type { Files } from './files.js';

export interface Gathered {
  /** In reading order, with an included file's in the place of its `include`. */
  readonly definitions: readonly Definition[];
  /** Whether a name may have been defined by text that could not be read, so that its use is no new error. */
  isLost(name: string): boolean;
}

function innerBlocks(statement: Statement): Block[] {
  if (statement.kind === 'if') return [statement.then, statement.else];
  if (statement.kind === 'from') return [statement.do, statement.loop];
  if (statement.kind === 'with') return [[statement.setup], statement.body];
  return 'body' in statement ? [statement.body] : [];
}

function nestedDeclarations(block: Block, found: Declaration[] = []): Declaration[] {
  for (const statement of block) {
    if (statement.kind === 'declaration') found.push(statement.declaration);
    else for (const inner of innerBlocks(statement)) nestedDeclarations(inner, found);
  }
  return found;
}

export function gather(root: SourceFile, rootKey: string, files: Files, report: Report): Gathered {
  const definitions: Definition[] = [];
  const lostNames = new Set<string>();
  let isFileLost = false;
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
    schedule(parsed.declarations);
  }

  read(root);
  for (let declaration = pending.pop(); declaration; declaration = pending.pop()) {
    if (declaration.kind !== 'include') {
      definitions.push(declaration);
      if ('body' in declaration) schedule(nestedDeclarations(declaration.body));
      continue;
    }
    const file = files.load(declaration.path);
    if (!file) isFileLost = true;
    else if (!included.has(file.key)) {
      included.add(file.key);
      read(files.addText(file, declaration.path));
    }
  }
  return { definitions, isLost: (name) => isFileLost || lostNames.has(name) };
}
