/** Gathers a program's definitions, from its includes too, and gives its static data their addresses. */
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, normalize } from 'node:path';
import { constantValue, parseExpression } from './parse-expression.js';
import { extended, isDefinition, keywordOf, parseBlock } from './parse-statement.js';
import { type Datum, itemOf, type List, readForms } from './reader.js';
import type { Globals, Routine, StaticData } from './syntax.js';

export interface LoadedProgram {
  readonly main?: Routine;
  readonly tests: ReadonlyMap<string, Routine>;
  /** In order of address. */
  readonly statics: readonly StaticData[];
  readonly globals: Globals;
}

/** Wider than the compiler's spacing, so that a stray pointer lands on nothing and is noticed. */
const GAP = 1 << 12;

const LIBRARY_FOLDER = 'src/languages/r/library';

export const LIBRARY_FILES = readdirSync(LIBRARY_FOLDER)
  .filter((name) => name.endsWith('.r') && name !== 'runtime.r')
  .map((name) => join(LIBRARY_FOLDER, name));

const library = link(
  LIBRARY_FILES.flatMap((file) => definitionsIn(readFile(file), new Set())),
  undefined,
).globals;

export function load(text: string, file: string): LoadedProgram {
  return link(definitionsIn(readForms(text, file), new Set([normalize(file)])), library);
}

function readFile(file: string): Datum[] {
  return readForms(readFileSync(file, 'utf8'), file);
}

function pathAt(form: List, index: number): string {
  return join(dirname(form.at.file), itemOf(form, index, 'string').text);
}

function definitionsIn(data: readonly Datum[], included: Set<string>): List[] {
  return data.flatMap((datum) => {
    if (datum.kind !== 'list') return [];
    const keyword = keywordOf(datum);
    if (keyword === 'include' || keyword === 'defextern') {
      // The oracle runs no assembly: it takes the routine from an R file of the same name.
      const file = pathAt(datum, -1).replace(/\.pal$/, '.r');
      return included.has(file) ? [] : definitionsIn(readFile(file), included.add(file));
    }
    const nested = definitionsIn(datum.items, included);
    return isDefinition(datum) ? [datum, ...nested] : nested;
  });
}

function link(definitions: readonly List[], fallback: Globals | undefined): LoadedProgram {
  const statics: StaticData[] = [];
  const routines = new Map<string, Routine>();
  const tests = new Map<string, Routine>();
  const data = new Map<string, () => StaticData>();
  const constants = new Map<string, () => number>();
  const bodies: (() => void)[] = [];
  const globals: Globals = {
    routine: (name) => routines.get(name) ?? fallback?.routine(name),
    data: (name) => data.get(name)?.(),
    constant: (name) => constants.get(name)?.(),
  };
  const scope = { variables: [], globals };
  const constant = (datum: Datum) => constantValue(parseExpression(datum, scope));

  function routine(parameters: readonly Datum[], body: readonly Datum[]): Routine {
    const made: Routine = { arity: parameters.length, isLibrary: !fallback, body: [] };
    bodies.push(() => (made.body = parseBlock(body, extended(scope, parameters))));
    return made;
  }

  function allocate(form: List): StaticData {
    const shape = shapeOf(form, constant);
    const last = statics.at(-1);
    statics.push({ ...shape, address: GAP + (last ? last.address + last.length : 0) });
    return statics.at(-1)!;
  }

  let main: Routine | undefined;
  for (const form of definitions) {
    const { name } = itemOf(form, 1, 'symbol');
    const keyword = keywordOf(form);
    if (keyword === 'defmain') main = routine([], form.items.slice(2));
    else if (keyword === 'deftest') tests.set(name, routine([], form.items.slice(2)));
    else if (keyword === 'defsub')
      routines.set(name, routine(itemOf(form, 2, 'list').items, form.items.slice(3)));
    else if (keyword === 'defconst')
      constants.set(
        name,
        once(() => constant(itemOf(form, 2))),
      );
    else
      data.set(
        name,
        once(() => allocate(form)),
      );
  }
  for (const allocated of data.values()) allocated();
  for (const { contents } of statics) contents();
  for (const parseBody of bodies) parseBody();
  return { main, tests, statics, globals };
}

function shapeOf(form: List, constant: (datum: Datum) => number): Omit<StaticData, 'address'> {
  const values = form.items.slice(2);
  switch (keywordOf(form)) {
    case 'defspace':
      return { kind: 'array', length: constant(itemOf(form, 2)), contents: () => [] };
    case 'defembed': {
      const bytes = readFileSync(pathAt(form, 2));
      return { kind: 'array', length: bytes.length, contents: () => bytes };
    }
    case 'defstring': {
      const text = Buffer.from(itemOf(form, 2, 'string').text);
      const size = values[1] ? constant(values[1]) : text.length;
      const words = new Int32Array((size >> 2) + 1);
      text.subarray(0, size).forEach((byte, index) => (words[index >> 2]! |= byte << (8 * (index & 3))));
      return { kind: 'string', length: words.length, contents: () => words };
    }
    default: {
      const kind = keywordOf(form) === 'defword' ? 'word' : 'array';
      return { kind, length: values.length, contents: once(() => values.map(constant)) };
    }
  }
}

/** Definitions may come in any order, so each is worked out when it is first needed. */
function once<T>(compute: () => T): () => T {
  let value: T | undefined;
  return () => (value ??= compute());
}
