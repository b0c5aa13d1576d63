import { instructionAt } from '../../../simulator/image.js';
import { itemSize } from '../../pal/link.js';
import type { Item, Listing } from '../../pal/listing.js';
import { formatInstruction } from '../../pal/print.js';
import { type Span, spanLine } from '../../text/source.js';
import { rangeOf, type SourceRange } from '../data/values.js';
import { branchPartner, registersUsed } from '../program/instruction-facts.js';
import type { ProgramMap } from '../program/program-map.js';
import type { DebugTarget } from '../target/debug-target.js';

export interface AssemblyRow {
  readonly text: string;
  /** Absent for a label or a comment. */
  readonly address?: number;
  /** The statement that it belongs to. */
  readonly file?: string;
  readonly line?: number;
}

interface Rows {
  readonly addresses: readonly (number | undefined)[];
  text(row: number): string;
}

/** Compiled code: its labels and instructions, without the data. */
function listingRows({ items }: Listing): Rows {
  const shown: Extract<Item, { kind: 'label' | 'instruction' }>[] = [];
  const addresses: (number | undefined)[] = [];
  let address = 0;
  for (const item of items) {
    if (item.kind === 'label' || item.kind === 'instruction') {
      shown.push(item);
      addresses.push(item.kind === 'label' ? undefined : address);
    } else if (item.kind !== 'comment') {
      while (shown.at(-1)?.kind === 'label') addresses.length = --shown.length;
    }
    address += itemSize(item);
  }
  const text = (row: number) => {
    const item = shown[row]!;
    return item.kind === 'label' ? `${item.name}:` : `  ${formatInstruction(item)}`;
  };
  return { addresses, text };
}

/** A PAL file as it was written. */
function fileRows(map: ProgramMap): Rows {
  const source = map.sources[0]!;
  const addresses = new Array<number | undefined>(source.lineCount).fill(undefined);
  for (let address = 0; address < map.machine.image.size; address++) {
    const span = map.spanAt(address);
    if (span) addresses[spanLine(span) - 1] ??= address;
  }
  return { addresses, text: (row) => source.lineText(row + 1) };
}

/** The program's assembly as rows of text, and the addresses and source that they stand for. */
export class AssemblyRows {
  /** The registers that the program names. */
  readonly registers: readonly number[];
  readonly #rows: Rows;
  readonly #rowOf = new Map<number | undefined, number>();
  readonly #labels: ReadonlyMap<number, string>;

  constructor(
    private readonly map: ProgramMap,
    { build, image }: DebugTarget,
  ) {
    this.#rows = build ? listingRows(build.listing) : fileRows(map);
    this.#rows.addresses.forEach((address, row) => this.#rowOf.set(address, row));
    this.#labels = new Map([...image.labels].map(([name, address]) => [address, name]));
    this.registers = registersUsed(image);
  }

  get length(): number {
    return this.#rows.addresses.length;
  }

  /** The other half of the branch pair that the machine is at: where it came from, or else where it may go. */
  get partner(): number | undefined {
    return branchPartner(this.map.machine);
  }

  row(index: number): AssemblyRow {
    const address = this.#rows.addresses[index];
    const span: Span | undefined = address === undefined ? undefined : this.map.spanAt(address);
    return { text: this.#rows.text(index), address, file: span?.source.name, line: span && spanLine(span) };
  }

  rowOf(address: number): number | undefined {
    return this.#rowOf.get(address);
  }

  sourceOf(address: number): SourceRange | undefined {
    const span = this.map.spanAt(address);
    return span && rangeOf(span);
  }

  labelAt(address: number): string | undefined {
    return this.#labels.get(address);
  }

  /** Undefined for data. */
  instructionText(address: number): string | undefined {
    const instruction = instructionAt(this.map.machine.image, address);
    return instruction && formatInstruction(instruction);
  }
}
