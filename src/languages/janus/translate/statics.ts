/** The variables of `main` are static data. A program has no input, so all their sizes and values are known now. */
import type { Declaration } from '../../../../grammar/janus-syntax.js';
import { layOut } from '../../../model/layout.js';
import { MAX_LISTED_SPACE, MAX_LISTED_WORDS, STACK_WORDS } from '../../../model/limits.js';
import type { Draft, Expression, Statement, StaticData } from '../../../model/tree.js';
import { counted } from '../../../text/counted.js';
import { quote, type Report } from '../../../text/report.js';
import { forEachListed, isFlatList } from '../syntax.js';
import { evaluate, type Reader } from './evaluate.js';
import { translateExpression, type Names } from './expressions.js';
import { declaredSize } from './locals.js';
import { evaluating } from './nodes.js';

const readAtStart: Reader = (place, index) => {
  const holder = place.kind === 'element' ? place.base : place;
  return 'data' in holder ? (holder.data?.words?.[index] ?? 0) : undefined;
};

export interface Statics {
  readonly statics: readonly StaticData[];
  readonly dataEnd: number;
  /** Stops the run at its start, if a size or a value is a violation. */
  readonly failure?: Statement;
}

export function translateStatics(
  declarations: readonly Declaration[],
  names: Names,
  report: Report,
): Statics {
  let failure: Statement | undefined;
  let listedWords = 0;

  function valueOr(fallback: number, expression: Expression, { span }: Declaration): number {
    const value = failure ? undefined : evaluate(expression, readAtStart);
    if (value === undefined) failure ??= evaluating(span, expression);
    return value ?? fallback;
  }

  function contents(
    declaration: Declaration,
    length: number,
    sizes: readonly number[],
  ): Int32Array | undefined {
    const { initial, name } = declaration;
    // Too many words are refused when they are laid out, and must not be allocated before that.
    if ((!initial && length > MAX_LISTED_SPACE) || (listedWords += length) > MAX_LISTED_WORDS)
      return undefined;
    const words = new Int32Array(length);
    const dimensions = isFlatList(declaration) ? [length] : sizes;
    let isTooLong = false;
    if (!initial) return words;
    forEachListed(initial, (written, path) => {
      const value = valueOr(0, translateExpression(written, names), declaration);
      const over = path.findIndex((index, at) => index >= dimensions[at]!);
      if (over < 0) words[path.reduce((offset, index, at) => offset * dimensions[at]! + index, 0)] = value;
      else if (!isTooLong && !failure) {
        isTooLong = true;
        const room = counted(dimensions[over]!, over < path.length - 1 ? 'row' : 'element');
        report.error(
          written.span,
          'out-of-bounds',
          `this list is too long: ${quote(name)} has room for ${room} here`,
        );
      }
    });
    return words;
  }

  function dataFor(declaration: Declaration): Draft<StaticData> {
    const { name, type, sizes } = declaration;
    const common = { name: name.text, span: name, address: 0 };
    if (type === 'stack') return { kind: 'stack', ...common, length: STACK_WORDS };
    const dimensions = sizes.map((_, at) => valueOr(1, declaredSize(declaration, at, names)!, declaration));
    const length = dimensions.reduce((all, size) => all * size, 1);
    const words = contents(declaration, length, dimensions);
    if (sizes.length === 0) return { kind: 'word', ...common, length, words: words ?? new Int32Array(1) };
    return { kind: 'array', ...common, length, words, ...(sizes.length > 1 && { dimensions }) };
  }

  const [listed, spaces]: [Draft<StaticData>[], Draft<StaticData>[]] = [[], []];
  for (const declaration of declarations) {
    const data = dataFor(declaration);
    const isSpace = data.kind === 'stack' || (!declaration.initial && data.length > MAX_LISTED_SPACE);
    (isSpace ? spaces : listed).push(data);
    names.holders.set(names.bindingOf.get(declaration.name)!, data);
  }
  const dataEnd = layOut(listed, spaces, report);
  return { statics: [...listed, ...spaces].sort((a, b) => a.address - b.address), dataEnd, failure };
}
