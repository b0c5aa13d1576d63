// Runs one program forward and back in a process of its own, so that every figure includes translation and
// a cold start. Usage: node measure.js FILE [no-checks] [forward-only]. It prints JSON.
import { readFileSync } from 'node:fs';
import { assemble, compile, Machine } from '../../dist/src/index.js';

const [file, ...flags] = process.argv.slice(2);
const text = readFileSync(file, 'utf8');
const program = file.endsWith('.pal') ? assemble(text) : compile(text);
const machine = new Machine(program, { checks: !flags.includes('no-checks'), keepOutput: false });

function seconds(method, expected) {
  const start = performance.now();
  const stop = machine[method]();
  if (stop.reason !== expected) throw new Error(`${file}: ${JSON.stringify(stop)}`);
  return (performance.now() - start) / 1000;
}

const forward = seconds('run', 'finished');
const { cycle: cycles } = machine;
const backward = flags.includes('forward-only') ? undefined : seconds('runBack', 'start');
console.log(JSON.stringify({ cycles, forward, backward, megabytes: process.resourceUsage().maxRSS / 1024 }));
