/** Copies hand-written assembly into the program, under labels of its own. */
import { instructions } from '../../../simulator/instructions.js';
import { itemSize } from '../../pal/link.js';
import type { Item, Operand } from '../../pal/listing.js';
import type { Recorder } from '../debug-info/recorder.js';
import type { Procedure } from '../ir/types.js';
import { labelled, type Writer } from './writer.js';

/** Labels each branch target that is given as an address, since the code is about to move. */
function withTargetsLabelled(items: readonly Item[]): Item[] {
  const nameOf = (address: number) => `at ${address}`;
  const size = items.reduce((total, item) => total + itemSize(item), 0);
  const targets = new Set<number>();
  const relabelled = items.map((item): Item => {
    if (item.kind !== 'instruction') return item;
    const { roles } = instructions[item.mnemonic];
    const operands = item.operands.map((operand, index) => {
      if (roles[index] !== 'label' || operand.kind !== 'number' || operand.value >>> 0 >= size)
        return operand;
      targets.add(operand.value);
      return labelled(nameOf(operand.value));
    });
    return { ...item, operands };
  });
  let address = 0;
  return relabelled.flatMap((item): Item[] => {
    const start = address;
    address += itemSize(item);
    return address > start && targets.has(start) ? [{ kind: 'label', name: nameOf(start) }, item] : [item];
  });
}

/** `procedures` are the routines in use of one file, and `entryLabel` has their labels. */
export function emitAssembly(
  writer: Writer,
  recorder: Recorder,
  procedures: readonly Procedure[],
  entryLabel: (procedure: Procedure) => string,
): void {
  const { source, listing } = procedures[0]!.routine.extern!.assembly;
  const names = new Map<string, string>();
  const rename = (name: string) => names.get(name) ?? names.set(name, writer.labels.make(name)).get(name)!;
  const renamed = (operand: Operand): Operand =>
    operand.kind === 'label' ? { ...operand, name: rename(operand.name) } : operand;
  const entered = (item: Item | undefined) =>
    procedures.filter(({ routine }) => item?.kind === 'label' && routine.extern!.label === item.name);
  for (const procedure of procedures.toReversed())
    names.set(procedure.routine.extern!.label, entryLabel(procedure));

  const items = withTargetsLabelled(listing.items);
  let { routine } = items.flatMap(entered)[0]!;
  let code = recorder.beginExtern(routine, writer.address);
  writer.comment('');
  writer.comment(source.name.split(/[\\/]/).at(-1)!);
  items.forEach((item, index) => {
    // A routine begins with the branch before its entry.
    const next = entered(items[index + 1])[0]?.routine;
    if (next && next !== routine) code = recorder.beginExtern((routine = next), writer.address);
    const origin = { span: item.span ?? routine.span, routine };
    if (item.kind === 'label') {
      for (const name of new Set([rename(item.name), ...entered(item).map(entryLabel)])) writer.label(name);
    } else if (item.kind === 'word') writer.add({ kind: 'word', value: renamed(item.value) });
    else if (item.kind === 'instruction') {
      recorder.externPoints(writer.address, origin, code);
      writer.instruction(origin, item.mnemonic, ...item.operands.map(renamed));
    } else writer.add({ ...item, span: undefined });
    code.end = writer.address;
  });
}
