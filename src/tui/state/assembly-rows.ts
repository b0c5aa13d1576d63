import type { Subject } from '../../debug/subject.js';
import { itemSize } from '../../pal/link.js';
import type { AssembledImage } from '../../pal/assemble.js';
import type { Item, Listing } from '../../pal/listing.js';
import { formatInstruction } from '../../pal/print.js';
import { spanLine } from '../../text/source.js';

/** The rows of the assembly pane, and the addresses that they stand for. */
export interface AssemblyRows {
  readonly length: number;
  text(row: number): string;
  address(row: number): number | undefined;
  rowOf(address: number): number | undefined;
}

function indexRows(addresses: readonly (number | undefined)[], text: (row: number) => string): AssemblyRows {
  const rows = new Map<number | undefined, number>();
  addresses.forEach((address, row) => rows.set(address, row));
  return {
    length: addresses.length,
    text,
    address: (row) => addresses[row],
    rowOf: (address) => rows.get(address),
  };
}

/** Compiled code: its labels and instructions. The source and the data have panes of their own. */
function listingRows({ items }: Listing): AssemblyRows {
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
  return indexRows(addresses, (row) => {
    const item = shown[row]!;
    return item.kind === 'label' ? `${item.name}:` : `  ${formatInstruction(item)}`;
  });
}

/** A PAL file as it was written. */
function fileRows({ source, spans }: AssembledImage): AssemblyRows {
  const addresses = new Array<number | undefined>(source.lineCount).fill(undefined);
  spans.forEach((span, address) => span && (addresses[spanLine(span) - 1] ??= address));
  return indexRows(addresses, (row) => source.lineText(row + 1));
}

export const assemblyRows = ({ build, image }: Subject): AssemblyRows =>
  build ? listingRows(build.listing) : fileRows(image as AssembledImage);
