// Runs one program forward and back in a process of its own, so that every figure includes translation and
// a cold start. Usage: node measure.js FILE.pal. It prints JSON.
import { readFileSync } from 'node:fs';
import { assemble, Machine } from '../../dist/src/index.js';

const file = process.argv[2];
const machine = new Machine(assemble(readFileSync(file, 'utf8')), { keepOutput: false });

function seconds(method, expected) {
  const start = performance.now();
  const stop = machine[method]();
  if (stop.reason !== expected) throw new Error(`${file}: ${JSON.stringify(stop)}`);
  return (performance.now() - start) / 1000;
}

const forward = seconds('run', 'finished');
const { cycle: cycles } = machine;
const backward = seconds('runBack', 'start');
console.log(JSON.stringify({ cycles, forward, backward, megabytes: process.resourceUsage().maxRSS / 1024 }));
