import { EXIT, EXITED } from '../layout.js';
import { Encoder, type Reference } from './encoder.js';
import { I32, op, pushUnsigned } from './opcodes.js';

const FUNCTION_TYPE = 0x60;
const MAGIC_AND_VERSION = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const sections = { type: 1, import: 2, function: 3, export: 7, code: 10 };
const externals = { function: 0, memory: 2 };

/** Any memory will do. A shared one must have a largest size, which is 2^16 pages here. */
const PLAIN_LIMITS = [0, 0];
const SHARED_LIMITS = [3, 0, 0x80, 0x80, 4];

/** Host functions and translated ones all take this many words. */
export const PARAMETERS = 3;

const sized = (bytes: number[]): number[] => pushUnsigned<number[]>([], bytes.length).concat(bytes);
const vector = (entries: number[][]): number[] =>
  pushUnsigned<number[]>([], entries.length).concat(...entries);
const name = (text: string): number[] => sized([...text].map((letter) => letter.charCodeAt(0)));
const section = (id: number, entries: number[][]): number[] => [id].concat(sized(vector(entries)));

interface Definition extends Reference {
  readonly parameters: number;
  readonly out: Encoder;
}

/**
 * A module that imports `host.memory` and the functions `host.0`, `host.1` and so on, and exports its own as
 * `0`, `1` and so on. Every function gives a word.
 */
export class ModuleBuilder<Import> {
  readonly #imports = new Map<Import, Reference>();
  readonly #exported: Definition[] = [];
  readonly #exitHelpers = new Map<number, Definition>();

  get imports(): Import[] {
    return [...this.#imports.keys()];
  }

  /** V8 compiles an adapter for each import, so the module names only those that it uses. */
  imported(target: Import): Reference {
    if (!this.#imports.has(target)) this.#imports.set(target, { index: this.#imports.size });
    return this.#imports.get(target)!;
  }

  define(): Definition {
    const definition = { index: 0, parameters: PARAMETERS, out: new Encoder(PARAMETERS) };
    this.#exported.push(definition);
    return definition;
  }

  /** A function that leaves its arguments at `EXIT`. A call is less work for V8 than as many stores. */
  exitHelper(parameters: number): Reference {
    let helper = this.#exitHelpers.get(parameters);
    if (helper) return helper;
    const out = new Encoder(parameters);
    for (let index = 0; index < parameters; index++)
      out
        .constant(0)
        .parameter(op.get, index)
        .access(op.store, EXIT + index);
    out.constant(EXITED);
    this.#exitHelpers.set(parameters, (helper = { index: 0, parameters, out }));
    return helper;
  }

  finish(isMemoryShared: boolean): Uint8Array<ArrayBuffer> {
    const definitions = [...this.#exported, ...this.#exitHelpers.values()];
    definitions.forEach((definition, at) => (definition.index = this.#imports.size + at));
    const types = [...new Set([PARAMETERS, ...this.#exitHelpers.keys()])];
    const bytes = MAGIC_AND_VERSION.concat(
      section(
        sections.type,
        types.map((count) => [FUNCTION_TYPE, count, ...new Array<number>(count).fill(I32), 1, I32]),
      ),
      section(sections.import, [
        ...this.imports.map((_, at) => [...name('host'), ...name(String(at)), externals.function, 0]),
        [
          ...name('host'),
          ...name('memory'),
          externals.memory,
          ...(isMemoryShared ? SHARED_LIMITS : PLAIN_LIMITS),
        ],
      ]),
      section(
        sections.function,
        definitions.map(({ parameters }) => [types.indexOf(parameters)]),
      ),
      section(
        sections.export,
        this.#exported.map(({ index }, at) => pushUnsigned([...name(String(at)), externals.function], index)),
      ),
      section(
        sections.code,
        definitions.map(({ out }) => sized(out.finish())),
      ),
    );
    return new Uint8Array(bytes);
  }
}
