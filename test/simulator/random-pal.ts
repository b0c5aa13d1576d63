import fc from 'fast-check';
import { operators } from '../../simulator/formula.js';
import { instructions } from '../../simulator/instructions.js';
import { CODE_MARK } from '../../simulator/pages.js';

/** `RUNS=100 SEED=7` makes every property run 100 times as long, on other cases. */
export const runs = (count) => ({
  numRuns: count * Number(process.env.RUNS ?? 1),
  seed: Number(process.env.SEED ?? 1997),
});

export const word = fc.oneof(
  { weight: 4, arbitrary: fc.integer({ min: -4, max: 8 }) },
  { weight: 1, arbitrary: fc.constantFrom(31, 32, 33, 2 ** 31 - 1, -(2 ** 31), CODE_MARK) },
  { weight: 2, arbitrary: fc.integer() },
);

const register = fc.integer({ min: 3, max: 8 }).map((index) => `$${index}`);

export const mnemonicsOf = (...kinds) =>
  Object.keys(instructions).filter((mnemonic) => kinds.includes(instructions[mnemonic].kind));

export function instruction(mnemonics, label = fc.constant('0')) {
  const operand = (role) => (role === 'number' ? word : role === 'label' ? label : register);
  return fc
    .constantFrom(...mnemonics)
    .chain((mnemonic) => fc.tuple(fc.constant(mnemonic), ...instructions[mnemonic].roles.map(operand)))
    .map((words) => words.join(' '));
}

const update = instruction(mnemonicsOf('update', 'negate'));
const seeds = fc
  .array(word, { minLength: 6, maxLength: 6 })
  .map((words) => words.map((value, index) => `ADDI $${index + 3} ${value}`));

const TANGLE_SIZE = 14;

/** Any instructions, with branches that go anywhere. */
export const tangledPal = fc
  .tuple(
    seeds,
    fc.array(
      fc.oneof(
        instruction(
          Object.keys(instructions),
          fc.nat(TANGLE_SIZE - 1).map((line) => `L${line}`),
        ),
        instruction(
          mnemonicsOf('branch'),
          fc.nat(TANGLE_SIZE - 1).map((line) => `L${line}`),
        ),
        fc.tuple(register, fc.constant('$1')).map((operands) => `EXCH ${operands.join(' ')}`),
        update,
      ),
      { minLength: TANGLE_SIZE, maxLength: TANGLE_SIZE },
    ),
  )
  .map(([start, lines]) =>
    ['START', 'ADDI $1 -9', ...start, ...lines.map((line, at) => `L${at}: ${line}`), 'FINISH', 'FINISH'].join(
      '\n',
    ),
  );

/** The same inside a loop. Most branches get a partner, so that the machine often finds its way round. */
export const tangledLoop = fc
  .tuple(
    seeds,
    fc.array(fc.oneof(update, update, instruction(mnemonicsOf('show', 'emit', 'swap-branch'))), {
      minLength: TANGLE_SIZE,
      maxLength: TANGLE_SIZE,
    }),
    fc.array(
      fc.tuple(
        fc.nat(TANGLE_SIZE - 1),
        fc.nat(TANGLE_SIZE - 1),
        instruction(mnemonicsOf('branch', 'reversing-branch'), fc.constant('')),
        fc.nat(5),
      ),
      { maxLength: 5 },
    ),
  )
  .map(([start, plain, branches]) => {
    const lines = [...plain];
    for (const [from, to, branch, chance] of branches) {
      lines[from] = `${branch} L${to}`;
      if (chance > 0) lines[to] = `${branch} L${from}`;
    }
    const body = lines.map((line, at) => `L${at}: ${line}`);
    return [
      'START',
      ...start,
      'top: BNE $9 $0 end',
      ...body,
      'ADDI $9 1',
      'end: BNE $9 $0 top',
      'FINISH',
    ].join('\n');
  });

const ROUTINES = 3;
const condition = fc.oneof(
  instruction(mnemonicsOf('branch'), fc.constant('')),
  fc.constantFrom('BEQ $9 $0', 'BNE $9 $0'),
);

const { statements } = fc.letrec((tie) => {
  const body = tie('statements');
  const shape = (kind, fields) => fc.record({ kind: fc.constant(kind), ...fields });
  return {
    statements: fc.array(tie('statement'), { maxLength: 4, depthIdentifier: 'pal' }),
    statement: fc.oneof(
      { maxDepth: 3, depthIdentifier: 'pal' },
      { weight: 4, arbitrary: shape('line', { line: update }) },
      shape('line', { line: instruction(mnemonicsOf('show', 'emit', 'read')) }),
      shape('with', { lines: fc.array(update, { maxLength: 3 }), body }),
      shape('if', { register, bit: fc.nat(4), then: body, otherwise: fc.option(body, { freq: 2 }) }),
      shape('pair', { condition, body }),
      shape('bits', {
        register,
        tests: fc.array(fc.tuple(fc.nat(2), fc.array(update, { maxLength: 2 })), { maxLength: 5 }),
      }),
      shape('loop', { rounds: fc.integer({ min: 1, max: 5 }), body }),
      shape('save', { register, body }),
      shape('borrow', {
        register,
        index: register,
        base: fc.constantFrom('table', 'table', -400, 1e6, 2e9),
        body,
      }),
      shape('product', { register, first: fc.boolean(), body }),
      shape('call', { routine: fc.nat(ROUTINES - 1), reversed: fc.boolean() }),
    ),
  };
});

