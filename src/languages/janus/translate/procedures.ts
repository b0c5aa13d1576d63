/**
 * Procedures and calls. An array is passed as its address and one hidden parameter for each size. A procedure
 * gets a version of its own for calls that know those sizes, which saves multiplying by them, and for calls
 * like `f(x, x)`, in which the two parameters become one.
 */
import type { Expression as Written, StatementOf } from '../../../../grammar/janus-syntax.js';
import { NO_EFFECTS } from '../../../model/effects.js';
import { MAX_PARAMETERS } from '../../../model/limits.js';
import type { Block, Draft, Expression, Routine, Variable } from '../../../model/tree.js';
import { quote, type Report } from '../../../text/report.js';
import type { Span } from '../../../text/source.js';
import { isChanged, isInt, type Binding, type Checked, type CheckedProcedure } from '../check/bindings.js';
import { placesIn, withoutParentheses } from '../syntax.js';
import {
  handleOf,
  holderOf,
  translateExpression,
  translateValue,
  type Holder,
  type Names,
} from './expressions.js';
import { binary, hiddenVariable, named, number, required, valueOf } from './nodes.js';
import { translateBlock, type Context } from './statements.js';

/** Beyond this many, a procedure gets no more versions only to know sizes. */
const MAX_SIZED_VERSIONS = 6;

/** The ways in which the calls of one procedure may pass a variable twice. Each is compiled apart. */
export const MAX_VERSIONS = 256;

/** What a version knows of one argument. */
interface Argument {
  /** The first parameter that is given the same variable, which is this one unless that is earlier. */
  readonly sameAs: number;
  readonly sizes: readonly (number | undefined)[];
}

const sameSize = (
  span: Span,
  arrays: readonly [Span, Span],
  sizes: readonly [Expression, Expression],
): Block => required(span, binary(span, '=', ...sizes), { kind: 'same-size', arrays, sizes });

export class Procedures {
  /** Every version, with its body once `finish` has run. */
  readonly routines: Draft<Routine>[] = [];
  readonly #versions = new Map<CheckedProcedure, Map<string, Routine>>();
  readonly #unfinished: (() => void)[] = [];

  constructor(
    readonly checked: Checked,
    readonly wrap: boolean,
    readonly report: Report,
  ) {}

  contextFor(parameters: readonly Binding[], holders = new Map<Binding, Holder>()): Context {
    const translateCall: Context['translateCall'] = (call, names) => this.#call(call, names);
    return { bindingOf: this.checked.bindingOf, holders, wrap: this.wrap, parameters, translateCall };
  }

  /** The version that takes any arguments. */
  general(procedure: CheckedProcedure): Routine {
    const pattern = this.#fixedSizes(procedure).map((sizes, sameAs) => ({ sameAs, sizes }));
    return this.#versions.get(procedure)?.get(JSON.stringify(pattern)) ?? this.#add(procedure, pattern);
  }

  finish(): void {
    // The iterator also reaches the versions that each body calls for.
    for (const translateBody of this.#unfinished) translateBody();
    this.#unfinished.length = 0;
  }

  /** The sizes of parameters that are written as numbers. */
  #fixedSizes({ syntax }: CheckedProcedure): (number | undefined)[][] {
    const fixed = (size: Written | null) => {
      const value =
        size && placesIn([size]).length === 0
          ? valueOf(translateExpression(size, this.contextFor([])))
          : undefined;
      return value !== undefined && value > 0 ? value : undefined;
    };
    return syntax.parameters!.map(({ sizes }) => sizes.map(fixed));
  }

