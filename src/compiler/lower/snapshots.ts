import type { Origin } from '../../model/debug-info.js';
import { localTerm } from '../ir/terms.js';
import type { Local, Steps, Term } from '../ir/types.js';

/** Values that a statement computes before its body and must find again after it. */
export class Snapshots {
  readonly #taken: { local: Local; value: Term }[] = [];

  constructor(readonly origin: Origin) {}

  /** A constant needs no local, unless the body may change it. */
  take(name: string, value: Term, changeable = false): Term {
    if (value.kind === 'constant' && !changeable) return value;
    const local = { name };
    this.#taken.push({ local, value });
    return localTerm(local);
  }

  around(steps: Steps): Steps {
    return this.#taken.reduceRight<Steps>(
      (body, { local, value }) => [{ kind: 'bind', origin: this.origin, local, value, steady: false, body }],
      steps,
    );
  }
}
