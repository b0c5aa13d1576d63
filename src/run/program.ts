import type { Image } from '../../simulator/image.js';
import { printPal } from '../pal/print.js';
import type { Argument, ArgumentsAfter } from './arguments.js';
import { callRoutine, type CallOptions } from './call.js';
import { CompileError, diagnosticAt, type Diagnostic } from '../text/diagnostic.js';
import type { Build } from '../compiler/build.js';
import type { CheckedProgram, Routine } from '../model/tree.js';

type Settings = Readonly<Record<'optimise' | 'portable' | 'wrap', boolean>>;

type Builder = (checked: CheckedProgram, entry: { routine: Routine; reversed: boolean }) => Build;

/** A compiled program. Each entry routine is built when it is first needed, and kept. */
export class Program {
  /** @internal */
  readonly checked: CheckedProgram;
  /** @internal The options that a command needs to make the same code. */
  readonly settings: Settings;
  readonly #builder: Builder;
  readonly #forwardBuilds = new Map<Routine, Build>();
  readonly #reversedBuilds = new Map<Routine, Build>();
  #pal: string | undefined;

  /** @internal */
  constructor(checked: CheckedProgram, settings: Settings, builder: Builder) {
    this.checked = checked;
    this.settings = settings;
    this.#builder = builder;
  }

  get warnings(): readonly Diagnostic[] {
    return this.checked.warnings;
  }

  /** What a `Machine` loads. */
  get image(): Image {
    return this.buildMain().image;
  }

  /** The assembly text. */
  get pal(): string {
    return (this.#pal ??= printPal(this.buildMain().listing));
  }

  /** Runs a subroutine on freshly loaded static data, and gives its arguments afterwards. */
  call<const Args extends readonly Argument[]>(name: string, args: Args, options: CallOptions = {}) {
    return callRoutine(this, name, args, { ...options, reversed: false }) as ArgumentsAfter<Args>;
  }

  /** As `call`, but runs the subroutine's inverse. */
  rcall<const Args extends readonly Argument[]>(name: string, args: Args, options: CallOptions = {}) {
    return callRoutine(this, name, args, { ...options, reversed: true }) as ArgumentsAfter<Args>;
  }

  /** @internal The same code over other static data. */
  withData(checked: CheckedProgram): Program {
    return new Program(checked, this.settings, this.#builder);
  }

  /** @internal */
  get build(): Build {
    return this.buildMain();
  }

  /** @internal */
  buildMain(): Build {
    if (!this.checked.main) throw new CompileError([this.noMain()]);
    return this.buildEntry(this.checked.main);
  }

  /** @internal */
  buildEntry(routine: Routine, reversed = false): Build {
    const builds = reversed ? this.#reversedBuilds : this.#forwardBuilds;
    if (!builds.has(routine)) builds.set(routine, this.#builder(this.checked, { routine, reversed }));
    return builds.get(routine)!;
  }

  /** @internal */
  noMain(): Diagnostic {
    const top = { source: this.checked.sources[0]!, start: 0, end: 0 };
    const suggestion = 'add a `defmain` or a `deftest`, or check it along with a file that includes it';
    return diagnosticAt(top, 'no-main', 'there is no `defmain`, so there is nothing to run', { suggestion });
  }
}
