// Prints the milliseconds that a fixed amount of work takes when it is split into library calls, in a process of its
// own. Usage: node calls.js PACKAGE CALLS.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

const [root, calls] = [process.argv[2], Number(process.argv[3])];
const { compile } = await import(pathToFileURL(join(root, 'dist/src/index.js')));

/** A four-hundredth of them takes about 650,000 cycles. */
const ROUNDS = 400 * 180;

const program = compile(
  `(defspace cells 256)
   (defsub stir (rounds sum)
     (for round = 1 to rounds
       (for i = 0 to 255
         ((cells _ i) += (round ^ (i << 3)))
         (if ((cells _ i) & 4) then (sum += i)))))`,
  { requireMain: false },
);

// The first call compiles the routine, and is too short to translate it.
program.call('stir', [1, 0]);
const start = performance.now();
for (let call = 0; call < calls; call++) program.call('stir', [ROUNDS / calls, call]);
console.log(performance.now() - start);
