/**
 * The routines that a procedure becomes. An array is passed as its address and one hidden parameter for each
 * size. A procedure gets a version of its own for calls that know those sizes, which saves multiplying by
 * them, and for calls like `f(x, x)`, in which the two parameters become one.
 */
import { NO_EFFECTS } from '../../../model/effects.js';
import { MAX_PARAMETERS } from '../../../model/limits.js';
import type { Block, Draft, Routine, Variable } from '../../../model/tree.js';
import { quote, type Report } from '../../../text/report.js';
import type { Span } from '../../../text/source.js';
import { isChanged, isInt, type Binding, type CheckedProcedure } from '../check/bindings.js';
import { smallLiteral } from '../syntax.js';
import type { Holder } from './expressions.js';
import { hiddenVariable, named, number, sizeName } from './nodes.js';

/** Beyond this many, a procedure gets no more versions only to know sizes. */
const MAX_SIZED_VERSIONS = 6;

/** The ways in which the calls of one procedure may pass a variable twice. Each is compiled apart. */
const MAX_VERSIONS = 256;

/** What a version knows of one argument. */
export interface Known {
  /** The first parameter that is given the same variable, which is this one unless that is earlier. */
  readonly sameAs: number;
  readonly sizes: readonly (number | undefined)[];
}

export interface Version {
  readonly procedure: CheckedProcedure;
  readonly pattern: readonly Known[];
  readonly routine: Draft<Routine>;
  /** For each of the procedure's parameters. */
  readonly holders: Map<Binding, Holder>;
}

/** What every version knows: the sizes that the parameters give as numbers. */
export const generalPattern = ({ syntax }: CheckedProcedure): Known[] =>
  syntax.parameters!.map(({ sizes }, sameAs) => ({
    sameAs,
    sizes: sizes
      .map((size) => (size && smallLiteral(size)) ?? 0)
      .map((size) => (size > 0 ? size : undefined)),
  }));

/** The variable of a parameter, and then the hidden ones of its unknown sizes. */
function variablesFor(
  binding: Binding,
  { sizes }: Known,
  otherNames: readonly string[],
): [Variable, ...Variable[]] {
  const { name: span, type } = binding;
  const [name, changed] = [span.text, isChanged(binding)];
  if (isInt(type)) return [otherNames.length > 0 ? { name, span, otherNames } : { name, span }];
  if (type.base === 'stack') return [{ name, span, shape: { kind: 'stack', changed } }];
  const dimensions = sizes.map((size, at) =>
    size ? number(span, size) : named(span, hiddenVariable(sizeName(name, at), span)),
  );
  const hidden = dimensions.flatMap((size) => (size.kind === 'variable' ? [size.variable] : []));
  return [{ name, span, shape: { kind: 'array', dimensions, changed } }, ...hidden];
}

function createVersion(procedure: CheckedProcedure, pattern: readonly Known[], versionOf?: Routine): Version {
  const holders = new Map<Binding, Holder>();
  const parameters = procedure.parameters.flatMap((binding, index) => {
    const sharers = procedure.parameters.filter((_, at) => pattern[at]!.sameAs === index);
    if (sharers.length === 0) return [];
    const otherNames = sharers.slice(1).map(({ name }) => name.text);
    const variables = variablesFor(binding, pattern[index]!, otherNames);
    for (const sharer of sharers) holders.set(sharer, variables[0]);
    return variables;
  });
  const { name: span } = procedure.syntax;
  const routine: Draft<Routine> = {
    kind: 'sub',
    name: span.text,
    span,
    parameters,
    body: [],
    effects: NO_EFFECTS,
    allowsAliases: true,
    versionOf,
  };
  return { procedure, pattern, routine, holders };
}

export class Versions {
  readonly routines: Draft<Routine>[] = [];
  readonly #byProcedure = new Map<CheckedProcedure, Map<string, Version>>();
  readonly #unfinished: Version[] = [];

  constructor(readonly report: Report) {}

  /** The version that takes any arguments. */
  general(procedure: CheckedProcedure): Version {
    const [first] = this.#byProcedure.get(procedure)?.values() ?? [];
    return first ?? this.#add(createVersion(procedure, generalPattern(procedure)));
  }

  /** A version for the call at `span`. It may know fewer sizes than the call does. */
  versionFor(procedure: CheckedProcedure, wanted: readonly Known[], span: Span): Version {
    const general = this.general(procedure);
    const versions = this.#byProcedure.get(procedure)!;
    const isAffordable =
      versions.size <= MAX_SIZED_VERSIONS || general.routine.parameters.length > MAX_PARAMETERS;
    const unsized = wanted.map(({ sameAs }, index) => ({ sameAs, sizes: general.pattern[index]!.sizes }));
    const pattern = isAffordable ? wanted : unsized;
    const known = versions.get(JSON.stringify(wanted)) ?? versions.get(JSON.stringify(pattern));
    if (!known && versions.size > MAX_VERSIONS) {
      const message = `the calls of ${quote(general.routine.name)} pass its arguments in more than ${MAX_VERSIONS} different ways`;
      this.report.fatal(span, 'limit', message, {
        notes: ['each way of passing one variable twice is compiled apart'],
      });
    }
    return known ?? this.#add(createVersion(procedure, pattern, general.routine));
  }

  /** Gives a body to each version that has none, and to those that the bodies call for. */
  finish(translateBody: (version: Version) => Block): void {
    for (const version of this.#unfinished) version.routine.body = translateBody(version);
    this.#unfinished.length = 0;
  }

  #add(version: Version): Version {
    const { procedure, pattern, routine } = version;
    if (!this.#byProcedure.has(procedure)) this.#byProcedure.set(procedure, new Map());
    this.#byProcedure.get(procedure)!.set(JSON.stringify(pattern), version);
    this.routines.push(routine);
    this.#unfinished.push(version);
    return version;
  }
}
