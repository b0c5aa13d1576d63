import { type Form, expression, touching } from '../form.js';
import type { Dice } from './dice.js';

/** A parameter, a local or a static word that is not used as a pointer. */
export interface Variable {
  readonly name: string;
  readonly isStatic?: boolean;
  /** The least and greatest value, where they are known. */
  readonly range?: readonly [number, number];
}

/** An address with `length` words behind it, which belong to the array or word called `owner`. */
export interface View {
  readonly base: Form;
  readonly owner: string;
  readonly length: number;
  /** Whether `base` is a constant. */
  readonly isStatic?: boolean;
}

export interface Target {
  readonly form: Form;
  readonly owner: string;
}

export interface Parameter {
  readonly name: string;
  /** `restored` may change for a while; `depth` counts a recursion down. */
  readonly use: 'changed' | 'restored' | 'read' | 'depth' | 'changed-array' | 'read-array';
  /** Of an array. */
  readonly length: number;
}

export interface Routine {
  readonly name: string;
  readonly parameters: readonly Parameter[];
  readonly readsInput: boolean;
  /** Static data, and an estimate of steps. They are complete once the body has been made. */
  touches: ReadonlySet<string>;
  changes: ReadonlySet<string>;
  cost: number;
}

/** What changes while one routine is being made. */
export interface Progress {
  statementsLeft: number;
  cost: number;
  /** Counts down the statements before a rule is broken. */
  untilFault: number;
}

export interface Context {
  readonly dice: Dice;
  readonly freshName: (prefix: string) => string;
  /** Adds a definition to the program. */
  readonly define: (definition: Form) => void;
  readonly progress: Progress;
  readonly variables: readonly Variable[];
  readonly views: readonly View[];
  readonly strings: readonly string[];
  readonly routines: readonly Routine[];
  /** What must have its present value when the block ends. */
  readonly kept: ReadonlySet<string>;
  /** What may not change even for a while. */
  readonly fixed: ReadonlySet<string>;
  /** What the expression being made should not read. */
  readonly hidden: ReadonlySet<string>;
  /** Expressions to use again. */
  readonly common: readonly Form[];
  /** Elements to change again. */
  readonly commonTargets: readonly Target[];
  /** How often this code runs in one call of its routine. */
  readonly repeats: number;
  readonly nesting: number;
  readonly mayReadInput: boolean;
  /** How often to ignore a rule that is only checked at run time. The oracle judges what comes of it. */
  readonly daring: number;
  /** Makes a few statements. It is passed down so that the makers need not import each other. */
  readonly block: (context: Context) => Form[];
}

export const nameOf = (name: string): Form => touching(expression`${name}`, name);

export const dares = ({ dice, daring }: Context): boolean => dice.chance(daring);

export function mayChange(context: Context, name: string): boolean {
  if (context.fixed.has(name) || context.hidden.has(name)) return false;
  return !context.kept.has(name) || dares(context);
}

export function keeping(context: Context, ...names: Iterable<string>[]): Context {
  return { ...context, kept: new Set([context.kept, ...names].flatMap((group) => [...group])) };
}

export function hiding(context: Context, names: Iterable<string>): Context {
  return { ...context, hidden: new Set([...context.hidden, ...names]) };
}

export function declaring(context: Context, ...variables: Variable[]): Context {
  return { ...context, variables: [...context.variables, ...variables] };
}

export function viewing(context: Context, view: View): Context {
  return { ...context, views: [...context.views, view] };
}

export function repeating(context: Context, times: number): Context {
  return { ...context, repeats: context.repeats * times };
}

/** For code that is also run as its inverse. */
export function invertible(context: Context): Context {
  return { ...context, mayReadInput: false };
}

export const body = (context: Context): Form[] => context.block(context);

export function changeableVariable(context: Context): string | undefined {
  return context.dice.pickRecent(context.variables.filter(({ name }) => mayChange(context, name)))?.name;
}