  #add(procedure: CheckedProcedure, pattern: readonly Argument[], versionOf?: Routine): Routine {
    const { name, body } = procedure.syntax;
    const context = this.contextFor(procedure.parameters);
    const parameters: Variable[] = [];
    procedure.parameters.forEach((binding, index) => {
      const { sameAs, sizes } = pattern[index]!;
      if (sameAs !== index)
        return void context.holders.set(binding, context.holders.get(procedure.parameters[sameAs]!)!);
      const { name: token, type } = binding;
      const open = sizes.map(
        (size, at) => size ?? hiddenVariable(`size(${token.text}${'[0]'.repeat(at)})`, token),
      );
      const dimensions = open.map((size) =>
        typeof size === 'number' ? number(token, size) : named(token, size),
      );
      const changed = isChanged(binding);
      const shape =
        type.rank > 0
          ? ({ kind: 'array', dimensions, changed } as const)
          : ({ kind: 'stack', changed } as const);
      const otherNames = procedure.parameters
        .filter((_, at) => at !== index && pattern[at]!.sameAs === index)
        .map((other) => other.name.text);
      const variable: Variable = {
        name: token.text,
        span: token,
        ...(!isInt(type) && { shape }),
        ...(otherNames.length > 0 && { otherNames }),
      };
      context.holders.set(binding, variable);
      parameters.push(variable, ...open.filter((size) => typeof size !== 'number'));
    });
    const routine: Draft<Routine> = {
      ...{ kind: 'sub', name: name.text, span: name, parameters, body: [], effects: NO_EFFECTS },
      ...{ allowsAliases: true, versionOf },
    };
    const versions =
      this.#versions.get(procedure) ?? this.#versions.set(procedure, new Map()).get(procedure)!;
    versions.set(JSON.stringify(pattern), routine);
    this.routines.push(routine);
    this.#unfinished.push(() => {
      const checks = this.#sizeChecks(procedure, context);
      routine.body = [...checks, ...translateBlock(body, context), ...checks];
    });
    return routine;
  }

  /** A size that is written in terms of other parameters must hold at both ends of the body. */
  #sizeChecks({ syntax }: CheckedProcedure, names: Names): Block {
    return syntax.parameters!.flatMap(({ name, sizes, span }) => {
      const value = translateValue({ kind: 'place', span: name, name, indices: [] }, names);
      return sizes.flatMap((size, at) =>
        size && value.kind === 'array'
          ? sameSize(span, [name, span], [value.dimensions[at]!, translateExpression(size, names)])
          : [],
      );
    });
  }

  #version(
    procedure: CheckedProcedure,
    wanted: readonly Argument[],
    span: Span,
  ): [Routine, readonly Argument[]] {
    const general = this.general(procedure);
    const versions = this.#versions.get(procedure)!;
    const fixed = this.#fixedSizes(procedure);
    const unsized = wanted.map(({ sameAs }, index) => ({ sameAs, sizes: fixed[index]! }));
    const isAffordable = versions.size <= MAX_SIZED_VERSIONS || general.parameters.length > MAX_PARAMETERS;
    const pattern = isAffordable || versions.has(JSON.stringify(wanted)) ? wanted : unsized;
    const known = versions.get(JSON.stringify(pattern));
    if (!known && versions.size > MAX_VERSIONS) {
      const message = `the calls of ${quote(general.name)} pass one variable twice in more than ${MAX_VERSIONS} different ways`;
      this.report.fatal(span, 'limit', message);
    }
    return [known ?? this.#add(procedure, pattern, general), pattern];
  }

  #call({ kind, name, args: written, span }: StatementOf<'call' | 'uncall'>, names: Names): Block {
    const procedure = this.checked.procedures.get(name.text)!;
    const fixed = this.#fixedSizes(procedure);
    const given = written.map(withoutParentheses).map((argument) => {
      const value = argument.kind === 'place' ? translateValue(argument, names) : undefined;
      const isVariable = argument.kind === 'place' && argument.indices.length === 0 && value!.kind === 'word';
      const expression = value ? handleOf(value) : translateExpression(argument, names);
      return {
        // `size(a)` may be a variable of the model, but the procedure must not change it.
        expression:
          !value && expression.kind === 'variable'
            ? binary(argument.span, '+', expression, number(span, 0))
            : expression,
        dimensions: value?.kind === 'array' ? value.dimensions : [],
        holder: isVariable ? holderOf(argument, names) : undefined,
      };
    });
    const wanted = given.map(({ holder, dimensions }, index): Argument => {
      const sharers = procedure.parameters.filter((_, at) => holder && given[at]!.holder === holder);
      return {
        sameAs: sharers.some(isChanged) ? procedure.parameters.indexOf(sharers[0]!) : index,
        sizes: dimensions.map((size, at) => fixed[index]![at] ?? valueOf(size)),
      };
    });
    const [routine, pattern] = this.#version(procedure, wanted, span);
    const args = given.flatMap(({ expression, dimensions }, index) => {
      const { sameAs, sizes } = pattern[index]!;
      return sameAs === index ? [expression, ...dimensions.filter((_, at) => sizes[at] === undefined)] : [];
    });
    const checks = given.flatMap(({ dimensions }, index) =>
      dimensions.flatMap((size, at) => {
        const [declared, arrays] = [
          fixed[index]![at],
          [written[index]!.span, procedure.parameters[index]!.extent] as const,
        ];
        return declared === undefined ? [] : sameSize(span, arrays, [size, number(span, declared)]);
      }),
    );
    return [...checks, { kind: 'call', span, routine, args, reversed: kind === 'uncall' }, ...checks];
  }
}
