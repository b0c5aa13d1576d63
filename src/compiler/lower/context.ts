import type { Span } from '../../text/source.js';
import type { LoanSite } from '../../model/failures.js';
import type { Origin } from '../../model/debug-info.js';
import type { Procedure, Regions } from '../ir/types.js';
import type { Routine } from '../../model/tree.js';
import type { Names } from './expressions.js';
import type { Sharing } from './sharing.js';

/** What lowering one procedure needs. */
export interface Context extends Names {
  readonly routine: Routine;
  readonly pointers: Sharing;
  /** Where a word may be on loan while this procedure runs. */
  readonly lent: Regions;
  /** False in the compiler's own routines. */
  readonly checked: boolean;
  readonly optimise: boolean;
  /** One for each statement of the source. */
  readonly origins: Map<Span, Origin>;
  readonly loans: LoanSite[];
  /** Whether a call should pass the address of a word that it changes, even where it need not. */
  prefersAddresses(routine: Routine): boolean;
  /** The procedure may take more of its changed parameters by address than were asked for. */
  procedureFor(routine: Routine, byAddress: readonly boolean[]): Procedure;
  foldName(name: string): string;
  runtime(name: string): Procedure;
  /** Counts an estimate of instructions against their limit, so that a huge program is refused early. */
  charge(size: number, span: Span): void;
}

export function originOf({ span }: { span: Span }, { routine, origins }: Context): Origin {
  if (!origins.has(span)) origins.set(span, { span, routine });
  return origins.get(span)!;
}
