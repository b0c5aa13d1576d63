// `npm run bench` prints every table; `npm run bench -- engine checks` prints those that are named.
// REPEATS=n sets the runs behind each time, CC the C compiler, and PENDVM the path of a PendVM binary to add.
import { cpus } from 'node:os';

const sections = {
  cycles: async () => (await import('./cycles.js')).benchCycles(),
  written: async () => (await import('./natural.js')).benchWritten(),
  long: async () => (await import('./natural.js')).benchLong(),
  engine: async () => (await import('./engine.js')).benchEngine(),
  memory: async () => (await import('./engine.js')).benchMemory(),
  checks: async () => (await import('./engine.js')).benchChecks(),
  scaling: async () => (await import('./scaling.js')).benchScaling(),
  startup: async () => (await import('./startup.js')).benchStartup(),
  janus: async () => (await import('./janus.js')).benchJanus(),
  editor: async () => (await import('./editor.js')).benchEditor(),
  portable: async () => (await import('./portable.js')).benchPortable(),
  draws: async () => (await import('./verify.js')).benchDraws(),
  proofs: async () => (await import('./verify.js')).benchProofs(),
  debugger: async () => (await import('./debugger.js')).benchDebugger(),
};

const names = process.argv.slice(2);
const unknown = names.find((name) => !Object.hasOwn(sections, name));
if (unknown !== undefined) {
  console.error(`There is no section "${unknown}". Choose from: ${Object.keys(sections).join(', ')}.`);
  process.exit(2);
}

console.log(`${cpus()[0]?.model ?? 'Unknown processor'}, ${cpus().length} cores, Node ${process.version}`);
for (const name of names.length > 0 ? names : Object.keys(sections)) await sections[name]();
