import { evaluate, type Formula, type MachineState } from '../../simulator/formula.js';
import { analyseExpression } from '../languages/r/analyse.js';
import { formulaOf } from '../compiler/debug-info/formulas.js';
import type { Frame, VariableLocation } from '../model/debug-info.js';
import type { CheckedProgram, Expression, Variable } from '../model/tree.js';
import { CompileError } from '../text/diagnostic.js';
import { SourceFile } from '../text/source.js';
import { DebugError } from './halt.js';
import { constant, range, register } from './probes.js';

/** R has no name for a register, so each `$n` is rewritten as a variable that nobody is likely to have. */
const REGISTER_PREFIX = 'register--';

const nowhere = { source: new SourceFile('registers', ''), start: 0, end: 0 };

const registerLocations: readonly VariableLocation[] = range(0, 32).map((index) => ({
  variable: { name: `${REGISTER_PREFIX}${index}`, span: nowhere },
  value: register(index),
}));

const TOKEN = /[^\s()]+/g;

export type Target =
  | { readonly kind: 'word'; readonly address: number }
  | { readonly kind: 'register'; readonly index: number }
  | { readonly kind: 'variable'; readonly variable: Variable };

export const locationsIn = (frame: Frame | undefined): VariableLocation[] =>
  frame?.variables().map(({ variable, value }) => ({ variable, value: constant(value) })) ?? [];

/** A formula takes such a quotient for 0, which is no answer to give a person. */
function dividesByZero(formula: Formula, state: MachineState): boolean {
  const within = (...parts: Formula[]) => parts.some((part) => dividesByZero(part, state));
  switch (formula.kind) {
    case 'load':
      return within(formula.address);
    case 'select':
      return within(formula.condition, evaluate(formula.condition, state) ? formula.then : formula.else);
    case 'binary':
      return (
        within(formula.left, formula.right) ||
        (['/', '%'].includes(formula.operator) && evaluate(formula.right, state) === 0)
      );
    default:
      return false;
  }
}

/** R expressions as they are typed at the debugger: the outer parentheses are optional, and `$n` is a register. */
export class Expressions {
  constructor(
    private readonly program: CheckedProgram,
    /** R text for a token that means something else here, such as a label. */
    private readonly rewrite: (token: string) => string | undefined = () => undefined,
  ) {}

  formula(text: string, locations: readonly VariableLocation[] = []): Formula {
    return this.#formulaOf(this.#analyse(text, locations), locations);
  }

  value(text: string, locations: readonly VariableLocation[], state: MachineState): number {
    const formula = this.formula(text, locations);
    if (dividesByZero(formula, state)) throw new DebugError(`${text} divides by zero`);
    return evaluate(formula, state);
  }

  /** What the place `text` stands for in this state. */
  target(text: string, locations: readonly VariableLocation[], state: MachineState): Target {
    const place = this.#analyse(text, locations);
    const valueOf = (part: Expression) => evaluate(this.#formulaOf(part, locations), state);
    switch (place.kind) {
      case 'variable': {
        const index = registerLocations.findIndex(({ variable }) => variable === place.variable);
        return index < 0 ? { kind: 'variable', variable: place.variable } : { kind: 'register', index };
      }
      case 'static':
        return { kind: 'word', address: place.data.address };
      case 'dereference':
        return { kind: 'word', address: valueOf(place.address) };
      case 'element':
        return { kind: 'word', address: (valueOf(place.base) + valueOf(place.index)) | 0 };
      default:
        throw new DebugError(
          `${text} is not a place: name a variable, a register, (* address) or (array _ index)`,
        );
    }
  }

  #formulaOf(expression: Expression, locations: readonly VariableLocation[]): Formula {
    const formula = formulaOf(expression, [...registerLocations, ...locations]);
    if (!formula) throw new DebugError('a variable of this expression has been optimised away');
    return formula;
  }

  #analyse(text: string, locations: readonly VariableLocation[]): Expression {
    if (text.trim() === '') throw new DebugError('an expression is missing');
    const rewritten = text.replace(TOKEN, (token) => {
      if (!token.startsWith('$')) return this.rewrite(token) ?? token;
      if (!/^\$([12]?\d|3[01])$/.test(token)) throw new DebugError(`${token} is not one of $0 to $31`);
      return REGISTER_PREFIX + token.slice(1);
    });
    const named = rewritten.includes(REGISTER_PREFIX) ? [...registerLocations, ...locations] : locations;
    try {
      const variables = named.map(({ variable }) => variable);
      return analyseExpression(`(${rewritten}\n)`, this.program, variables);
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      const { message, suggestion } = error.diagnostics[0]!;
      throw new DebugError([message, suggestion].filter(Boolean).join('; ').replaceAll(REGISTER_PREFIX, '$'));
    }
  }
}
