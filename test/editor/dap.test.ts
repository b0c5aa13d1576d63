import { once } from 'node:events';
import { resolve } from 'node:path';
import { DebugClient } from '@vscode/debugadapter-testsupport';
import test from 'ava';
import { workspace } from '../cli/workspace.js';
import { BAD_FRAMES } from './language-client.js';

const SUMS = `(defspace squares 300)
(defword total 0)

(defsub add (n)
  ((squares _ n) += (n * n))
  (total += n))

(defmain main
  (for i = 1 to 5
    (call add i))
  (printf "total %d\\n" total)
  (rcall add 5)
  (println total))
`;

const { path } = workspace({
  'sums.r': SUMS,
  'bug.r': '(defword w 0)\n(defmain main\n  (w += 3)\n  (println "ready")\n  (w -> 4))\n',
  'library.r': '(defmain main\n  (scope root\n    (call isqrt -1 root)))\n',
  // A loop that printed would end by itself, when the output tape is full.
  'endless.r':
    '(defword n 0)\n(defword wraps 0)\n(defmain main\n  (println "started")\n  (from ((n = 0) && (wraps = 0))\n   loop\n    (n ++)\n    (wraps += (n = 0))\n   until 0))\n',
  'echo.r': '(defword w 0)\n(defmain main\n  (read w)\n  (printf "%d\\u001b" w))\n'.replace(
    '\\u001b',
    '\x1B',
  ),
  'broken.r': '(defmain main\n  (x ++))\n',
  'numbers.txt': '42',
  'count.pal': '  ADDI $4 3\ntop: BNE $3 $0 bottom\n  ADDI $3 1\nbottom: BNE $3 $4 top\n  FINISH\n',
  'grid.ja':
    'procedure main()\n    int m[2][3]\n    stack s\n    int x = 7\n    m[1][2] += 5\n    push(x, s)\n    x += 1\n',
});

/** The built adapter, under the protocol's own test client. */
async function start(t) {
  const client = new DebugClient(resolve('dist/bin/pendulum.js'), 'dap', 'pendulum');
  client.defaultTimeout = 60_000;
  await client.start();
  t.teardown(() => client.stop());
  const output = { stdout: '', stderr: '', console: '' };
  client.on('output', ({ body }) => (output[body.category] += body.output));
  const ask = async (command, args = {}) => (await client.send(command, { threadId: 1, ...args })).body;
  const frames = async () => (await ask('stackTrace')).stackFrames;

  /** Gives the `stopped` event with the line, or else the `exited` event. */
  async function go(command, args = {}) {
    const ended = new Promise((resolve) => client.once('stopped', resolve).once('exited', resolve));
    await ask(command, args);
    const { event, body } = await ended;
    client.removeAllListeners('stopped').removeAllListeners('exited');
    return event === 'stopped' ? { ...body, line: (await frames())[0].line } : body;
  }

  async function launch(name, args = { stopOnEntry: true }) {
    await ask('launch', { program: path(name), ...args });
    return go('configurationDone');
  }

  const children = async ({ variablesReference }, page = {}) =>
    (await ask('variables', { variablesReference, ...page })).variables;
  const scope = async (name) =>
    (await ask('scopes', { frameId: (await frames())[0].id })).scopes.find((each) => each.name === name);
  const value = async (expression, frameId?) => (await ask('evaluate', { expression, frameId })).result;
  const breakAt = async (name, ...breakpoints) =>
    (await ask('setBreakpoints', { source: { path: path(name) }, breakpoints })).breakpoints;
  t.like(await ask('initialize', { adapterID: 'pendulum' }), { supportsStepBack: true });
  return { client, output, ask, frames, go, launch, children, scope, value, breakAt };
}

test.serial('it steps both ways, and marks reversed frames', async (t) => {
  const { go, launch, frames, value, output } = await start(t);
  t.like(await launch('sums.r'), { reason: 'entry', line: 8 });
  const steps = [
    ['next', 9],
    ['stepIn', 10],
    ['stepIn', 5],
    ['next', 6],
    ['stepBack', 5],
    ['stepBackOut', 10],
  ];
  for (const [command, line] of steps) t.like(await go(command), { reason: 'step', line }, command);
  await go('stepIn');
  t.is(await value('i', (await frames())[1].id), '1');
  while ((await go('next')).line !== 12);
  t.like(await go('stepIn'), { line: 6 });
  t.like(await frames(), [
    { name: 'add (reversed)', source: { path: path('sums.r') } },
    { name: 'main', line: 12 },
  ]);
  t.like(await go('stepOut'), { line: 12 });
  t.like(await go('next'), { line: 13 });
  t.like(await go('reverseContinue'), { reason: 'entry', line: 8 });
  t.regex(output.console, /undone/);
  t.deepEqual(await go('continue'), { exitCode: 0 });
  t.is(output.stdout, 'total 15\ntotal 15\n10\n');
});

