/** Turns arguments into the words that a subroutine is passed, and finds room for the lists among them. */
import { MAX_INSTRUCTIONS, STACK_WORDS } from '../model/limits.js';
import type { CheckedProgram, Expression, Routine, StaticData, Variable } from '../model/tree.js';
import { counted } from '../text/counted.js';
import { usageError } from '../text/usage-error.js';
import { checkArity, findStatic, toWord, visibleParameters, type Argument, type List } from './arguments.js';
import { allRoutines, dataFlow } from './data-flow.js';
import { spellValue } from './spelling.js';
import { stackWords } from './statics.js';

export type Passed = {
  readonly parameter: Variable;
  /** For a list: the most words that later calls will pass here. */
  readonly room?: number;
} & (
  | { readonly kind: 'number'; readonly value: number }
  /** A static word, by reference. */
  | { readonly kind: 'word'; readonly data: StaticData }
  /** Static data, by its address. */
  | { readonly kind: 'address'; readonly data: StaticData; readonly dimensions: readonly number[] }
  /** `words` are as they lie in memory. */
  | { readonly kind: 'list'; readonly words: readonly number[]; readonly dimensions: readonly number[] }
);

/** An array that brings its size along gets at least this room, so that one build serves many sizes. */
const LEAST_ROOM = 64;

export function describeShape({ shape }: Variable): string {
  if (!shape) return 'a number';
  if (shape.kind === 'stack') return 'a stack';
  return shape.dimensions.length > 1 ? `an array of ${shape.dimensions.length} dimensions` : 'an array';
}

export function wrongShape(parameter: Variable, found: string): Error {
  const { name, shape } = parameter;
  const rank = shape?.kind === 'array' ? shape.dimensions.length : 1;
  const nested = Array.from({ length: Math.min(rank, 3) - 1 }).reduce<List>((row) => [row, row], [3, 1]);
  return usageError(
    `\`${name}\` must be ${describeShape(parameter)}, but is ${found}`,
    shape && `pass one such as \`'${spellValue(nested, shape.kind)}'\``,
  );
}

export function dimensionsOf(list: readonly unknown[], name: string): number[] {
  const [first = [], ...others] = list.map((item) => (Array.isArray(item) ? dimensionsOf(item, name) : []));
  if (others.some((each) => each.join() !== first.join()))
    throw usageError(`the rows of \`${name}\` must all have the same size`);
  return [list.length, ...first];
}

function passList(parameter: Variable, list: List): Passed {
  const { name, shape } = parameter;
  const dimensions = dimensionsOf(list, name);
  const items = (list as unknown[]).flat(Infinity).map((item) => toWord(item, `each word of \`${name}\``));
  const rank = shape?.kind === 'array' ? shape.dimensions.length : 1;
  if (dimensions.length !== rank) {
    throw shape
      ? wrongShape(parameter, `a list of ${counted(dimensions.length, 'dimension')}`)
      : usageError(`\`${name}\` takes a list of numbers, not of lists`);
  }
  if (shape?.kind === 'array' && items.length === 0) throw wrongShape(parameter, 'empty');
  if (shape?.kind === 'stack' && items.length >= STACK_WORDS) throw wrongShape(parameter, 'too deep for one');
  return { kind: 'list', parameter, dimensions, words: shape?.kind === 'stack' ? stackWords(items) : items };
}

/** A static word goes by reference, unless the routine wants an address and the word holds none. */
function passWord(program: CheckedProgram, routine: Routine, parameter: Variable, data: StaticData): Passed {
  const { addresses, indexed } = dataFlow(program, [routine, ...allRoutines(program)]);
  const holdsAddress = addresses.has(data) || data.pointsTo !== undefined;
  if (!addresses.has(parameter) || holdsAddress) return { kind: 'word', parameter, data };
  if (indexed.has(parameter)) {
    const advice = `\`${routine.name}\` uses \`${parameter.name}\` as an array: pass one by name, or a list`;
    throw usageError(`\`${data.name}\` is a static word, not an array`, advice);
  }
  if (data.addressTaken) return { kind: 'address', parameter, data, dimensions: [1] };
  throw usageError(
    `\`${parameter.name}\` is used as an address, but the program never takes that of \`${data.name}\``,
    'pass a list of one word, such as `[5]`',
  );
}

export function passArgument(
  program: CheckedProgram,
  routine: Routine,
  parameter: Variable,
  argument: Argument,
): Passed {
  const { name, shape } = parameter;
  if (Array.isArray(argument)) return passList(parameter, argument);
  if (typeof argument !== 'string') {
    if (shape) throw wrongShape(parameter, 'a number');
    return { kind: 'number', parameter, value: toWord(argument, `\`${name}\``) };
  }
  const data = findStatic(program, argument);
  if (data.kind === 'word' && !shape) return passWord(program, routine, parameter, data);
  const dimensions = data.dimensions ?? [data.length];
  const fits =
    data.kind === 'stack' || shape?.kind === 'stack'
      ? data.kind === shape?.kind
      : data.kind !== 'word' && (!shape || shape.dimensions.length === dimensions.length);
  if (!fits) throw wrongShape(parameter, `\`${data.name}\`, which is not`);
  return { kind: 'address', parameter, data, dimensions };
}

export function passAll(program: CheckedProgram, routine: Routine, args: readonly Argument[]): Passed[] {
  checkArity(routine, args.length);
  return visibleParameters(routine).map((each, index) => passArgument(program, routine, each, args[index]!));
}

/** The values of the hidden parameters, which are the sizes of the arrays. */
export function hiddenSizes(passed: readonly Passed[]): Map<Variable, number> {
  const sizes = new Map<Variable, number>();
  for (const each of passed) {
    const { name, shape } = each.parameter;
    if (shape?.kind !== 'array' || !('dimensions' in each)) continue;
    shape.dimensions.forEach((size: Expression, index) => {
      const found = each.dimensions[index]!;
      if (size.kind === 'variable' && size.variable.hidden) sizes.set(size.variable, found);
      if (size.kind === 'number' && size.value !== found)
        throw usageError(`\`${name}\` must have the size ${size.value}, but has ${found}`);
    });
  }
  return sizes;
}

/** The words of memory that a list takes. Only an array that has no shape is checked against that length. */
export function roomFor({ shape }: Variable, words: number): number {
  if (shape?.kind === 'stack') return STACK_WORDS;
  return shape ? Math.max(LEAST_ROOM, 2 ** Math.ceil(Math.log2(words))) : words;
}

/** The program with an array or a stack of zeros for each of these parameters, after all its own data. */
export function withRoom(program: CheckedProgram, rooms: ReadonlyMap<Variable, number>) {
  const added = new Map<Variable, StaticData>();
  const ends = program.statics.map(({ address, length }) => address + length + 1);
  let end = ends.reduce((a, b) => Math.max(a, b), program.dataEnd + MAX_INSTRUCTIONS);
  for (const [parameter, length] of rooms) {
    const { name, span, shape } = parameter;
    // A spare word lies on each side, as for any array.
    added.set(parameter, {
      kind: shape?.kind ?? 'array',
      name,
      span,
      address: end + 1,
      length,
      hidden: shape !== undefined,
    });
    end += length + 2;
  }
  // The warnings are worked out when they are first read, so the program is not copied.
  const checked: CheckedProgram = Object.create(program, {
    statics: { value: [...program.statics, ...added.values()] },
  });
  return { checked, added };
}
