/*
 * Programs in the manner of the 1997 compiler: every routine saves the registers that it uses, every
 * comparison is made with branches, and every value is computed, used and uncomputed.
 */
let labelCount = 0;
const label = () => `L${labelCount++}`;

/** `before` and `after` are the lines that do something and the lines that undo it. */
const around = ({ before, after }, ...body) => [...before, ...body.flat(), ...after];

const saving = (registers, ...body) =>
  around(
    {
      before: registers.flatMap((register) => ['ADDI $1 -1', `EXCH ${register} $1`]),
      after: registers.toReversed().flatMap((register) => [`EXCH ${register} $1`, 'ADDI $1 1']),
    },
    ...body,
  );

const xoring = (line, ...body) => around({ before: [line], after: [line] }, ...body);

const adding = (register, number, ...body) =>
  around({ before: [`ADDI ${register} ${number}`], after: [`ADDI ${register} ${-number}`] }, ...body);

function unless(condition, ...body) {
  const [top, bottom] = [label(), label()];
  return [`${top}: ${condition} ${bottom}`, ...body.flat(), `${bottom}: ${condition} ${top}`];
}

/** `flag` is 1 during the body if `a < b`. `$31` is scratch. */
function comparing(flag, a, b, ...body) {
  const compare = () => [
    `ADD $31 ${a}`,
    `SUB $31 ${b}`,
    ...unless('BGEZ $31', `XORI ${flag} 1`),
    `ADD $31 ${b}`,
    `SUB $31 ${a}`,
  ];
  return around({ before: compare(), after: compare() }, ...body);
}

function counting(counter, limit, rounds, ...body) {
  const loop = unless(`BNE ${counter} $0`, ...body, `ADDI ${counter} 1`);
  loop.push(loop.pop().replace('$0', limit));
  return saving([counter, limit], adding(limit, rounds, loop, `SUB ${counter} ${limit}`));
}

/** `value` holds element `index` of `array` during the body. `$30` is scratch. */
function borrowing(value, array, index, ...body) {
  const swap = [
    `ADDI $30 ${array}`,
    `ADD $30 ${index}`,
    `EXCH ${value} $30`,
    `SUB $30 ${index}`,
    `ADDI $30 -${array}`,
  ];
  return around({ before: swap, after: swap }, ...body);
}

function routine(name, ...body) {
  const [top, bottom] = [label(), label()];
  return [
    `${top}: BRA ${bottom}`,
    `${name}: SWAPBR $2`,
    'NEG $2',
    ...saving(['$2'], ...body),
    `${bottom}: BRA ${top}`,
  ];
}

const table = (name, length, word) => [
  `${name}:`,
  ...Array.from({ length }, (_, index) => `DATA ${word(index)}`),
];
const scrambled = (index) => Math.imul(index + 1, 0x9e3779b1) ^ Math.imul(index * index, 0x85ebca6b);

const program = (parts, main) =>
  [';; pendulum pal file', '.start main', ...parts.flat(), 'main: START', ...main, 'FINISH', ''].join('\n');

/** Adds `$3 · $4` to `$5`, a bit at a time. */
const multiply = routine(
  'multiply',
  counting(
    '$6',
    '$7',
    32,
    saving(
      ['$8', '$9'],
      adding(
        '$8',
        1,
        'RLV $8 $6',
        xoring('ANDX $9 $3 $8', unless('BEQ $9 $0', xoring('SLLVX $31 $4 $6', 'ADD $5 $31'))),
        'RRV $8 $6',
      ),
    ),
  ),
);

const products = (rounds) =>
  program(
    [
      table('xs', 128, scrambled),
      table('ys', 128, (index) => scrambled(index + 500)),
      multiply,
      routine(
        'mix',
        counting(
          '$10',
          '$11',
          128,
          saving(
            ['$3', '$4', '$5'],
            borrowing(
              '$3',
              'xs',
              '$10',
              borrowing(
                '$5',
                'ys',
                '$10',
                xoring('XOR $4 $3', 'BRA multiply'),
                'RL $5 7',
                xoring('XOR $4 $5', 'RR $3 3', 'ADD $3 $4'),
              ),
            ),
          ),
        ),
      ),
    ],
    counting('$20', '$21', rounds, 'BRA mix', 'BRA mix', 'RBRA mix'),
  );

const callTree = (rounds) =>
  program(
    [
      routine(
        'leaves',
        saving(
          ['$5', '$6'],
          adding(
            '$6',
            2,
            comparing(
              '$5',
              '$3',
              '$6',
              unless('BEQ $5 $0', 'ADDI $4 1'),
              unless('BNE $5 $0', adding('$3', -1, 'BRA leaves', adding('$3', -1, 'BRA leaves'))),
            ),
          ),
        ),
      ),
    ],
    counting('$20', '$21', rounds, adding('$3', 20, 'BRA leaves', 'BRA leaves', 'RBRA leaves')),
  );

const exchangeSort = (rounds) =>
  program(
    [
      table('keys', 49, (index) => scrambled(index) >>> 18),
      table('notes', 48 * 48, () => 0),
      routine(
        'order',
        saving(
          ['$5', '$6', '$7', '$8'],
          borrowing(
            '$5',
            'keys',
            '$3',
            adding(
              '$3',
              1,
              borrowing(
                '$6',
                'keys',
                '$3',
                borrowing(
                  '$7',
                  'notes',
                  '$4',
                  comparing('$8', '$6', '$5', unless('BEQ $8 $0', 'ADDI $7 1')),
                  unless('BEQ $7 $0', 'XOR $5 $6', 'XOR $6 $5', 'XOR $5 $6'),
                ),
              ),
            ),
          ),
        ),
      ),
      routine(
        'sort',
        counting('$10', '$11', 48, counting('$3', '$12', 48, 'BRA order', 'ADDI $4 1')),
        `ADDI $4 ${-48 * 48}`,
      ),
    ],
    counting('$20', '$21', rounds, 'BRA sort', 'RBRA sort'),
  );

/** Adds a product to `$12`, and uncomputes it with a second call. */
const addProduct = (array, offset) =>
  saving(
    ['$3', '$4', '$5'],
    adding(
      '$10',
      offset,
      borrowing(
        '$3',
        array,
        '$10',
        adding('$4', 0x1234567 + offset, 'BRA multiply', 'ADD $12 $5', 'RBRA multiply'),
      ),
    ),
  );

const stir = (name, changed, other) =>
  routine(
    name,
    counting(
      '$10',
      '$11',
      128,
      saving(
        ['$12'],
        borrowing('$12', changed, '$10', ...[0, 1, 2].map((offset) => addProduct(other, offset))),
      ),
    ),
  );

/** Long rounds, many calls and much output, as a simulation has. */
const ripple = (rounds) =>
  program(
    [
      table('xs', 130, scrambled),
      table('ys', 130, () => 0),
      multiply,
      stir('left', 'xs', 'ys'),
      stir('right', 'ys', 'xs'),
      routine('report', counting('$10', '$11', 128, borrowing('$3', 'xs', '$10', 'SHOW $0', 'SHOW $3'))),
    ],
    counting('$20', '$21', rounds, 'BRA left', 'RBRA right', 'BRA report'),
  );

/** Each gives the text of a program whose cycles grow in step with `rounds`. */
export const stackHeavy = { products, 'call-tree': callTree, 'exchange-sort': exchangeSort, ripple };
