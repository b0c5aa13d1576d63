/** Random Janus statements, a clause to a line. Each undoes what a rule needs undone, unless it is to break one. */
import { Expressions, LEAST_SIZE, ofKind, type Name, type Style } from './expressions.js';

export interface Signature {
  readonly name: string;
  readonly parameters: readonly Name[];
}

export interface Scope extends Style {
  readonly names: readonly Name[];
  readonly procedures: readonly Signature[];
  readonly depth: number;
  fresh(kind: Name['kind']): Name;
}

/** Lines, and lines that undo them where that is known. */
interface Piece {
  readonly lines: readonly string[];
  readonly undo?: readonly string[];
}

export const indented = (lines: readonly string[]): string[] => lines.map((line) => `    ${line}`);

const INVERSES: Record<string, string> = { '+=': '-=', '-=': '+=', '^=': '^=' };

const expressionsOf = (scope: Scope, ...excluded: Name[]) =>
  new Expressions(
    scope,
    scope.dice.chance(scope.faults)
      ? scope.names.filter((name) => !excluded.includes(name) || name.kind === 'array')
      : scope.names.filter((name) => !excluded.includes(name)),
  );

const changeable = (scope: Scope, ...kinds: Name['kind'][]) =>
  scope.dice.pickRecent(ofKind(scope.names, ...kinds).filter(({ isFrozen }) => !isFrozen));

/** The scope of a body. The variables that `frozen` has used must not change in it. */
function inside(scope: Scope, frozen: Iterable<Name>, ...added: Name[]): Scope {
  const kept = new Set(scope.dice.chance(scope.faults * 3) ? [] : frozen);
  const names = scope.names.map((name) => (kept.has(name) ? { ...name, isFrozen: true } : name));
  return { ...scope, names: [...names, ...added], depth: scope.depth - 1 };
}

function update(
  scope: Scope,
  target = changeable(scope, 'number', 'number', 'array', 'matrix'),
): Piece | undefined {
  if (!target) return undefined;
  const make = expressionsOf(scope, target);
  const [place, operator] = [make.place(target), scope.dice.pick(['+=', '-=', '^='])];
  const value = scope.wrap || scope.dice.chance(0.5) ? make.number(2) : `(${make.number(3)}) % 100`;
  return { lines: [`${place} ${operator} ${value}`], undo: [`${place} ${INVERSES[operator]} ${value}`] };
}

function scale(scope: Scope): Piece | undefined {
  const target = changeable(scope, 'number', 'array');
  if (!target || scope.isPlain || scope.wrap) return undefined;
  const make = expressionsOf(scope, target);
  const [place, factor] = [
    make.place(target),
    make.breaks() ? make.number(1) : `(${make.number(1)}) % 4 | 1`,
  ];
  const back = make.breaks() ? '7' : factor;
  return { lines: [`${place} *= ${factor}`, `printf("%d", ${place})`, `${place} /= ${back}`] };
}

function swap(scope: Scope): Piece | undefined {
  const kinds = scope.dice.pick<Name['kind'][]>([
    ['number', 'array', 'matrix'],
    ['number', 'array'],
    ['stack'],
    ['matrix'],
  ])!;
  const [left, right] = [changeable(scope, ...kinds), changeable(scope, ...kinds)];
  if (!left || !right) return undefined;
  const make = expressionsOf(scope, left, right);
  if (kinds[0] === 'matrix')
    return scope.isPlain
      ? undefined
      : { lines: [`${left.text}[0] <=> ${make.breaks() ? make.row(right.text) : `${left.text}[1]`}`] };
  if (left === right && (left.kind === 'number' || left.kind === 'stack' || !make.breaks())) return undefined;
  const isWhole = left.kind === 'array' && right.kind === 'array' && left !== right && make.breaks();
  return {
    lines: [isWhole ? `${left.text} <=> ${right.text}` : `${make.place(left)} <=> ${make.place(right)}`],
  };
}

/** Runs a piece, then a body that leaves alone all that the piece mentions, then its undoing. */
function around(scope: Scope, { lines, undo }: Piece): string[] {
  const words = new Set(lines.join(' ').match(/\w+/g));
  const body = block(
    inside(
      scope,
      scope.names.filter(({ text }) => words.has(text)),
    ),
    2,
  );
  return [...lines, ...body, ...(scope.dice.chance(scope.faults * 2) ? [] : undo!)];
}