const inverses = { ADD: 'SUB', SUB: 'ADD', RL: 'RR', RR: 'RL', RLV: 'RRV', RRV: 'RLV' };

function inverse(line) {
  const [mnemonic, changed, ...rest] = line.split(' ');
  if (mnemonic === 'ADDI') return `ADDI ${changed} ${-rest[0] | 0}`;
  return [inverses[mnemonic] ?? mnemonic, changed, ...rest].join(' ');
}

const saved = (register, lines) => [
  'ADDI $1 -1',
  `EXCH ${register} $1`,
  ...lines,
  `EXCH ${register} $1`,
  'ADDI $1 1',
];

/** `$9` holds a tested bit, `$10` an address, `$11` and `$12` a loop's count and limit, `$13` the calls left. */
function write(list, newLabel) {
  return list.flatMap((statement) => {
    const [top, middle, other, bottom] = [newLabel(), newLabel(), newLabel(), newLabel()];
    const body = write(statement.body ?? statement.then ?? [], newLabel);
    switch (statement.kind) {
      case 'line':
        return [statement.line];
      case 'with':
        return [...statement.lines, ...body, ...statement.lines.map(inverse).reverse()];
      case 'pair':
        return [
          `${top}: ${statement.condition} ${bottom}`,
          ...body,
          `${bottom}: ${statement.condition} ${top}`,
        ];
      case 'bits':
        return statement.tests.flatMap(([turn, lines]) => {
          const [test, body] = [`BGEZ ${statement.register}`, lines.map((line) => ({ kind: 'line', line }))];
          return [
            `RL ${statement.register} ${turn}`,
            ...write([{ kind: 'pair', condition: test, body }], newLabel),
          ];
        });
      case 'if': {
        const test = `ANDIX $9 ${statement.register} ${1 << statement.bit}`;
        const branches = statement.otherwise
          ? [
              `${top}: BEQ $9 $0 ${other}`,
              ...body,
              `${middle}: BRA ${bottom}`,
              `${other}: BRA ${top}`,
              ...write(statement.otherwise, newLabel),
              `${bottom}: BNE $9 $0 ${middle}`,
            ]
          : [`${top}: BEQ $9 $0 ${bottom}`, ...body, `${bottom}: BEQ $9 $0 ${top}`];
        return saved('$9', [test, ...branches, test]);
      }
      case 'loop': {
        const loop = [`${top}: BNE $11 $0 ${bottom}`, ...body, 'ADDI $11 1', `${bottom}: BNE $11 $12 ${top}`];
        const { rounds } = statement;
        return saved(
          '$11',
          saved('$12', [`ADDI $12 ${rounds}`, ...loop, 'SUB $11 $12', `ADDI $12 ${-rounds}`]),
        );
      }
      case 'save':
        return saved(statement.register, body);
      case 'borrow': {
        const { register, index, base } = statement;
        const address = [`ANDIX $10 ${index} 3`, `ADDI $10 ${base}`];
        const exchange = `EXCH ${register} $10`;
        return saved('$10', [
          ...address,
          exchange,
          ...body,
          exchange,
          `ADDI $10 -${base}`.replace('--', ''),
          address[0],
        ]);
      }
      case 'product': {
        const [call, uncall] = statement.first ? ['BRA', 'RBRA'] : ['RBRA', 'BRA'];
        const copy = `XOR $15 ${statement.register}`;
        const use = `ADD ${statement.register} $16`;
        return saved('$15', [copy, `${call} product`, use, ...body, `${uncall} product`]);
      }
      default: {
        const call = `${statement.reversed ? 'RBRA' : 'BRA'} routine${statement.routine}`;
        return [
          `${top}: BEQ $13 $0 ${bottom}`,
          'SRLX $14 $13 1',
          ...saved('$13', ['XOR $13 $14', ...saved('$14', [call]), 'XOR $13 $14']),
          'SRLX $14 $13 1',
          `${bottom}: BEQ $13 $0 ${top}`,
        ];
      }
    }
  });
}

