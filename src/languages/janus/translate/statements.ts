import type * as Syntax from '../../../../grammar/janus-syntax.js';
import type { Block, Expression, Statement } from '../../../model/tree.js';
import type { Binding, Checked } from '../check/bindings.js';
import { textOf } from '../strings.js';
import { translateCall } from './calls.js';
import { translateExpression, translatePlace, type Names } from './expressions.js';
import { translateIterate } from './iterate.js';
import { openLocal } from './locals.js';
import { number } from './nodes.js';
import { translatePrint, translatePrintf, translateShow } from './output.js';
import { translateSwap, translateTransfer } from './structures.js';
import type { Versions } from './versions.js';

export interface Context extends Names {
  /** Those of the procedure that is being translated. */
  readonly parameters: readonly Binding[];
  readonly procedures: Checked['procedures'];
  readonly versions: Versions;
}

function translateUpdate(
  { span, operator, ...written }: Syntax.StatementOf<'update'>,
  context: Context,
): Statement {
  const names = { ...context, changing: [written.target] };
  const [target, value] = [translatePlace(written.target, names), translateExpression(written.value, names)];
  if (operator === '*=' || operator === '/=') return { kind: 'scale', span, target, operator, value };
  return { kind: 'update', span, target, operator, value, exact: operator !== '^=' && !context.wrap };
}

function translateLocals(
  { span, opening, closing, body }: Syntax.StatementOf<'local'>,
  context: Context,
): Block {
  const opened = opening.declarations.map((declaration, index) =>
    openLocal(
      { opening: declaration, closing: closing.declarations[index]!, span, endSpan: closing.span },
      context,
    ),
  );
  return opened.reduceRight<Block>((inner, enclose) => [enclose(inner)], translateBlock(body, context));
}

function translateStatement(
  statement: Exclude<Syntax.Statement, { kind: 'declaration' }>,
  context: Context,
): Block {
  const { span } = statement;
  const test = (condition: Syntax.Expression): Expression => ({
    ...translateExpression(condition, context),
    span: condition.span,
  });
  const block = (statements: Syntax.Block) => translateBlock(statements, context);
  switch (statement.kind) {
    case 'update':
      return [translateUpdate(statement, context)];
    case 'swap':
      return translateSwap(statement, context);
    case 'if': {
      const { entry, then, exit } = statement;
      return [
        {
          kind: 'if',
          span,
          condition: test(entry),
          then: block(then),
          else: block(statement.else),
          exit: test(exit),
        },
      ];
    }
    case 'from': {
      const { entry, loop, exit } = statement;
      return [
        {
          kind: 'from',
          span,
          entry: test(entry),
          do: block(statement.do),
          loop: block(loop),
          exit: test(exit),
        },
      ];
    }
    case 'iterate':
      return [translateIterate(statement, context, context.parameters, () => block(statement.body))];
    case 'local':
      return translateLocals(statement, context);
    case 'call':
    case 'uncall':
      return translateCall(statement, context.procedures.get(statement.name.text), context, context.versions);
    case 'push':
    case 'pop':
      return translateTransfer(statement, context);
    case 'show':
      return [translateShow(statement, context)];
    case 'print':
      return [translatePrint(span, statement.text)];
    case 'printf':
      return [translatePrintf(statement, context)];
    case 'error':
      return [{ kind: 'assert', span, condition: number(span, 0), text: textOf(statement.text) }];
    case 'assert':
      return [{ kind: 'assert', span, condition: test(statement.condition) }];
    case 'skip':
      // It has no code, but a debugger can stop at it.
      return [{ kind: 'assert', span, condition: number(span, 1) }];
  }
}

export function translateBlock(block: Syntax.Block, context: Context, start = 0): Block {
  const translated: Statement[] = [];
  for (let index = start; index < block.length; index++) {
    const statement = block[index]!;
    if (statement.kind === 'declaration') {
      const { declaration, span } = statement;
      const enclose = openLocal({ opening: declaration, closing: declaration, span, endSpan: span }, context);
      return [...translated, enclose(translateBlock(block, context, index + 1))];
    }
    for (const part of translateStatement(statement, context)) translated.push(part);
  }
  return translated;
}