function push(scope: Scope, stack = changeable(scope, 'stack')): Piece | undefined {
  const source = changeable(scope, 'number', scope.isPlain ? 'number' : 'array');
  if (!stack || !source) return undefined;
  const operands = `(${expressionsOf(scope, source, stack).place(source)}, ${stack.text})`;
  return { lines: [`push${operands}`], undo: [`pop${operands}`] };
}

function call(scope: Scope): Piece | undefined {
  const { dice } = scope;
  const callee = dice.pick(scope.procedures);
  if (!callee) return undefined;
  const passed: (Name | undefined)[] = [];
  for (const { kind, isFrozen } of callee.parameters) {
    const kinds: Name['kind'][] =
      kind === 'number' ? ['number', 'array'] : kind === 'array' ? ['array', 'matrix'] : [kind];
    const isFree = (name: Name) =>
      !name.isFrozen && (!passed.includes(name) || dice.chance(0.03 + scope.faults * 5));
    const isValue = isFrozen && kind === 'number' && dice.chance(0.5);
    passed.push(
      isValue
        ? undefined
        : dice.pick(
            ofKind(scope.names, ...kinds).filter(
              (name) => isFree(name) || (isFrozen && !passed.includes(name)),
            ),
          ),
    );
    if (!isValue && !passed.at(-1)) return undefined;
  }
  const make = expressionsOf(scope, ...passed.filter((name) => name !== undefined));
  const args = passed.map((name, at) => {
    if (!name) return `${make.number(1)} + 0`;
    return name.kind === callee.parameters[at]!.kind
      ? name.text
      : name.kind === 'matrix'
        ? make.row(name.text)
        : make.place(name, 0);
  });
  const [first, second] =
    dice.chance(0.75) || passed.some((name) => name?.kind === 'stack')
      ? ['call', 'uncall']
      : ['uncall', 'call'];
  return {
    lines: [`${first} ${callee.name}(${args.join(', ')})`],
    undo: [`${second} ${callee.name}(${args.join(', ')})`],
  };
}

function branch(scope: Scope): Piece {
  const make = expressionsOf(scope);
  const condition = scope.isPlain || scope.dice.chance(0.8) ? make.condition(2) : make.number(1);
  const otherwise = scope.dice.chance(0.5) ? ['else', ...indented(block(inside(scope, make.used)))] : [];
  const exit = scope.dice.chance(0.7) || scope.isPlain ? condition : `(${condition}) != 0`;
  return {
    lines: [`if ${condition} then`, ...indented(block(inside(scope, make.used))), ...otherwise, `fi ${exit}`],
  };
}

/** Adds a multiple of the counter to something, which an optimiser may step along with it. */
function multiple(scope: Scope, counter: Name): string[] {
  const target = changeable(scope, 'number', 'array');
  if (!target) return [];
  const make = expressionsOf(scope, target);
  const term = `(${counter.text} + ${make.number(0)}) * ${scope.dice.pick([make.number(0), '1237'])}`;
  return [`${make.place(target)} += ${term}`];
}

/** A `from` that counts, with the step anywhere in its round, and a number of rounds that may be computed. */
function loop(scope: Scope): Piece {
  const { dice } = scope;
  const [counter, make] = [scope.fresh('number'), expressionsOf(scope)];
  const [first, step] = [dice.pick([0, 0, 1, -2]), dice.pick([1, 1, -1, 3])];
  const isInDo = dice.chance(0.4);
  const rounds = dice.chance(0.5) ? dice.between(0, 3) : `(${make.number(1)}) % 4`;
  const last = `${first} + ${step} * (${rounds} + ${Number(isInDo)})`;
  const inner = inside(scope, make.used, { ...counter, isFrozen: true });
  const body = (steps: boolean) => {
    const parts = [block(inner, 2), dice.chance(0.6) ? multiple(inner, counter) : []];
    const advance = `${counter.text} ${step > 0 ? '+=' : '-='} ${Math.abs(step)}`;
    // What follows an `ancilla` lies within it, so the step may be nested too.
    return indented((steps ? parts.toSpliced(dice.between(0, 2), 0, [advance]) : parts).flat());
  };
  const relation = () => dice.pick(['=', '=', step > 0 ? '>=' : '<=']);
  const entry = make.breaks() ? `${counter.text} < 2` : `${counter.text} = ${first}`;
  const lines = [
    ...(isInDo || dice.chance(0.3) ? [`from ${entry} do`, ...body(isInDo)] : [`from ${entry}`]),
    ...(!isInDo || dice.chance(0.3) ? ['loop', ...body(!isInDo)] : []),
    `until ${counter.text} ${relation()} ${last}`,
  ];
  return {
    lines: [
      `local int ${counter.text} = ${first}`,
      ...indented(lines),
      `delocal int ${counter.text} = ${last}`,
    ],
  };
}

