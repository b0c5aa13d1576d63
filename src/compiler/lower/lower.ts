/** Turns the routines that an entry point reaches into procedures of the intermediate form. */
import type { LoanSite } from '../../model/failures.js';
import { bookkeeping, isNowhere, nowhere, union } from '../ir/regions.js';
import { constant, load, localTerm } from '../ir/terms.js';
import type { Local, Procedure, Regions, Step } from '../ir/types.js';
import { MAX_INSTRUCTIONS } from '../../model/limits.js';
import type { MemoryMap } from '../../model/memory-map.js';
import { tooLarge } from '../too-large.js';
import type { CheckedProgram, Routine, Runtime, Variable } from '../../model/tree.js';
import type { Context } from './context.js';
import { analyseSharing, type Sharing } from './sharing.js';
import { lowerBlock } from './statements.js';

/** How many versions of a routine are made only so that a debugger sees memory change at once. */
const MAX_VERSIONS_FOR_DEBUGGING = 4;

/** From here on, one more version serves every further pattern of arguments passed by address. */
const MAX_VERSIONS = 8;

const keyOf = (byAddress: readonly boolean[]): string =>
  byAddress.includes(true) ? byAddress.map(Number).join('') : '';

const homeOfParameter = (variable: Variable, sharing: Sharing): Regions =>
  sharing.homeOf({ kind: 'variable', variable, span: variable.span });

export class Lowering {
  readonly loans: LoanSite[] = [];
  readonly #versions = new Map<Routine, Map<string, Procedure>>();
  readonly #unlowered = new Map<Procedure, Sharing>();
  #size = 0;
  #memory: MemoryMap | undefined;

  constructor(
    readonly program: CheckedProgram,
    readonly optimise: boolean,
    readonly runtimeRoutine: Runtime,
  ) {}

  /** It depends on the entry, which must have been lowered. */
  get memory(): MemoryMap {
    return this.#memory!;
  }

  /** The main routine or a test. */
  entry(routine: Routine): Procedure {
    return this.#root(routine, 'entry');
  }

  /** Calls a subroutine on the words at these addresses. */
  harness(routine: Routine, reversed: boolean, addresses: readonly number[]): Procedure {
    const procedure = this.#root(routine, routine.extern ? 'extern' : 'routine');
    const origin = { span: routine.span, routine };
    const locals = routine.parameters.map(({ name }): Local => ({ name }));
    const args = locals.map(localTerm);
    const swaps = args.map((left, index): Step => {
      return { kind: 'swap', origin, left, right: load(constant(addresses[index]!), 'anywhere') };
    });
    const body: Step[] = [...swaps, { kind: 'call', origin, procedure, args, reversed }, ...swaps];
    return {
      ...procedure,
      role: 'harness',
      origin,
      parameters: [],
      body: [{ kind: 'scope', origin, locals, body }],
    };
  }

  /** A routine of `library/runtime.r`. */
  runtime(name: string): Procedure {
    return this.#finish(this.#runtime(name));
  }

  #root(routine: Routine, role: Procedure['role']): Procedure {
    const analysed = analyseSharing(this.program, routine);
    // A debugger may set a variable of plain code to anything, so that code must not rely on its range.
    const sharing = this.optimise ? analysed : { ...analysed, rangeOf: () => undefined };
    this.#memory = sharing.memory;
    return this.#finish(this.#procedure(routine, role, [], sharing));
  }

  #runtime(name: string): Procedure {
    return this.#runtimeVersion(this.runtimeRoutine(name));
  }

  /** Each is analysed alone, so it is right for any arguments. */
  #runtimeVersion(routine: Routine): Procedure {
    return (
      this.#versions.get(routine)?.get('') ??
      this.#procedure(routine, 'runtime', [], analyseSharing(this.program, routine))
    );
  }

  #procedure(
    routine: Routine,
    role: Procedure['role'],
    byAddress: readonly boolean[],
    sharing: Sharing,
  ): Procedure {
    const versions = this.#versions.get(routine) ?? new Map<string, Procedure>();
    this.#versions.set(routine, versions);
    const key = keyOf(byAddress);
    const known = versions.get(key);
    if (known) return known;

    let { reads, writes } = sharing.memoryUse(routine);
    // It puts the bookkeeping back as it was, so to its callers it only reads it.
    if (sharing.memory.localArea) reads = union(reads, bookkeeping);
    const parameters = routine.parameters.map((source, index): Local => {
      const home = byAddress[index] ? homeOfParameter(source, sharing) : nowhere;
      reads = union(reads, home);
      if (routine.effects.changesParameter[index]) writes = union(writes, home);
      const range = byAddress[index] ? undefined : sharing.rangeOf(source);
      return { name: source.name, source, holdsAddress: byAddress[index], range };
    });
    const changesParameter = parameters.map(
      (local, index) => !local.holdsAddress && routine.effects.changesParameter[index]!,
    );
    const origin = { span: routine.span, routine };
    const procedure = { routine, role, origin, parameters, changesParameter, reads, writes, body: [] };
    versions.set(key, procedure);
    this.#unlowered.set(procedure, sharing);
    return procedure;
  }

  #patternFor(routine: Routine, wanted: readonly boolean[], sharing: Sharing): readonly boolean[] {
    const versions = this.#versions.get(routine);
    if (!versions || versions.size < MAX_VERSIONS || versions.has(keyOf(wanted))) return wanted;
    return routine.parameters.map(
      (parameter, index) =>
        wanted[index]! ||
        (routine.effects.changesParameter[index]! && !isNowhere(homeOfParameter(parameter, sharing))),
    );
  }

  #finish(root: Procedure): Procedure {
    for (const [procedure, sharing] of this.#unlowered) {
      this.#unlowered.delete(procedure);
      procedure.body = lowerBlock(procedure.routine.body, this.#context(procedure, sharing));
    }
    return root;
  }

  #context({ routine, role, parameters }: Procedure, sharing: Sharing): Context {
    return {
      routine,
      pointers: sharing,
      locals: new Map(parameters.map((local) => [local.source!, local])),
      lowered: new Map(),
      lent: sharing.memoryUse(routine).lent,
      checked: role !== 'runtime',
      optimise: this.optimise,
      origins: new Map(),
      foldName: this.program.language.foldName,
      loans: this.loans,
      prefersAddresses: (callee) =>
        !this.optimise &&
        !callee.extern &&
        !callee.span.source.isLibrary &&
        (this.#versions.get(callee)?.size ?? 0) < MAX_VERSIONS_FOR_DEBUGGING,
      procedureFor: (callee, byAddress) =>
        role === 'runtime'
          ? this.#runtimeVersion(callee)
          : this.#procedure(
              callee,
              callee.extern ? 'extern' : 'routine',
              this.#patternFor(callee, byAddress, sharing),
              sharing,
            ),
      runtime: (name) => this.#runtime(name),
      charge: (size, span) => {
        this.#size += size;
        if (this.#size > MAX_INSTRUCTIONS) throw tooLarge(span);
      },
    };
  }
}
