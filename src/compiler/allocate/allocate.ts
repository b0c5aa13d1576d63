/**
 * Gives cells their registers, callees first, so that a caller keeps its values where no callee looks and
 * computes its arguments where the callee wants them. Constants are added, values restored and the stack
 * pointer moved only when something needs it; the partners of a branch agree on the whole state.
 */
import { STACK_POINTER } from '../../../simulator/instructions.js';
import type { OpOf, Value } from '../generate/code.js';
import type { Unit } from '../generate/generate.js';
import { bottomUp } from '../ir/call-graph.js';
import type { Procedure } from '../ir/types.js';
import { prepareJoin, prepareLoop, prepareSkip } from './joins.js';
import { Lifetimes, valuesOf } from './lifetimes.js';
import { FIRST_FREE, type Allocated, type Signature } from './lines.js';
import { Registers } from './registers.js';

/** The published calling convention, which recursive routines follow too. */
function standardSignature({ parameters }: Procedure): Signature {
  return {
    link: FIRST_FREE,
    parameters: parameters.map((_, index) => FIRST_FREE + 1 + index),
    clobbers: -1 << FIRST_FREE,
    usesStack: true,
  };
}

export function allocate(
  entry: Procedure,
  units: ReadonlyMap<Procedure, Unit>,
  optimise: boolean,
): Allocated[] {
  const signatures = new Map<Procedure, Signature>();
  const allocated = new Map<Procedure, Allocated>();
  for (const { members, recursive } of bottomUp(entry, (procedure) => units.get(procedure)!.callees)) {
    for (const procedure of members) {
      if (recursive || procedure.role === 'extern') signatures.set(procedure, standardSignature(procedure));
    }
    const group = new Set(members);
    for (const procedure of members) {
      const result = allocateUnit(
        units.get(procedure)!,
        signatures,
        group,
        optimise || procedure.role === 'runtime',
      );
      signatures.set(procedure, result.layout.signature);
      allocated.set(procedure, result);
    }
  }
  return [...units.keys()].map((procedure) => allocated.get(procedure)!);
}

function loadValues(registers: Registers, values: readonly Value[]): number[] {
  const loaded = registers.load(values.map(({ cell }) => cell));
  values.forEach(({ offset, data }, index) => registers.adjust(loaded[index]!, offset, data));
  return loaded;
}

function allocateInstruction(
  registers: Registers,
  { mnemonic, changed, sources, number, data }: OpOf<'instruction'>,
): void {
  if (mnemonic === 'ADDI') {
    if (number) registers.rebias(registers.load([changed!])[0]!, -number, data);
  } else if (mnemonic === 'ADD' || mnemonic === 'SUB') {
    // The source's bias passes to the sum, so neither register needs adjusting.
    const { cell, offset, data: offsetData } = sources[0]!;
    const [target, source] = registers.load([changed!, cell]) as [number, number];
    registers.emit(mnemonic, target, [source]);
    registers.rebias(target, (registers.bias(source) - offset) * (mnemonic === 'ADD' ? 1 : -1), offsetData);
  } else {
    const loaded = loadValues(registers, changed ? [...sources, { cell: changed, offset: 0 }] : sources);
    registers.emit(mnemonic, changed && loaded.pop(), loaded, number);
  }
}

function prepareCall(registers: Registers, { args, offsets }: OpOf<'call'>, callee: Signature): void {
  const holders = registers
    .placement()
    .holders.map((cell, register) =>
      (callee.clobbers >>> register) & 1 || (cell && args.includes(cell)) ? undefined : cell,
    );
  args.forEach((cell, index) => (holders[callee.parameters[index]!] = cell));
  registers.arrange(holders);
  callee.parameters.forEach((register, index) => registers.adjust(register, offsets?.[index] ?? 0));
  if (callee.usesStack) registers.adjust(STACK_POINTER, -registers.frameSize);
}

function allocateUnit(
  { procedure, parameters, code }: Unit,
  signatures: ReadonlyMap<Procedure, Signature>,
  group: ReadonlySet<Procedure>,
  optimise: boolean,
): Allocated {
  const lifetimes = new Lifetimes(code, (callee) => signatures.get(callee)!);
  const registers = new Registers(lifetimes, optimise);
  const { lines } = registers;
  const fixed = signatures.get(procedure);
  const link = { name: 'link' };
  const isCalled = procedure.role !== 'entry' && procedure.role !== 'harness';
  const parameterRegisters = parameters.map((cell, index) => registers.open(cell, fixed?.parameters[index])!);
  const linkRegister = isCalled ? registers.open(link, fixed?.link)! : 0;
  const onEntry = registers.placement();
  let [clobbers, usesStack, isReachable] = [0, false, true];

  function allocateBranch({ pair, test }: OpOf<'branch'>): void {
    const { position, awaited } = registers;
    const partner = lifetimes.partners.get(position);
    if (partner === undefined) {
      const [first] = awaited.splice(
        awaited.findLastIndex((each) => each.pair === pair),
        1,
      );
      if (isReachable) registers.conform(first!.placement);
      else registers.resume(first!);
    } else {
      const other = awaited.findLast((each) => each.partner === position + 1);
      const loop = lifetimes.loops.get(position);
      if (optimise && loop) prepareLoop(registers, loop);
      else if (optimise && test) prepareSkip(registers, partner);
      else if (optimise && other) prepareJoin(registers, partner, other.placement);
      loadValues(registers, [...valuesOf(code[position]!), ...valuesOf(code[partner]!)]);
      awaited.push({ pair, partner, placement: registers.placement(), spillChanges: registers.spillChanges });
    }
    const sources = registers.load(test?.sources.map(({ cell }) => cell) ?? []);
    lines.push({ kind: 'branch', mnemonic: test?.mnemonic ?? 'BRA', sources, pair });
    isReachable = test !== undefined || !isReachable;
  }

  code.forEach((op, position) => {
    registers.position = position;
    switch (op.kind) {
      case 'open':
        return void registers.open(op.cell, optimise ? registers.vacateFor(op.cell) : undefined);
      case 'close':
        return registers.close(op.cell);
      case 'instruction':
        return allocateInstruction(registers, op);
      case 'branch':
        return allocateBranch(op);
      case 'swap': {
        const [left, right] = registers.load([op.left, op.right]) as [number, number];
        if (!optimise) registers.move(left, right);
        return registers.rename(left, right);
      }
      case 'call': {
        const callee = signatures.get(op.procedure)!;
        prepareCall(registers, op, callee);
        clobbers |= callee.clobbers;
        usesStack ||= callee.usesStack;
        return void lines.push({
          kind: 'call',
          op,
          placement: registers.placement(),
          recursive: group.has(op.procedure),
        });
      }
      case 'check':
      case 'point': {
        // Without optimisation, the registers show the variables' own values between statements.
        if (!optimise)
          registers
            .placement()
            .holders.forEach((cell, register) => cell && !cell.isConstant && registers.adjust(register, 0));
        const [placement, { displaced }] = [registers.placement(), op];
        lines.push({ kind: 'mark', op, placement: displaced ? { ...placement, displaced } : placement });
        return;
      }
      default:
        op satisfies never;
    }
  });
  registers.conform(onEntry);

  const signature = fixed ?? {
    link: linkRegister,
    parameters: parameterRegisters,
    clobbers: clobbers | registers.used,
    usesStack: usesStack || registers.slots.size > 0,
  };
  return { layout: { procedure, signature, link, parameters, slots: registers.slots }, lines };
}
