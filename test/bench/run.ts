// `npm run bench` prints every table as Markdown; `npm run bench -- long calls` prints those that are named.
// docs/performance.md lists the settings.
import { spawnSync } from 'node:child_process';
import { cpus } from 'node:os';

/** Each section's module and function. */
const sections = {
  written: ['natural', 'benchWritten'],
  long: ['natural', 'benchLong'],
  cycles: ['cycles', 'benchCycles'],
  portable: ['portable', 'benchPortable'],
  pendvm: ['engine', 'benchPendvm'],
  engine: ['engine', 'benchEngine'],
  interpreter: ['natural', 'benchInterpreter'],
  calls: ['engine', 'benchCalls'],
  memory: ['engine', 'benchMemory'],
  startup: ['startup', 'benchStartup'],
  scaling: ['scaling', 'benchScaling'],
  janus: ['janus', 'benchJanus'],
  debugger: ['debugger', 'benchDebugger'],
  editor: ['editor', 'benchEditor'],
  playground: ['playground', 'benchPlayground'],
  draws: ['verify', 'benchDraws'],
  proofs: ['verify', 'benchProofs'],
};

const names = process.argv.slice(2);
const unknown = names.find((name) => !Object.hasOwn(sections, name));
if (unknown !== undefined) {
  console.error(`There is no section "${unknown}". Choose from: ${Object.keys(sections).join(', ')}.`);
  process.exit(2);
}

if (names.length === 1) {
  const [module, name] = sections[names[0]];
  await (await import(`./${module}.js`))[name]();
} else {
  console.log(`${cpus()[0]?.model ?? 'Unknown processor'}, ${cpus().length} cores, Node ${process.version}`);
  // Each has a process of its own, so that none finds code warm or memory in use, and a failure loses no other.
  for (const name of names.length > 0 ? names : Object.keys(sections)) {
    const started = Date.now();
    const { status } = spawnSync(process.execPath, [...process.execArgv, process.argv[1], name], {
      stdio: 'inherit',
    });
    console.error(
      `\n${name} ${status === 0 ? 'took' : 'FAILED after'} ${Math.round((Date.now() - started) / 1000)} s`,
    );
    if (status !== 0) process.exitCode = 1;
  }
}
