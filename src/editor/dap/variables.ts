/** Frames and values, for as long as the machine stands still. */
import type { DebugProtocol } from '@vscode/debugprotocol';
import { DebugError } from '../../debug/data/errors.js';
import type { DebugSession } from '../../debug/session.js';
import { valueText } from '../../debug/inspect/value-text.js';
import { childCount, type NamedValue, type Region } from '../../debug/data/values.js';
import { printable } from '../../text/printable.js';

/** An editor that does not ask in pages gets no more than this. */
const LARGEST_PAGE = 10_000;
const PREVIEW_LENGTH = 8;

type Container = { readonly frame: number } & (
  { readonly list: () => readonly NamedValue[] } | { readonly array: Region }
);

/** The protocol keeps 0 for "none". */
export const frameIndexOf = (frameId: number | undefined): number => (frameId ? frameId - 1 : 0);

function machineValues({ machine, inspect }: DebugSession): NamedValue[] {
  return [
    { name: 'cycle', key: 'cycle', value: machine.cycle },
    ...inspect.controlRegisters(),
    ...inspect.registers(),
  ];
}

export class Variables {
  readonly #containers = new Map<number, Container>();
  #lastReference = 0;

  constructor(private readonly session: DebugSession) {}

  forget(): void {
    this.#containers.clear();
  }

  scopes(frame: number): DebugProtocol.Scope[] {
    const { session } = this;
    const scope = (name: string, list: () => readonly NamedValue[], presentationHint?: string) => ({
      name,
      presentationHint,
      expensive: false,
      variablesReference: this.#refer({ frame, list }),
    });
    const locals = session.inspect.variables(frame);
    const statics = () => session.inspect.staticsOutside(frame);
    return [
      ...(locals.length > 0 ? [scope('Locals', () => session.inspect.variables(frame), 'locals')] : []),
      ...(statics().length > 0 ? [scope('Static data', statics)] : []),
      scope('Registers', () => machineValues(session), 'registers'),
    ];
  }

  children({
    variablesReference,
    filter,
    start = 0,
    count,
    format,
  }: DebugProtocol.VariablesArguments): DebugProtocol.Variable[] {
    const container = this.#container(variablesReference);
    const { frame } = container;
    if (filter === ('array' in container ? 'named' : 'indexed')) return [];
    const wanted = Math.min(count || LARGEST_PAGE, LARGEST_PAGE);
    if ('list' in container) {
      return container
        .list()
        .slice(start, start + wanted)
        .map((value) => this.present(value, frame, format));
    }
    return this.#elements(container.array, start, wanted).map((value, index) => ({
      ...this.present(value, frame, format),
      name: `[${start + index}]`,
    }));
  }

  /** The value that `children` gave under this name. */
  child(reference: number, name: string): { value: NamedValue; frame: number } {
    const container = this.#container(reference);
    const index = /^\[(\d+)\]$/.exec(name)?.[1];
    const value =
      'list' in container
        ? container.list().findLast((each) => printable(each.name) === name)
        : index && this.#elements(container.array, Number(index), 1)[0];
    if (!value) throw new DebugError(`there is no \`${name}\` here`);
    return { value, frame: container.frame };
  }

  present(named: NamedValue, frame: number, format?: DebugProtocol.ValueFormat): DebugProtocol.Variable {
    const array = named.array ?? named.pointsTo?.array;
    const name = printable(named.name);
    return {
      name,
      value: this.#text(named, format?.hex ?? false),
      evaluateName: named.place && name,
      variablesReference: array && childCount(array) > 0 ? this.#refer({ frame, array }) : 0,
      indexedVariables: array && childCount(array),
      presentationHint: named.place ? undefined : { attributes: ['readOnly'] },
    };
  }

  #text(named: NamedValue, isHex: boolean): string {
    // The cycle count can be more than a word holds.
    const { value = 0 } = named;
    const format = isHex && value === (value | 0) ? 'hex' : 'signed';
    return printable(valueText(this.session.inspect, named, format, PREVIEW_LENGTH));
  }

  #elements(array: Region, first: number, count: number): readonly NamedValue[] {
    if (!Number.isInteger(first) || first < 0) throw new DebugError(`${first} is not an index`);
    return this.session.inspect.elements(
      array,
      first,
      Math.max(0, Math.min(count, childCount(array) - first)),
    );
  }

  #refer(container: Container): number {
    this.#containers.set(++this.#lastReference, container);
    return this.#lastReference;
  }

  #container(reference: number): Container {
    const container = this.#containers.get(reference);
    if (!container) throw new DebugError('the machine has moved since those variables were listed');
    return container;
  }
}
