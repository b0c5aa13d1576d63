import type { CheckedProgram, Expression, Variable } from '../../model/tree.js';
import { CompileError } from '../../text/diagnostic.js';
import { SourceFile } from '../../text/source.js';
import { DebugError } from '../data/errors.js';
import { range } from './probes.js';

/** No language has a name for a register, so each `$n` is rewritten as a variable that nobody is likely to have. */
const REGISTER_PREFIX = 'pendulumregister';
const REGISTER = /(?<![\p{L}\p{N}_\\])\$\w*/gu;

const nowhere = { source: new SourceFile('registers', ''), start: 0, end: 0 };

const registerVariables: readonly Variable[] = range(0, 32).map((index) => ({
  name: `${REGISTER_PREFIX}${index}`,
  span: nowhere,
}));

/** The register that a variable stands for, or −1. */
export const registerOf = (variable: Variable): number => registerVariables.indexOf(variable);

/** Reads expressions as they are typed at the debugger: outer parentheses are optional, and `$n` is a register. */
export class ExpressionReader {
  constructor(
    readonly program: CheckedProgram,
    /** Puts the language's words for names that it does not have, such as labels. */
    private readonly rewrite: (text: string) => string = (text) => text,
  ) {}

  read(text: string, variables: readonly Variable[] = []): Expression {
    if (text.trim() === '') throw new DebugError('an expression is missing');
    const rewritten = this.rewrite(text).replace(REGISTER, (token) => {
      if (!/^\$([12]?\d|3[01])$/.test(token)) throw new DebugError(`${token} is not one of $0 to $31`);
      return REGISTER_PREFIX + token.slice(1);
    });
    const named = rewritten.includes(REGISTER_PREFIX) ? [...registerVariables, ...variables] : variables;
    try {
      return this.program.language.analyseExpression(`(${rewritten}\n)`, this.program, named);
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      const { message, suggestion } = error.diagnostics[0]!;
      throw new DebugError([message, suggestion].filter(Boolean).join('; ').replaceAll(REGISTER_PREFIX, '$'));
    }
  }
}
