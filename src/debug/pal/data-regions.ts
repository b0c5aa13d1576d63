/** The words and arrays of a PAL file, as its labels divide them. */
import type { Image } from '../../../simulator/image.js';
import type { Region } from '../data/values.js';
import { isInstruction } from '../program/instruction-facts.js';
import { groupBy } from '../program/probes.js';

interface DataRun {
  readonly names: readonly string[];
  readonly address: number;
  readonly length: number;
}

/** Each run of `DATA` words, split at every label. */
function dataRuns(image: Image): DataRun[] {
  const labelsAt = groupBy(image.labels, ([, address]) => address);
  const runs: DataRun[] = [];
  for (let address = 0, end = 1; address < image.size; address = end++) {
    if (isInstruction(image, address)) continue;
    while (end < image.size && !isInstruction(image, end) && !labelsAt.has(end)) end++;
    runs.push({ names: labelsAt.get(address)?.map(([name]) => name) ?? [], address, length: end - address });
  }
  return runs;
}

/** Our compiler puts `FINISH` at address 0, a spare 0 after each item, and another before each array. */
function withoutSpareWords({ code, data }: Image, all: DataRun[]): DataRun[] {
  const runs = all.filter(({ names }) => names.length > 0);
  const endsInZero = ({ address, length }: DataRun) => length > 1 && data[address + length - 1] === 0;
  if (code[0]?.kind !== 'finish' || all[0]?.address !== 1 || !runs.every(endsInZero)) return all;
  const isWord: boolean[] = [];
  runs.forEach(({ address, length }, index) => {
    const looksLikeOne = length === 2 || (length === 3 && data[address + 1] === 0);
    const followsSpare = index === 0 ? address > 1 : isWord[index - 1] && runs[index - 1]!.length > 2;
    isWord.push(looksLikeOne && !followsSpare);
  });
  return runs.map((run, index) => ({
    ...run,
    length: isWord[index] ? 1 : Math.max(1, run.length - (isWord[index + 1] === false ? 2 : 1)),
  }));
}

export function dataRegions(image: Image): Region[] {
  return withoutSpareWords(image, dataRuns(image)).flatMap(({ names, address, length }) =>
    (names.length > 0 ? names : [String(address)]).map((name): Region => ({
      name,
      kind: length > 1 ? 'array' : 'word',
      address,
      length,
    })),
  );
}
