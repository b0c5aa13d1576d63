import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { stripVTControlCharacters } from 'node:util';
import type { ExecutionContext } from 'ava';
import { render } from 'ink-testing-library';
import { createElement } from 'react';
import { App } from '../../src/tui/components/app.js';
import { panelsOf, type Screen } from '../../src/tui/screen/screen.js';
import type { UiOptions } from '../../src/tui/state/options.js';
import { Store } from '../../src/tui/input/store.js';
import { commandRunner } from '../../src/tui/terminal/subprocess.js';
import { waitForScreen } from './wait.js';

export const KEY = {
  up: '\x1B[A',
  down: '\x1B[B',
  right: '\x1B[C',
  left: '\x1B[D',
  home: '\x1B[H',
  end: '\x1B[F',
  escape: '\x1B',
};

const AT_REST = /^(?![^]*running:)/;

/** Saves files in a new folder, and gives a function from their names to their paths. */
export function folderWith(t: ExecutionContext, files: Record<string, string | Uint8Array>) {
  const folder = mkdtempSync(join(tmpdir(), 'pendulum ui '));
  t.teardown(() => rmSync(folder, { recursive: true }));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return (name: string) => join(folder, name);
}

const leavesOf = (screen: Screen) => panelsOf(screen).map(({ lines }) => lines);

export function openUi(t: ExecutionContext, options: UiOptions, size = { width: 100, height: 30 }) {
  const host = {
    runCommand: commandRunner(['dist/bin/pendulum.js']),
    quit() {},
    suspend() {},
    repaint() {},
    useMouse() {},
  };
  const store = new Store(options, host, size);
  const ink = render(createElement(App, { store, colour: true }));
  t.teardown(() => {
    ink.unmount();
    store.close();
  });
  const screen = () => stripVTControlCharacters(ink.lastFrame()!);

  return {
    store,
    screen,
    /** Types the keys, and gives the screen once it shows `wanted`. */
    async type(keys: string, wanted: string | RegExp = AT_REST) {
      await nextTurn();
      ink.stdin.write(keys);
      for (let turn = 0; turn < 3; turn++) await nextTurn();
      return waitForScreen(screen, wanted);
    },
    /** The text of the pane with this title. */
    pane(title: string): string {
      const textOf = (line) =>
        line
          .map(({ text }) => text)
          .join('')
          .trimEnd();
      const rows = leavesOf(store.screen())
        .map((lines) => lines.map(textOf))
        .find(([top]) => top.includes(` ${title} `));
      return rows?.join('\n').trimEnd() ?? '';
    },
    /** Every piece of text on the screen that has this style. */
    styled(wanted: string): string[] {
      return leavesOf(store.screen())
        .flat()
        .flatMap((line) => {
          const text = line
            .filter(({ style }) => style === wanted)
            .map((segment) => segment.text)
            .join('');
          return text === '' ? [] : [text];
        });
    },
  };
}

export const openText = (t: ExecutionContext, text: string, options: UiOptions = {}, name = 'main.r') =>
  openUi(t, { file: folderWith(t, { [name]: text })(name), ...options });
