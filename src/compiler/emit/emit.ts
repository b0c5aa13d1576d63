/** Lays the program out as a listing: data, then the entry, then what it calls. */
import type { Listing, Operand } from '../../pal/listing.js';
import type { Span } from '../../text/source.js';
import type { Allocated, BranchLine, InstructionLine } from '../allocate/lines.js';
import type { Recorder } from '../debug-info/recorder.js';
import type { Origin } from '../../model/debug-info.js';
import type { Procedure } from '../ir/types.js';
import { MAX_INSTRUCTIONS } from '../../model/limits.js';
import { tooLarge } from '../too-large.js';
import type { Assembly, CheckedProgram, StaticData } from '../../model/tree.js';
import { emitData } from './data.js';
import { emitAssembly } from './externs.js';
import { labelled, register, Writer } from './writer.js';

interface Emitter {
  readonly writer: Writer;
  readonly recorder: Recorder;
  readonly dataLabels: ReadonlyMap<StaticData, string>;
  readonly entryLabel: (procedure: Procedure) => string;
}

const MAX_COMMENT = 120;

/** The statement's first line, from where the statement starts. */
function sourceComment({ source, start }: Span): string {
  const line = source.lineAt(start);
  const [text = ''] = source.text.slice(start, start + MAX_COMMENT).split('\n');
  return `${line}: ${text.trim()}`;
}

function operandsOf({ changed, sources, number, data }: InstructionLine, { dataLabels }: Emitter): Operand[] {
  const operands = [...(changed === undefined ? [] : [changed]), ...sources].map(register);
  const name = data && dataLabels.get(data);
  if (number !== undefined)
    operands.push(name ? { kind: 'label', name, negated: number < 0 } : { kind: 'number', value: number });
  return operands;
}

function emitBody(emitter: Emitter, unit: Allocated): void {
  const { writer, recorder, entryLabel } = emitter;
  const { procedure } = unit.layout;
  const awaited = new Map<object, [string, string]>();
  let origin: Origin = procedure.origin;
  let commented = sourceComment(origin.span);
  let lastOrigin = origin;

  function emitBranch({ pair, mnemonic, sources }: BranchLine): void {
    const [own, partner] = awaited.get(pair) ?? writer.labels.pairAt(writer.address);
    if (!awaited.delete(pair)) awaited.set(pair, [partner, own]);
    writer.label(own);
    writer.instruction(origin, mnemonic, ...sources.map(register), labelled(partner));
  }

  for (const line of unit.lines) {
    if (line.kind === 'mark') {
      if (line.op.kind === 'point' && line.op.forward) origin = line.op.origin;
      recorder.mark(writer.address, line.op, line.placement);
      continue;
    }
    const comment =
      origin === lastOrigin || origin === procedure.origin ? commented : sourceComment(origin.span);
    if (comment !== commented) writer.comment((commented = comment));
    lastOrigin = origin;
    if (line.kind === 'instruction') writer.instruction(origin, line.mnemonic, ...operandsOf(line, emitter));
    else if (line.kind === 'branch') emitBranch(line);
    else {
      recorder.call(writer.address, line.op, line.placement, line.recursive);
      writer.instruction(origin, line.op.reversed ? 'RBRA' : 'BRA', labelled(entryLabel(line.op.procedure)));
    }
  }
}

function emitUnit(emitter: Emitter, unit: Allocated): void {
  const { writer, recorder, entryLabel } = emitter;
  const { procedure, signature } = unit.layout;
  const { origin, role, routine } = procedure;
  const code = recorder.begin(unit.layout, writer.address);
  writer.comment('');
  writer.comment(sourceComment(origin.span));
  if (role === 'entry' || role === 'harness') {
    writer.label(entryLabel(procedure));
    writer.instruction(origin, 'START');
    emitBody(emitter, unit);
    writer.instruction(origin, 'FINISH');
  } else {
    const [top, bottom] = [
      writer.labels.make(routine.name, '_top'),
      writer.labels.make(routine.name, '_end'),
    ];
    const places = procedure.parameters.map(
      ({ name, holdsAddress }, index) =>
        `${holdsAddress ? 'the address of ' : ''}${name} in $${signature.parameters[index]}`,
    );
    if (procedure.inverted) writer.comment('inverted, so that it prints whole items');
    if (places.length > 0) writer.comment(places.join(', '));
    writer.label(top);
    writer.instruction(origin, 'BRA', labelled(bottom));
    writer.label(entryLabel(procedure));
    writer.instruction(origin, 'SWAPBR', register(signature.link));
    writer.instruction(origin, 'NEG', register(signature.link));
    emitBody(emitter, unit);
    writer.label(bottom);
    writer.instruction(origin, 'BRA', labelled(top));
  }
  code.end = writer.address;
}

export interface Emitted {
  readonly listing: Listing;
  readonly origins: readonly (Origin | undefined)[];
}

/** The first unit is the entry. `spareWords` follow the static data, for a harness's arguments. */
export function emit(
  program: CheckedProgram,
  units: readonly Allocated[],
  spareWords: number,
  recorder: Recorder,
): Emitted {
  const writer = new Writer();
  const dataLabels = emitData(writer, program, spareWords);
  const entryLabels = new Map<Procedure, string>();
  for (const { procedure } of units.map(({ layout }) => layout)) {
    const name = procedure.role === 'harness' ? 'start' : procedure.routine.name;
    entryLabels.set(procedure, writer.labels.make(name, procedure.inverted ? '_inv' : ''));
  }
  const emitter: Emitter = {
    writer,
    recorder,
    dataLabels,
    entryLabel: (procedure) => entryLabels.get(procedure)!,
  };

  const externs = new Map<Assembly, Procedure[]>();
  const checkSize = ({ origin }: Procedure) => {
    if (writer.address > program.dataEnd + MAX_INSTRUCTIONS) throw tooLarge(origin.span);
  };
  for (const unit of units) {
    const { procedure } = unit.layout;
    const assembly = procedure.role === 'extern' ? procedure.routine.extern!.assembly : undefined;
    if (assembly) externs.set(assembly, [...(externs.get(assembly) ?? []), procedure]);
    else emitUnit(emitter, unit);
    checkSize(procedure);
  }
  for (const procedures of externs.values()) {
    emitAssembly(writer, recorder, procedures, emitter.entryLabel);
    checkSize(procedures[0]!);
  }
  return {
    listing: { start: labelled(emitter.entryLabel(units[0]!.layout.procedure)), items: writer.items },
    origins: writer.origins,
  };
}
