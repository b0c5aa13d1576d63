/** The machine as docs/machine.md describes it, written as plainly as can be, to hold both engines against. */
import { evaluate } from '../../simulator/formula.js';
import { inverseOf, operations } from '../../simulator/operations.js';

export function referenceMachine(image, input) {
  const registers = new Int32Array(32);
  const [words, tags] = [new Map(), new Map()];
  const [outputWords, garbage] = [[], []];
  const isCode = (address) => address >= 0 && address < image.size && image.code[address] !== undefined;
  const loaded = (address) => image.data[address] ?? 0;
  const machine = {
    cycle: 0,
    pc: image.start,
    br: 0,
    dir: 1,
    inputPosition: 0,
    translatedCycles: 0,
    registers,
    outputWords,
    garbage,
    readMemory: (address) => words.get(address) ?? loaded(address),
    readTag: (address) => tags.get(address) ?? 0,
    writeTag(address, value) {
      oldTags.push([address, machine.readTag(address)]);
      tags.set(address, value);
    },
    diverge() {
      if (machine.cycle < checked.cycle) tags.clear();
      if (machine.cycle === checked.cycle)
        for (const [address, value] of oldTags.reverse()) tags.set(address, value);
      checked = { cycle: machine.cycle - 1, violation: undefined };
      firstCycle = -Infinity;
    },
    discard() {},
    changedWords: () =>
      [...words]
        .map(([address, value]) => ({ address, loaded: loaded(address), value }))
        .filter((word) => word.value !== word.loaded)
        .sort((a, b) => a.address - b.address),
    run: (options) => travel(1, options),
    runBack: (options) => travel(-1, options),
  };
  const monitor = image.checks.createMonitor(machine);
  let checked = { cycle: -1, violation: undefined };
  let [firstCycle, oldTags] = [0, []];

  function firstToFire(probes) {
    for (const [index, { address, dir, test }] of probes.entries()) {
      const applies = address === machine.pc && (!dir || (dir === machine.dir && machine.br === 0));
      const result = applies ? evaluate(test, machine, monitor) : 0;
      if (result !== 0) return { index, result };
    }
    return undefined;
  }

  /** Does or undoes the instruction at an address. Gives a fault's code, if there is one. */
  function execute(address, time) {
    if (!isCode(address)) return address >= 0 && address < image.size ? 'executed-data' : 'pc-out-of-range';
    const { kind, update, operation, changed, left, right, number, label } = image.code[address];
    const source = right < 0 ? number : registers[right];
    const operand = operation ? operations[operation](registers[left], source) : source;
    const value = registers[changed];
    const leap = () => (machine.br = (machine.br + time * (label - address)) | 0);
    if (kind === 'update')
      registers[changed] = operations[machine.dir === time ? update : inverseOf[update]](value, operand);
    if (kind === 'negate') registers[changed] = -value;
    if (kind === 'branch' && (!operation || operand)) leap();
    if (kind === 'reversing-branch') [, machine.dir] = [leap(), -machine.dir];
    if (kind === 'swap-branch')
      [registers[changed], machine.br] = [machine.br * machine.dir, (value * machine.dir) | 0];
    if (kind === 'show') void (time > 0 ? outputWords.push(operand) : outputWords.pop());
    if (kind === 'emit') registers[changed] = time > 0 ? garbage.push(value) && 0 : (garbage.pop() ?? 0);
    if (kind === 'exchange') {
      if (isCode(operand)) return 'exchange-with-code';
      registers[changed] = machine.readMemory(operand);
      words.set(operand, value);
    }
    if (kind === 'read') {
      if (machine.inputPosition === (time > 0 ? input.length : 0)) return 'input-exhausted';
      registers[changed] ^= input[time > 0 ? machine.inputPosition++ : --machine.inputPosition];
    }
    return undefined;
  }

  function travel(time, { maxCycles, breakpoints, counts }) {
    for (let done = 0; ; done++) {
      const { cycle, pc, br, dir } = machine;
      if (time > 0 && cycle > checked.cycle) {
        oldTags = [];
        checked = { cycle, violation: firstToFire(image.checks.probes) };
      }
      if (time > 0 && cycle === checked.cycle && checked.violation)
        return { reason: 'violation', ...checked.violation };
      const hit = done > 0 && firstToFire(breakpoints);
      if (hit) return { reason: 'breakpoint', index: hit.index };
      if (time < 0 && cycle === firstCycle) return { reason: 'start' };
      if (time > 0 && isCode(pc) && image.code[pc].kind === (dir > 0 ? 'finish' : 'start'))
        return { reason: 'finished' };
      if (done === maxCycles) return { reason: 'cycle-limit' };
      const address = time > 0 ? pc : (pc - (br || dir)) | 0;
      const code = execute(address, time);
      if (code) return { reason: 'fault', code };
      if (counts) counts[address]++;
      machine.cycle += time;
      machine.pc = time > 0 ? (address + (machine.br || machine.dir)) | 0 : address;
    }
  }

  return machine;
}
