/** All of a machine that a user can see, as plain data. */
export function snapshot(machine) {
  const { cycle, pc, br, dir, inputPosition } = machine;
  return {
    cycle,
    pc,
    br,
    dir,
    inputPosition,
    registers: [...machine.registers],
    memory: machine.changedWords(),
    output: machine.outputWords.join(),
    garbage: machine.garbage.join(),
  };
}