/** A routine that only computes on registers: it adds `$17` times the low bits of `$15` to `$16`. */
const PRODUCT = [
  'before: BRA after\nproduct: SWAPBR $2\nNEG $2',
  ...[0, 1, 2, 3].map((bit) => {
    const [test, shift] = [`ANDIX $18 $15 ${1 << bit}`, `SLLX $19 $17 ${bit}`];
    return `${test}\nif${bit}: BEQ $18 $0 fi${bit}\n${shift}\nADD $16 $19\n${shift}\nfi${bit}: BEQ $18 $0 if${bit}\n${test}`;
  }),
  'after: BRA before',
].join('\n');

/** Code such as compilers write: conditionals, loops, recursive calls in both directions, a stack. */
export const structuredPal = fc
  .tuple(seeds, statements, fc.array(statements, { minLength: ROUTINES, maxLength: ROUTINES }))
  .map(([start, main, routines]) => {
    let labels = 0;
    const newLabel = () => `L${labels++}`;
    const stir = ['ADDI $3 1', 'ADD $4 $3', 'RL $4 3'].map((line) => ({ kind: 'line', line }));
    return [
      '.start main',
      'table: DATA 1\nDATA 0\nDATA -7\nDATA 0',
      ...routines.flatMap((body, index) => [
        `top${index}: BRA bottom${index}\nroutine${index}: SWAPBR $2\nNEG $2`,
        ...saved('$2', write(body, newLabel)),
        `bottom${index}: BRA top${index}`,
      ]),
      PRODUCT,
      'main: START\nADDI $13 4\nADDI $17 -77',
      ...start,
      ...write([{ kind: 'loop', rounds: 60, body: [...stir, ...main] }], newLabel),
      'FINISH',
    ].join('\n');
  });

const constant = (value) => ({ kind: 'constant', value });
const binary = (operator, left, right) => ({ kind: 'binary', operator, left, right });

const stepTable = fc
  .uniqueArray(fc.tuple(word, word), { maxLength: 7, selector: ([start]) => start })
  .map((steps) => steps.sort(([a], [b]) => a - b))
  .map((steps) => ({ starts: steps.map(([start]) => start), values: steps.map(([, value]) => value) }));

export function formula({ asks, tags }) {
  return fc.letrec((tie) => {
    const part = tie('formula');
    // Most are close to each other and to the stack, so that one check sees what another has stored.
    const nearby = fc
      .tuple(part, fc.constantFrom(-4, -8, -16, 1e6, 2e9))
      .map(([value, base]) => binary('+', binary('&', value, constant(3)), constant(base)));
    const address = fc.oneof(part, nearby, nearby);
    return {
      formula: fc.oneof(
        { maxDepth: 3 },
        fc.record({ kind: fc.constant('register'), index: fc.nat(12) }),
        word.map(constant),
        fc.record({ kind: fc.constant('load'), address }),
        {
          weight: 3,
          arbitrary: fc
            .tuple(fc.constantFrom(...Object.keys(operators)), part, part)
            .map((parts) => binary(...parts)),
        },
        fc.record({ kind: fc.constant('select'), condition: part, then: part, else: part }),
        fc.record({ kind: fc.constant('lookup'), table: stepTable, key: part }),
        { weight: tags ? 2 : 0, arbitrary: fc.record({ kind: fc.constant('tag'), address: address }) },
        {
          weight: tags ? 2 : 0,
          arbitrary: fc.record({ kind: fc.constant('set-tag'), address: address, value: part }),
        },
        {
          weight: asks ? 2 : 0,
          arbitrary: fc.record({ kind: fc.constant('ask'), query: fc.nat(3), left: part, right: part }),
        },
      ),
    };
  }).formula;
}

/** Probes that seldom fire, if queries from 4 up seldom give anything but 0. Each `address` is to be taken modulo the program's size. */
export function probes(options) {
  const rare = fc
    .tuple(formula(options), fc.constantFrom(15, 63, 1023))
    .map(([value, mask]) => binary('=', binary('&', value, constant(mask)), constant(mask - 2)));
  const select = (condition, then, otherwise) =>
    fc.record({ kind: fc.constant('select'), condition, then, else: otherwise });
  const passes = fc.constant(constant(0));
  const mostly = rare.map((test) => binary('=', test, constant(0)));
  const ask = fc.record({
    kind: fc.constant('ask'),
    query: fc.integer({ min: 4, max: 5 }),
    left: formula(options),
    right: formula({}),
  });
  const test = fc.oneof(
    rare,
    { weight: options.asks ? 3 : 0, arbitrary: select(fc.oneof(mostly, formula(options)), passes, ask) },
    select(formula(options), rare, passes),
    select(mostly, passes, select(mostly, passes, rare)),
  );
  const together = fc.record({
    address: fc.nat(),
    dir: fc.constantFrom(undefined, 1, -1),
    tests: fc.array(test, { minLength: 1, maxLength: 3 }),
  });
  return fc
    .array(together, { maxLength: 5 })
    .map((places) =>
      places.flatMap(({ tests, ...place }) => tests.map((each) => ({ ...place, test: each }))),
    );
}
