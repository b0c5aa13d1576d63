/** Static data and constants: first the lengths, then the addresses, then everything that may use an address. */
import type { Definition, Expression } from '../../../../grammar/r-syntax.js';
import { quote, type Report } from '../../../text/report.js';
import { spanText } from '../../../text/source.js';
import { MAX_LISTED_SPACE } from '../../../model/limits.js';
import type { StaticData } from '../../../model/tree.js';
import { fold, inDependencyOrder, needsOf } from './constants.js';
import { resolveExpression } from './expression.js';
import type { Files } from './files.js';
import type { Gathered } from './gather.js';
import { layOut, type Draft } from './layout.js';
import type { Constant, Globals, Meaning } from './scope.js';

export interface ResolvedData {
  readonly globals: Globals;
  readonly statics: readonly StaticData[];
  readonly constants: ReadonlyMap<string, number>;
  readonly dataEnd: number;
}

const DATA_KINDS: Partial<Record<Definition['kind'], StaticData['kind']>> = {
  defword: 'word',
  defarray: 'array',
  defspace: 'array',
  defembed: 'array',
  defstring: 'string',
};

const isValue = ({ kind }: Definition): boolean => kind === 'defconst' || kind in DATA_KINDS;

/** The expression that must be known before others can use this constant's value or this array's length. */
function decidingExpression(definition: Definition): Expression | undefined {
  if (definition.kind === 'defconst') return definition.value;
  return definition.kind === 'defspace' || definition.kind === 'defstring' ? definition.length : undefined;
}

export function resolveData(
  { definitions, isLost }: Gathered,
  table: ReadonlyMap<string, Definition>,
  files: Files,
  report: Report,
): ResolvedData {
  const values = definitions.filter(isValue);
  const meanings = new Map<Definition, Meaning>();
  const statics = new Map<Definition, Draft<StaticData>>();
  const contents = new Map<Definition, Uint8Array>();
  let isLaidOut = false;

  const globals: Globals = {
    meaning(name) {
      const definition = table.get(name);
      if (!definition) return isLost(name) ? { kind: 'broken' } : undefined;
      return meanings.get(definition) ?? { kind: isValue(definition) ? 'broken' : 'routine' };
    },
    *valueNames() {
      for (const { name } of values) yield spanText(name);
    },
  };
  const scope = { variables: new Map(), globals, report };
  const evaluate = (node: Expression): Constant | undefined =>
    fold(resolveExpression(node, scope), report, !isLaidOut);

  function evaluateLength(node: Expression): number {
    const length = evaluate(node)?.value ?? 0;
    if (length < 0) report.error(node.span, 'range', `a length cannot be negative, but this is ${length}`);
    return Math.max(0, length);
  }

  function lengthOf(definition: Definition): number {
    if (definition.kind === 'defspace') return evaluateLength(definition.length);
    if (definition.kind === 'defembed') {
      const bytes = files.loadBytes(definition.path);
      contents.set(definition, bytes);
      return bytes.length;
    }
    if (definition.kind !== 'defstring') return 'values' in definition ? definition.values.length : 0;
    const bytes = new TextEncoder().encode(definition.text.value);
    const size = definition.length ? evaluateLength(definition.length) : bytes.length;
    contents.set(definition, bytes.subarray(0, size));
    return (size >> 2) + 1;
  }

  function wordsOf(definition: Definition, length: number): Int32Array {
    if ('values' in definition)
      return new Int32Array(length).map((_, index) => evaluate(definition.values[index]!)?.value ?? 0);
    const bytes = contents.get(definition);
    if (definition.kind === 'defembed') return new Int32Array(bytes!);
    const words = new Int32Array(length);
    bytes?.forEach((byte, index) => (words[index >> 2]! |= byte << (8 * (index & 3))));
    return words;
  }

  function dependenciesOf(definition: Definition): Definition[] {
    const node = decidingExpression(definition);
    return (node ? needsOf(node) : []).flatMap(({ name, need }) => {
      const found = table.get(name.text);
      return found && (found.kind === 'defconst' || (need === 'length' && statics.has(found))) ? [found] : [];
    });
  }

  function settle(definition: Definition): void {
    if (definition.kind !== 'defconst') statics.get(definition)!.length = lengthOf(definition);
    else {
      const constant = evaluate(definition.value);
      if (constant) meanings.set(definition, { kind: 'constant', ...constant });
    }
  }

  const settleInOrder = inDependencyOrder(dependenciesOf, settle, ({ name }) =>
    report.error(name, 'not-constant', `${quote(name)} is defined in terms of itself`),
  );

  for (const definition of values) {
    const kind = DATA_KINDS[definition.kind];
    if (!kind) continue;
    const data = { kind, name: spanText(definition.name), span: definition.span, address: 0, length: 0 };
    statics.set(definition, data);
    meanings.set(definition, { kind: 'data', data });
  }
  for (const definition of statics.keys()) settleInOrder(definition);

  const isListed = ([{ kind }, { length }]: [Definition, StaticData]) =>
    kind !== 'defspace' || length <= MAX_LISTED_SPACE;
  const listed = new Map([...statics].filter(isListed));
  const spaces = [...statics].filter((entry) => !isListed(entry)).map(([, data]) => data);
  const dataEnd = layOut([...listed.values()], spaces, report);
  isLaidOut = true;

  const constants = new Map<string, number>();
  for (const definition of values) {
    settleInOrder(definition);
    const meaning = meanings.get(definition);
    if (meaning?.kind === 'constant') constants.set(spanText(definition.name), meaning.value);
  }
  for (const [definition, data] of listed) data.words = wordsOf(definition, data.length);
  return { globals, statics: [...statics.values()], constants, dataEnd };
}