test.serial('every kind of breakpoint stops in both directions', async (t) => {
  const { ask, go, launch, value, breakAt, scope } = await start(t);
  const [{ id }] = await breakAt('sums.r', { line: 6, condition: '(n = 3)' });
  t.like(await launch('sums.r', { stopAtEnd: true }), {
    reason: 'breakpoint',
    line: 6,
    hitBreakpointIds: [id],
  });
  t.like(await go('continue'), { reason: 'end' });
  t.like(await go('reverseContinue'), { reason: 'breakpoint', line: 6 });
  t.is(await value('n'), '3');
  t.like(await breakAt('sums.r', { line: 99 }, { line: 5, condition: 'nothing' }), [
    { verified: false },
    { verified: false },
  ]);
  t.like(await breakAt('bug.r', { line: 3 }), [{ verified: false }]);

  await ask('setFunctionBreakpoints', { breakpoints: [{ name: 'add' }] });
  t.like(await go('continue'), { reason: 'function breakpoint', line: 5 });
  t.is(await value('n'), '4');
  t.like(await go('reverseContinue'), { reason: 'function breakpoint', line: 5 });
  t.is(await value('n'), '3');
  await ask('setFunctionBreakpoints', { breakpoints: [] });

  const { dataId } = await ask('dataBreakpointInfo', { ...(await scope('Static data')), name: 'total' });
  await ask('setDataBreakpoints', { breakpoints: [{ dataId }] });
  t.like(await go('reverseContinue'), { reason: 'data breakpoint', line: 6 });
  t.is(await value('total'), '1');
  t.like(await go('continue'), { reason: 'data breakpoint' });
  t.is(await value('total'), '3');
  t.like(await ask('dataBreakpointInfo', { name: '(1 + 2)' }), { dataId: null });
});

test.serial('variables open in pages, and can be set', async (t) => {
  const { ask, go, launch, value, breakAt, scope, children, output } = await start(t);
  await breakAt('sums.r', { line: 11 });
  await launch('sums.r', {});
  const statics = await scope('Static data');
  const [squares, total] = await children(statics);
  t.like(
    [squares, total],
    [
      { name: 'squares', indexedVariables: 300 },
      { name: 'total', value: '15' },
    ],
  );
  t.like(await children(squares, { filter: 'indexed', start: 4, count: 2 }), [
    { name: '[4]', value: '16' },
    { value: '25', evaluateName: '(squares _ 5)' },
  ]);
  t.is((await children(squares, { start: 290, count: 100 })).length, 10);
  t.is((await children(await scope('Registers'))).length, 36);
  t.like(await ask('evaluate', { expression: 'total + 1', format: { hex: true } }), { result: '0x10' });
  t.like(await ask('setVariable', { ...statics, name: 'total', value: '(total * 2)' }), { value: '30' });
  await ask('setVariable', { ...squares, name: '[9]', value: '-1' });
  await ask('setExpression', { expression: '(squares _ 8)', value: '2' });
  t.is(await value('((squares _ 8) + (squares _ 9))'), '1');
  await t.throwsAsync(value('totl'), { message: /total/ });
  await go('continue');
  t.is(output.stdout, 'total 30\n25\n');
});

test.serial('a violation is an exception, from which one can go back', async (t) => {
  const { ask, go, launch, output } = await start(t);
  const stop = await launch('bug.r', {});
  t.like(stop, { reason: 'exception', line: 5 });
  const { exceptionId, description } = await ask('exceptionInfo');
  t.is(exceptionId, 'not-zero');
  t.true(description.startsWith(stop.text) && output.stderr.includes(stop.text));
  t.true((await go('stepBack')).line <= 5);
  t.like(await go('continue'), { reason: 'exception' });
  t.deepEqual(await go('continue'), { exitCode: 1 });
});

