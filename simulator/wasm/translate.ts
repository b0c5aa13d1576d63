import { condense } from './condense.js';
import { analyse } from './dataflow.js';
import { emit, type Emitted } from './emit.js';
import { explore } from './explore.js';
import type { Job } from './graph.js';
import { findLoops, longestUntestedRun } from './loops.js';

export interface Translation extends Emitted {
  /** The code may run this many cycles more than its fuel. */
  readonly overrun: number;
  /** A bit for each register that must be 0 on entry. */
  readonly zeroRegisters: number;
}

/** Translates the region that starts at the job's entry into a WebAssembly module. */
export function translate(job: Job): Translation | undefined {
  const { entry, size, isWhole } = explore(job);
  if (job.approve?.(size, isWhole) === false) return undefined;
  condense(entry);
  const items = findLoops(entry);
  const flow = analyse(job, items);
  return {
    ...emit(job, items, flow),
    overrun: longestUntestedRun(items),
    zeroRegisters: job.zeroRegisters & flow.usedRegisters,
  };
}
