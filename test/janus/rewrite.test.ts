import test from 'ava';
import { janus } from '../../src/languages/janus/language.js';
import { janusRewriter } from '../../src/languages/janus/rewrite/index.js';
import { compile } from '../../src/run/compile.js';
import { SourceFile } from '../../src/text/source.js';
import { janusCasesIn } from './helpers.js';
import { interpret } from './oracle/interpret.js';
import { randomProgram } from './random/program.js';

const sourceOf = (text) => new SourceFile('test.ja', text);
const format = (text) => janusRewriter.format(sourceOf(text));
const invert = (text, options?) => janusRewriter.invert(sourceOf(text), options);
const wordsOf = (text) => janus.tokens(sourceOf(text)).map(({ start, end }) => text.slice(start, end));
const instructionsOf = (text, wrap) =>
  compile(text, { file: 'test.ja', wrap, optimise: false }).pal.replace(/\s*;.*/g, '');
const seeds = (count) => Array.from({ length: count }, (_, seed) => seed);

/** The same tokens with other space between them, and with comments if `every` is given. */
function scrambled(text, every = 1) {
  const gapAfter = (index) =>
    index % every === 3
      ? [` /* c${index} */ `, ` // c${index}\n`, `\n\n// c${index}\n`][index % 3]
      : index % 5
        ? ' '
        : '\n\t';
  return wordsOf(text)
    .map((word, index) => word + gapAfter(index))
    .join('');
}

test('the layout', (t) => {
  const messy = `// top\n\n\nprocedure f(int a[],stack s) // why\nfrom empty (s)loop a[ -1+2 ]+= - 0x1F--1;\n\n\n/* next */ skip\n// last\nuntil !(a[0]<=1)\nprocedure main() int t[]={1,2} if t[0]then skip else fi 1`;
  t.is(
    format(messy),
    `// top

procedure f(int a[], stack s) // why
    from empty(s) loop
        a[-1 + 2] += -0x1F - -1;

        /* next */
        skip
        // last
    until !(a[0] <= 1)

procedure main()
    int t[] = {1, 2}
    if t[0] then
        skip
    else
    fi 1
`,
  );
  t.throws(() => format('procedure main() x = 1'), { message: /error\[syntax\]/ });
  for (const { file, text } of janusCasesIn('samples')) t.is(format(text), text, file);
});

test('formatting keeps the tokens, the comments and the instructions, and changes nothing the second time', (t) => {
  for (const seed of seeds(10)) {
    const { text, wrap } = randomProgram(seed);
    const commented = scrambled(text, 7 + seed);
    const formatted = format(commented);
    t.deepEqual(wordsOf(formatted), wordsOf(commented), `seed ${seed}`);
    t.is(format(formatted), formatted, `seed ${seed}`);
    t.is(format(scrambled(text)), format(text), `seed ${seed}`);
    if (seed < 3) t.is(instructionsOf(formatted, wrap), instructionsOf(text, wrap), `seed ${seed}`);
  }
});

test('an inverse is readable, and keeps the comments', (t) => {
  const text = `procedure f(int x, int n, stack s)
    constant int k = 2
    // Gather.
    iterate int i = 1 by k + 1 to n // each
        x *= k
    end

    if x > 0 then // positive
        push(x, s)
        call g(n)
    fi empty(s)
    ancilla int t = n
    x += t

procedure g(int n)
    call g(n)
`;
  t.is(
    invert(text, { sub: 'f' }),
    `procedure f(int x, int n, stack s)
    constant int k = 2
    local int t = n
        x -= t
    delocal int t = n
    if empty(s) then // positive
        uncall g(n)
        pop(x, s)
    fi x > 0

    // Gather.
    iterate int i = n by -(k + 1) to 1 // each
        x /= k
    end

procedure g(int n)
    call g(n)
`,
  );
  t.throws(() => invert(text, { sub: 'ff' }), { name: 'UsageError', message: /did you mean `f`/ });
});

/** Turns round the calls that `main` makes of the procedures that match. */
const withMainTurned = (text, names) =>
  text.replace(/^procedure main\(\)\n( .*\n)*/m, (main) =>
    main.replace(new RegExp(`\\b(un)?call (?=${names}\\()`, 'g'), (_, un) => (un ? 'call ' : 'uncall ')),
  );

test('calling an inverse is uncalling the original, and inverting twice gives the same program', (t) => {
  const behaviourOf = (text, wrap) =>
    (({ output, violation }) => [output, violation?.codes])(interpret(text, wrap));
  for (const seed of seeds(16)) {
    const { text, wrap } = randomProgram(seed);
    const expected = behaviourOf(text, wrap);
    const inverse = invert(text, { wrap });
    t.deepEqual(behaviourOf(invert(withMainTurned(text, '\\w+'), { wrap }), wrap), expected, `seed ${seed}`);
    if (text.includes('procedure p0('))
      t.deepEqual(
        behaviourOf(invert(withMainTurned(text, 'p0'), { wrap, sub: 'p0' }), wrap),
        expected,
        `seed ${seed}`,
      );
    // An `ancilla` or a `constant` after other statements comes back as a `local`.
    if (/^ +(ancilla|constant)/m.test(text))
      t.deepEqual(behaviourOf(invert(inverse), wrap), expected, `seed ${seed}`);
    else t.is(invert(inverse), format(text), `seed ${seed}`);
    const commented = scrambled(text, 11);
    const commentsOf = (each) =>
      wordsOf(each)
        .filter((word) => /^\/[/*]/.test(word))
        .sort();
    if (seed < 4) t.deepEqual(commentsOf(invert(commented)), commentsOf(commented), `seed ${seed}`);
  }
});

test('the inverse of the statement at a place, in a file with errors', (t) => {
  const text = 'procedure f(int x)\nx = 1\nfrom x = 0 loop call g(x) // c\nuntil x = 2\n';
  const at = (part) => janusRewriter.inverseAt(sourceOf(text), text.indexOf(part));
  t.deepEqual(at('g('), { start: text.indexOf('call'), end: text.indexOf(' //'), inverse: 'uncall g(x)' });
  t.is(at('until').inverse, 'from x = 2 loop\n    uncall g(x) // c\nuntil x = 0');
  t.deepEqual([at('x = 1'), at('procedure')], [undefined, undefined]);
});
