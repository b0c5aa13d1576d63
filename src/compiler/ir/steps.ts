/** Generic walks over steps, so that a pass names only the kinds that it cares about. */
import type { Local, Step, Steps, Target, Term } from './types.js';

const NONE = [] as const;

export function blocksOf(step: Step): readonly Steps[] {
  switch (step.kind) {
    case 'if':
      return [step.then, step.else];
    case 'loop':
      return [step.do, step.loop];
    case 'scope':
    case 'bind':
    case 'count':
    case 'print':
      return [step.body];
    case 'update':
    case 'negate':
    case 'swap':
    case 'call':
    case 'show':
    case 'read':
    case 'check':
      return NONE;
  }
}

/** Gives the step itself if no block changes. */
export function mapBlocks(step: Step, map: (block: Steps) => Steps): Step {
  switch (step.kind) {
    case 'if': {
      const then = map(step.then);
      const otherwise = map(step.else);
      return then === step.then && otherwise === step.else ? step : { ...step, then, else: otherwise };
    }
    case 'loop': {
      const first = map(step.do);
      const second = map(step.loop);
      return first === step.do && second === step.loop ? step : { ...step, do: first, loop: second };
    }
    case 'scope':
    case 'bind':
    case 'count':
    case 'print': {
      const body = map(step.body);
      return body === step.body ? step : { ...step, body };
    }
    case 'update':
    case 'negate':
    case 'swap':
    case 'call':
    case 'show':
    case 'read':
    case 'check':
      return step;
  }
}

/** Gives `before` itself if the steps are the same, so that a pass shows whether it did anything. */
export const unlessSame = (before: Steps, after: Steps): Steps =>
  after.length === before.length && after.every((step, index) => step === before[index]) ? before : after;

/** The locals that the step makes for its body. */
export function localsOf(step: Step): readonly Local[] {
  switch (step.kind) {
    case 'scope':
      return step.locals;
    case 'bind':
    case 'count':
      return [step.local];
    case 'update':
    case 'negate':
    case 'swap':
    case 'if':
    case 'loop':
    case 'call':
    case 'print':
    case 'show':
    case 'read':
    case 'check':
      return NONE;
  }
}

/** What the step itself changes. */
export function targetsOf(step: Step): readonly Target[] {
  switch (step.kind) {
    case 'update':
    case 'negate':
    case 'read':
      return [step.target];
    case 'swap':
      return [step.left, step.right];
    case 'call':
      return step.args.filter((_, index): _ is Target => step.procedure.changesParameter[index]!);
    case 'scope':
    case 'bind':
    case 'if':
    case 'loop':
    case 'count':
    case 'print':
    case 'show':
    case 'check':
      return NONE;
  }
}

/** The terms of the step itself, targets included. */
export function termsOf(step: Step): readonly Term[] {
  switch (step.kind) {
    case 'update':
      return [step.target, step.value];
    case 'negate':
    case 'read':
      return [step.target];
    case 'swap':
      return [step.left, step.right];
    case 'bind':
      return [step.value];
    case 'if':
    case 'loop':
      return [step.entry, step.exit];
    case 'count':
      return [step.first, step.end];
    case 'call':
      return step.args;
    case 'show':
      return step.words;
    case 'check':
      return [step.test, ...step.values];
    case 'scope':
    case 'print':
      return [];
  }
}

function mapEach<Item>(items: readonly Item[], map: (item: Item) => Item): readonly Item[] {
  const mapped = items.map((item) => map(item));
  return mapped.every((item, index) => item === items[index]) ? items : mapped;
}

/** Replaces the terms of the step itself, and gives that step if none changes. A target must stay a target. */
export function mapTerms(step: Step, map: (term: Term) => Term, mapTarget = map): Step {
  switch (step.kind) {
    case 'update': {
      const target = mapTarget(step.target) as Target;
      const value = map(step.value);
      return target === step.target && value === step.value ? step : { ...step, target, value };
    }
    case 'negate':
    case 'read': {
      const target = mapTarget(step.target) as Target;
      return target === step.target ? step : { ...step, target };
    }
    case 'swap': {
      const left = mapTarget(step.left) as Target;
      const right = mapTarget(step.right) as Target;
      return left === step.left && right === step.right ? step : { ...step, left, right };
    }
    case 'bind': {
      const value = map(step.value);
      return value === step.value ? step : { ...step, value };
    }
    case 'if':
    case 'loop': {
      const entry = map(step.entry);
      const exit = step.exit === step.entry ? entry : map(step.exit);
      return entry === step.entry && exit === step.exit ? step : { ...step, entry, exit };
    }
    case 'count': {
      const first = map(step.first);
      const end = map(step.end);
      return first === step.first && end === step.end ? step : { ...step, first, end };
    }
    case 'call': {
      const args = mapEach(step.args, map);
      return args === step.args ? step : { ...step, args };
    }
    case 'show': {
      const words = mapEach(step.words, map);
      return words === step.words ? step : { ...step, words };
    }
    case 'check': {
      const test = map(step.test);
      const values = mapEach(step.values, map);
      return test === step.test && values === step.values ? step : { ...step, test, values };
    }
    case 'scope':
    case 'print':
      return step;
  }
}

/** Replaces the terms of the steps, and of all the steps inside them. */
export function mapAllTerms(steps: Steps, map: (term: Term) => Term): Steps {
  const mapBlock = (block: Steps): Steps =>
    mapEach(block, (step) => mapBlocks(mapTerms(step, map), mapBlock));
  return mapBlock(steps);
}

/** Visits each step and then the steps inside it. */
export function visitSteps(steps: Steps, visit: (step: Step) => void): void {
  for (const step of steps) {
    visit(step);
    for (const block of blocksOf(step)) visitSteps(block, visit);
  }
}
