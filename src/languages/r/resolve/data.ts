/** Static data, constants and functions: first the lengths, then the addresses, then everything that may use an address. */
import type { Definition, Expression } from '../../../../grammar/r-syntax.js';
import { quote } from '../../../text/report.js';
import { spanText } from '../../../text/source.js';
import { MAX_LISTED_SPACE } from '../../../model/limits.js';
import { layOut } from '../../../model/layout.js';
import type { Draft, StaticData } from '../../../model/tree.js';
import { SILENT } from '../error-log.js';
import { addNeeds, fold, inDependencyOrder } from './constants.js';
import { resolveExpression } from './expression.js';
import type { Files } from './files.js';
import type { Gathered } from './gather.js';
import {
  declareParameters,
  newLedger,
  newScope,
  newVariable,
  type Constant,
  type Globals,
  type Ledger,
  type Meaning,
} from './scope.js';

export interface ResolvedData {
  readonly globals: Globals;
  readonly statics: readonly StaticData[];
  readonly constants: ReadonlyMap<string, number>;
  readonly dataEnd: number;
}

/** What each definition makes. A `formula` has no words of its own. */
const MAKES: Readonly<Record<Definition['kind'], StaticData['kind'] | 'formula' | 'routine'>> = {
  defword: 'word',
  defarray: 'array',
  defspace: 'array',
  defembed: 'array',
  defstring: 'string',
  defconst: 'formula',
  deffun: 'formula',
  defmain: 'routine',
  defsub: 'routine',
  deftest: 'routine',
  defextern: 'routine',
};

type FunctionDefinition = Extract<Definition, { kind: 'deffun' }>;

const isValue = ({ kind }: Definition): boolean => MAKES[kind] !== 'routine';

/** The expression that must be known before others can use this constant, this function or this array's length. */
function decidingExpression(definition: Definition): Expression | undefined {
  if (definition.kind === 'defconst' || definition.kind === 'deffun') return definition.value;
  return definition.kind === 'defspace' || definition.kind === 'defstring' ? definition.length : undefined;
}

function resolveFunction(
  { span, name, parameters: names, value }: FunctionDefinition,
  globals: Globals,
  ledger: Ledger,
): Meaning {
  const scope = newScope(globals, ledger);
  const parameters = names.map(newVariable);
  declareParameters(names, parameters, span, scope);
  return { kind: 'function', name: spanText(name), parameters, body: resolveExpression(value, scope) };
}

function reportCycle({ kind, name }: Definition, { report }: Ledger): void {
  if (kind !== 'deffun')
    return report.error(name, 'not-constant', `${quote(name)} is defined in terms of itself`);
  report.error(name, 'recursive-function', `${quote(name)} uses itself, which a function cannot do`, {
    suggestion: 'make it a `defsub`, which may be recursive',
  });
}

export function resolveData(
  { definitions, isLost }: Gathered,
  table: ReadonlyMap<string, Definition>,
  files: Files,
  ledger: Ledger,
): ResolvedData {
  const { report } = ledger;
  const values = definitions.filter(isValue);
  const meanings = new Map<Definition, Meaning>();
  const statics = new Map<Definition, Draft<StaticData>>();
  const contents = new Map<Definition, Uint8Array>();
  const early: FunctionDefinition[] = [];
  let isLaidOut = false;

  const globals: Globals = {
    meaning(name) {
      const definition = table.get(name);
      if (!definition) return isLost(name) ? { kind: 'broken' } : undefined;
      return meanings.get(definition) ?? { kind: isValue(definition) ? 'broken' : 'routine' };
    },
    *names(wanted) {
      for (const { kind, name } of values)
        if ((kind === 'deffun') === (wanted === 'function')) yield spanText(name);
    },
    takeAddress(data: Draft<StaticData>) {
      if (data.kind === 'word') data.addressTaken = true;
    },
  };
  const scope = newScope(globals, ledger);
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

  function wordsOf(definition: Definition, data: Draft<StaticData>): Int32Array {
    const { length } = data;
    if ('values' in definition) {
      const pointsTo = new Map<number, StaticData>();
      const words = new Int32Array(length).map((_, index) => {
        const constant = evaluate(definition.values[index]!);
        if (constant?.data) pointsTo.set(index, constant.data);
        return constant?.value ?? 0;
      });
      if (pointsTo.size > 0) data.pointsTo = pointsTo;
      return words;
    }
    const bytes = contents.get(definition);
    if (definition.kind === 'defembed') return new Int32Array(bytes!);
    const words = new Int32Array(length);
    bytes?.forEach((byte, index) => (words[index >> 2]! |= byte << (8 * (index & 3))));
    return words;
  }

  function dependenciesOf(definition: Definition): Definition[] {
    const node = decidingExpression(definition);
    const parameters = new Set(
      definition.kind === 'deffun' ? definition.parameters.map(({ text }) => text) : [],
    );
    return (node ? addNeeds(node, []) : []).flatMap(({ name, of }) => {
      const found = table.get(name.text);
      if (!found || (of !== 'function' && parameters.has(name.text))) return [];
      const isNeeded =
        of === 'length' ? statics.has(found) : found.kind === (of === 'value' ? 'defconst' : 'deffun');
      return isNeeded ? [found] : [];
    });
  }

  function settle(definition: Definition): void {
    if (definition.kind === 'deffun') {
      meanings.set(definition, resolveFunction(definition, globals, ledger));
      if (!isLaidOut) early.push(definition);
    } else if (definition.kind === 'defconst') {
      const constant = evaluate(definition.value);
      if (constant) meanings.set(definition, { kind: 'constant', ...constant });
    } else statics.get(definition)!.length = lengthOf(definition);
  }

  const settleInOrder = inDependencyOrder(dependenciesOf, settle, (definition) =>
    reportCycle(definition, ledger),
  );

  for (const definition of values) {
    const kind = MAKES[definition.kind];
    if (kind === 'formula' || kind === 'routine') continue;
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
  // The functions that lengths use were resolved before any address was known.
  const quiet = newLedger(SILENT);
  for (const definition of early) meanings.set(definition, resolveFunction(definition, globals, quiet));

  const constants = new Map<string, number>();
  for (const definition of values) {
    settleInOrder(definition);
    const meaning = meanings.get(definition);
    if (meaning?.kind === 'constant') constants.set(spanText(definition.name), meaning.value);
  }
  for (const [definition, data] of listed) data.words = wordsOf(definition, data);
  return { globals, statics: [...statics.values()], constants, dataEnd };
}