/** A branch that may change what it tested, and so says on a stack which way it went. */
function loggedBranch(scope: Scope): Piece | undefined {
  const [log, flag] = [changeable(scope, 'stack'), scope.fresh('number').text];
  if (!log) return undefined;
  const body = () => indented(block(inside(scope, []), 2));
  const lines = [
    ...[`if ${expressionsOf(scope).condition(1)} then`, `    ${flag} += 1`, ...body()],
    ...(scope.dice.chance(0.5) ? ['else', ...body()] : []),
    ...[`fi ${flag} = 1`, `push(${flag}, ${log.text})`],
  ];
  return { lines: [`local int ${flag} = 0`, ...indented(lines), `delocal int ${flag} = 0`] };
}

/** Gives a place a new value by way of a local, which ends as the old value computed from the new. */
function replacement(scope: Scope): Piece | undefined {
  const [target, spare] = [changeable(scope, 'number', 'array'), scope.fresh('number').text];
  if (!target) return undefined;
  const make = expressionsOf(scope, target);
  const [place, other] = [make.place(target), make.number(1)];
  const [there, back] = scope.dice.pick([
    [`(${other}) - ${place}`, `(${other}) - ${place}`],
    [`${place} * 3 + 1`, `${place} / 3`],
    [`${place} * -2`, `${place} / -2`],
  ]);
  return {
    lines: [`local int ${spare} = ${there}`, `    ${spare} <=> ${place}`, `delocal int ${spare} = ${back}`],
  };
}

function iterate(scope: Scope): Piece {
  const { dice } = scope;
  const [counter, first, step, bound] = [
    scope.fresh('number'),
    dice.between(-2, 2),
    dice.pick([1, 1, 1, -1, 2, -3]),
    scope.fresh('number'),
  ];
  const body = indented(block(inside(scope, [], { ...counter, isFrozen: true }), 3));
  const header = (range: string) => `iterate int ${counter.text} = ${range}`;
  const array = dice.pick(ofKind(scope.names, 'array'));
  if (array && dice.chance(0.3)) return { lines: [header(`0 to size(${array.text}) - 1`), ...body, 'end'] };
  const last = first + step * (dice.between(0, 3) - 1) - (dice.chance(scope.faults * 3) ? 3 * step + 1 : 0);
  if (dice.chance(0.6))
    return { lines: [header(`${first} ${step === 1 ? '' : `by ${step} `}to ${last}`), ...body, 'end'] };
  const isStep = dice.chance(0.5);
  const lends = dice.chance(0.5) ? [`    ${bound.text} += 1`, `    ${bound.text} -= 1`] : [];
  const lines = [
    header(isStep ? `${first} by ${bound.text} to ${last}` : `${first} by ${step} to ${bound.text}`),
    ...body,
    ...lends,
    'end',
  ];
  const declaration = `int ${bound.text} = ${isStep ? step : last}`;
  return { lines: [`local ${declaration}`, ...indented(lines), `delocal ${declaration}`] };
}

function localNumber(scope: Scope): Piece {
  const [name, make] = [scope.fresh('number'), expressionsOf(scope)];
  const [value, added] = [make.number(2), scope.dice.chance(0.5) ? make.number(1) : undefined];
  const body = block(inside(scope, make.used, { ...name, isFrozen: true }));
  const lines = indented(added ? [`${name.text} ^= ${added}`, ...body] : body);
  return {
    lines: [
      `local int ${name.text} = ${value}`,
      ...lines,
      `delocal int ${name.text} = ${added ? `(${value}) ^ (${added})` : value}`,
    ],
  };
}

