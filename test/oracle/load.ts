/** Gathers a program's definitions, from its includes too, and gives its static data their addresses. */
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, normalize } from 'node:path';
import { constantOf, number, parseExpression } from './parse-expression.js';
import { CODE_ROOM } from './memory.js';
import { extended, isDefinition, keywordOf, parseBlock } from './parse-statement.js';
import { type Datum, itemOf, type List, readForms, symbolOf } from './reader.js';
import type { Constant, Globals, Layout, Routine, StaticData } from './syntax.js';

export interface LoadedProgram extends Layout {
  readonly main?: Routine;
  readonly tests: ReadonlyMap<string, Routine>;
  readonly globals: Globals;
}

/** A longer `defspace` lies beyond the code. */
const LONGEST_LISTED_SPACE = 1024;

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

type Draft = { -readonly [Key in keyof StaticData]: StaticData[Key] };

/** A spare word follows each item, and one precedes each array. Gives the next address. */
function place(items: readonly Draft[], start: number): number {
  return items.reduce((next, data) => {
    data.address = next + Number(data.kind !== 'word');
    return data.address + data.length + 1;
  }, start);
}

function link(definitions: readonly List[], fallback: Globals | undefined): LoadedProgram {
  const routines = new Map<string, Routine>();
  const tests = new Map<string, Routine>();
  const data = new Map<string, () => Draft>();
  const spaces = new Set<string>();
  const constants = new Map<string, () => Constant>();
  const functions = new Map<string, List>();
  /** What is parsed once the addresses are known. */
  const later: (() => unknown)[] = [];
  let hasLocalArrays = false;
  const globals: Globals = {
    routine: (name) => routines.get(name) ?? fallback?.routine(name),
    data: (name) => data.get(name)?.(),
    constant: (name) => constants.get(name)?.(),
    function: (name) => functions.get(name),
    noteLocalArray: () => (hasLocalArrays = true),
  };
  const scope = { variables: [], globals };
  const constant = (datum: Datum) => constantOf(parseExpression(datum, scope));

  function routine(form: List, names: readonly Datum[], body: readonly Datum[]): Routine {
    const inner = extended(scope, names);
    const made: Routine = {
      name: itemOf(form, 1, 'symbol').spelling,
      parameters: inner.variables,
      isLibrary: !fallback,
      body: [],
    };
    later.push(() => (made.body = parseBlock(body, inner)));
    return made;
  }

  /** Even a function that is never used takes the addresses that it names. */
  function parseAlone(form: List): void {
    const zeros = new Map(itemOf(form, 2, 'list').items.map((item) => [symbolOf(item)!, number(0)]));
    parseExpression(itemOf(form, 3), { ...scope, arguments: zeros });
  }

  let main: Routine | undefined;
  for (const form of definitions) {
    const { name } = itemOf(form, 1, 'symbol');
    const keyword = keywordOf(form);
    if (keyword === 'defmain') main = routine(form, [], form.items.slice(2));
    else if (keyword === 'deftest') tests.set(name, routine(form, [], form.items.slice(2)));
    else if (keyword === 'defsub')
      routines.set(name, routine(form, itemOf(form, 2, 'list').items, form.items.slice(3)));
    else if (keyword === 'defconst')
      constants.set(
        name,
        once(() => constant(itemOf(form, 2))),
      );
    else if (keyword === 'deffun') functions.set(name, form);
    else
      data.set(
        name,
        once(() => ({
          ...shapeOf(form, (datum) => constant(datum).value),
          address: 0,
          isAddressTaken: false,
        })),
      );
    if (keyword === 'defspace') spaces.add(name);
  }

  const statics = [...data.values()].map((sized) => sized());
  const large = [...spaces]
    .map((name) => data.get(name)!())
    .filter(({ length }) => length > LONGEST_LISTED_SPACE);
  const codeStart = place(
    statics.filter((each) => !large.includes(each)),
    1,
  );
  const localStart = place(large, codeStart + CODE_ROOM);
  functions.forEach(parseAlone);
  for (const work of [...constants.values(), ...statics.map(({ contents }) => contents), ...later]) work();
  return { main, tests, statics, codeStart, localStart, hasLocalArrays, globals };
}

function shapeOf(
  form: List,
  constant: (datum: Datum) => number,
): Pick<StaticData, 'kind' | 'length' | 'contents'> {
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
