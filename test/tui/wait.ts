import { setTimeout as sleep } from 'node:timers/promises';

const PATIENCE_MS = 60_000;

/** Gives the screen once it shows what is wanted. On giving up, the error holds the last screen. */
export async function waitForScreen(read: () => string, wanted: string | RegExp): Promise<string> {
  for (const deadline = Date.now() + PATIENCE_MS; ; await sleep(5)) {
    const screen = read();
    if (typeof wanted === 'string' ? screen.includes(wanted) : wanted.test(screen)) return screen;
    if (Date.now() > deadline) throw new Error(`the screen never showed ${wanted}:\n${screen}`);
  }
}