function localData(scope: Scope): Piece | undefined {
  const { dice } = scope;
  const name = scope.fresh(dice.pick(['array', 'array', 'matrix', scope.isPlain ? 'array' : 'stack']));
  const make = expressionsOf(scope);
  const size = () =>
    `[${make.breaks() ? `(${make.number(1)}) % 3` : dice.chance(0.5) ? dice.between(LEAST_SIZE, 4) : `(${make.number(1)}) % 3 + ${LEAST_SIZE}`}]`;
  const list = () =>
    `{${dice.several(scope.isPlain ? LEAST_SIZE : 1, LEAST_SIZE, () => make.number(1)).join(', ')}}`;
  const declarations = {
    array: () => `int ${name.text}${size()}${dice.chance(0.4) ? ` = ${list()}` : ''}`,
    matrix: () =>
      `int ${name.text}${size()}${size()}${dice.chance(0.3) && !scope.isPlain ? ` = {${list()}, ${list()}}` : ''}`,
    stack: () => `stack ${name.text} = nil`,
    number: () => '',
  };
  const declaration = declarations[name.kind]();
  const inner = inside(scope, make.used, name);
  const piece = name.kind === 'stack' ? push(inner, name) : update(inner, name);
  return (
    piece && { lines: [`local ${declaration}`, ...indented(around(inner, piece)), `delocal ${declaration}`] }
  );
}

function output(scope: Scope): Piece {
  const { dice } = scope;
  const names = dice.several(0, 3, () => dice.pick(scope.names)).filter((name) => name !== undefined);
  if (names.length === 0) return { lines: [dice.pick(['print("a \\"b\\" 100%")', 'skip', 'print("")'])] };
  if (dice.chance(0.5)) return { lines: [`show(${names.map(({ text }) => text).join(', ')})`] };
  const make = expressionsOf(scope);
  const parts = (scope.isPlain ? ofKind(names, 'number') : names).map((name) => {
    if (name.kind === 'stack') return ['%t', name.text];
    return name.kind === 'number' || dice.chance(0.5) ? ['%d', make.place(name)] : ['%a', name.text];
  });
  return {
    lines: [
      `printf(${[`"${parts.map(([conversion]) => conversion).join(dice.pick(['', ' and ']))}"`, ...parts.map(([, place]) => place)].join(', ')})`,
    ],
  };
}

function statement(scope: Scope): readonly string[] {
  const { dice } = scope;
  const nested = (make: (scope: Scope) => Piece | undefined) => () =>
    scope.depth > 0 ? make(scope) : undefined;
  const piece = dice.choose(
    {
      update: [8, update],
      scale: [1, scale],
      swap: [3, swap],
      push: [2, push],
      call: [6, call],
      output: [2, output],
      claim: [
        1,
        () =>
          dice.chance(scope.faults * 10)
            ? { lines: [dice.pick([`assert ${expressionsOf(scope).condition(1)}`, 'error("no")'])] }
            : undefined,
      ],
      branch: [3, nested(branch)],
      loggedBranch: [1, nested(loggedBranch)],
      replacement: [1, replacement],
      loop: [2, nested(loop)],
      iterate: [2, nested(iterate)],
      localNumber: [2, nested(localNumber)],
      localData: [2, nested(localData)],
    },
    scope,
  );
  if (piece.undo && dice.chance(scope.faults)) return piece.undo;
  return piece.undo && scope.depth > 0 && dice.chance(0.25) ? around(scope, piece) : piece.lines;
}

export function block(scope: Scope, most = 4): string[] {
  const lines = scope.dice.several(1, most, () => statement(scope)).flat();
  if (scope.depth < 1 || !scope.dice.chance(0.04) || scope.isPlain) return lines;
  // This lasts to the end of the block, and whatever follows in it, so its value is a literal.
  const name = scope.fresh('number');
  const rest = block(inside(scope, [], { ...name, isFrozen: true }), 2);
  return [
    ...lines,
    `${scope.dice.pick(['ancilla', 'constant'])} int ${name.text} = ${scope.dice.between(0, 9)}`,
    ...rest,
  ];
}
