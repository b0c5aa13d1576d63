import type { CheckedProgram, StaticData } from '../../model/tree.js';
import type { Writer } from './writer.js';

/** Writes static data at the addresses that the resolver chose, then `spare` more words. Gives the labels. */
export function emitData(writer: Writer, program: CheckedProgram, spare: number): Map<StaticData, string> {
  const labels = new Map<StaticData, string>();
  const fillTo = (address: number) => {
    if (address > writer.address)
      writer.add({ kind: 'words', values: new Int32Array(address - writer.address) });
  };
  writer.comment('Address 0 holds no data, so following a null pointer is a fault.');
  writer.instruction(undefined, 'FINISH');
  for (const data of program.statics.toSorted((a, b) => a.address - b.address)) {
    if (!data.words) {
      writer.comment(
        `${data.name}: ${data.length} words of 0 at address ${data.address}, beyond the program`,
      );
      continue;
    }
    fillTo(data.address);
    labels.set(data, writer.labels.make(data.name));
    writer.label(labels.get(data)!);
    writer.add({ kind: 'words', values: data.words });
  }
  fillTo(program.dataEnd + spare);
  return labels;
}