test.serial("the library's text can be shown", async (t) => {
  const { ask, launch, frames } = await start(t);
  await launch('library.r', {});
  const [{ source, line }, caller] = await frames();
  const { content } = await ask('source', { source, sourceReference: source.sourceReference });
  t.regex(content.split('\n')[line - 1], /assert/);
  t.like(caller, { name: 'main', line: 3 });
});

test.serial('PAL debugs by instruction, with disassembly', async (t) => {
  const { ask, go, launch, frames, value, breakAt } = await start(t);
  await breakAt('count.pal', { line: 1 });
  t.like(await launch('count.pal', {}), { reason: 'breakpoint', line: 1 });
  t.like(await go('next', { granularity: 'instruction' }), { line: 2 });
  const memoryReference = (await frames())[0].instructionPointerReference;
  const { instructions } = await ask('disassemble', {
    memoryReference,
    instructionOffset: -2,
    instructionCount: 9,
  });
  t.is(instructions.length, 9);
  t.like(instructions, [
    { presentationHint: 'invalid' },
    { address: '0x0', line: 1 },
    { address: memoryReference, symbol: 'top' },
  ]);
  t.regex(instructions[3].instruction, /ADDI \$3 1/);
  await ask('setInstructionBreakpoints', {
    breakpoints: [{ instructionReference: memoryReference, offset: 1, condition: '$3 = 2' }],
  });
  t.like(await go('continue'), { reason: 'instruction breakpoint', line: 3 });
  t.is(await value('$3'), '2');
  t.like(await go('stepBack', { granularity: 'instruction' }), { line: 2 });
});

test.serial('Janus has its own expressions, rows and stacks', async (t) => {
  const { ask, go, launch, children, value, breakAt } = await start(t);
  await breakAt('grid.ja', { line: 7 });
  await launch('grid.ja', {});
  const rows = await children(await ask('evaluate', { expression: 'm' }));
  t.like(rows, [{ value: '{0, 0, 0}' }, { value: '{0, 0, 5}' }]);
  t.like(await children(rows[1], { start: 2, count: 1 }), [{ value: '5', evaluateName: 'm[1][2]' }]);
  t.deepEqual([await value('s'), await value('top(s) + m[1][2]')], ['<7]', '12']);
  t.like(await go('stepBack'), { line: 6 });
  t.is(await value('x'), '7');
});

test.serial('input is a file or numbers, and output stays text', async (t) => {
  for (const input of [path('numbers.txt'), [42]]) {
    const { launch, output } = await start(t);
    t.deepEqual(await launch('echo.r', { input, optimise: true }), { exitCode: 0 });
    t.is(output.stdout, '42␛');
  }
});

test.serial('neither bad requests nor a program that never ends bring it down', async (t) => {
  const { client, ask, go, value, output } = await start(t);
  for (const body of ['{ not json', 'null', '{"type":"request"}']) {
    client._adapterProcess.stdin.write(`Content-Length: ${body.length}\r\n\r\n${body}`);
  }
  client._adapterProcess.stdin.write(BAD_FRAMES);
  await t.throwsAsync(ask('next'), { message: /no program/ });
  await t.throwsAsync(ask('constructor'), { message: /no request/ });
  await t.throwsAsync(ask('setBreakpoints'), { message: /`source` is missing/ });
  await t.throwsAsync(ask('setBreakpoints', { source: { path: 5 } }), { message: /`path` must be a string/ });
  await t.throwsAsync(ask('setDataBreakpoints', { breakpoints: [{ dataId: null }] }), {
    message: /`dataId`/,
  });
  await t.throwsAsync(ask('launch'), { message: /`program`/ });
  await t.throwsAsync(ask('launch', { program: path('missing.r') }), { message: /missing.r: cannot read/ });
  await t.throwsAsync(ask('launch', { program: path('broken.r') }), {
    message: /broken.r:2:4: error\[unknown-name\]/,
  });
  t.regex(output.stderr, /\(x \+\+\)/);

  await ask('launch', { program: path('endless.r') });
  const printed = once(client, 'output');
  await ask('configurationDone');
  await printed;
  await t.throwsAsync(value('n'), { message: /running/ });
  t.like(await go('pause'), { reason: 'pause' });
  t.is(await value('(n != 0) || (wraps != 0)'), '1');
  await t.throwsAsync(ask('variables', { variablesReference: 99 }), { message: /moved/ });
  await ask('continue');
});
