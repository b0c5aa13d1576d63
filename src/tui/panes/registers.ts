import type { NamedValue } from '../../debug/data/values.js';
import { counted } from '../../text/counted.js';
import { Cursor } from '../state/cursor.js';
import { type Line, styled } from '../text/line.js';
import { grid, type Pane, valueSegment, watchMark } from './pane.js';

const NARROWEST_CELL = 12;

export const registersPane: Pane = (ui, { width, height, isFocused }) => {
  const { session, view, document } = ui;
  const control = session.inspect
    .controlRegisters()
    .flatMap(({ name, value, formerly }): Line => [
      styled(` ${name} `, 'faint'),
      styled(
        name === 'DIR' && value! > 0 ? '+1' : String(value),
        formerly === undefined || name === 'PC' ? 'strong' : 'changed',
      ),
      styled(' '),
    ]);

  const cursor = view.cursors.registers;
  const registers = session.inspect.registers(session.assembly.registers);
  const isActive = isFocused || (document!.isPal && view.focus !== 'memory' && view.focus !== 'variables');
  const cell = (register: NamedValue): Line => {
    const isSelected = isActive && register === registers[cursor.index];
    const text = valueSegment(ui, register);
    return [
      watchMark(ui, register.key),
      styled(register.name, !isSelected ? 'faint' : isFocused ? 'selected' : 'underlined'),
      styled(' '.repeat(4 - register.name.length)),
      register.value === 0 && !text.style ? styled(text.text, 'faint') : text,
    ];
  };

  // Where there is little room, the registers that hold nothing give way.
  const isCramped = !isFocused && registers.length > (height - 1) * Math.floor(width / NARROWEST_CELL);
  const shown = isCramped
    ? registers.filter(({ value, formerly }) => value !== 0 || formerly !== undefined)
    : registers;
  const cells = grid(
    isCramped ? new Cursor() : cursor,
    shown.length,
    { width, height: height - 1 },
    (index) => cell(shown[index]!),
  );
  const { length } = session.machine.garbage;
  return {
    detail: length > 0 ? `${counted(length, 'word')} emitted` : undefined,
    lines: [control, ...cells.lines],
    viewport: isCramped ? undefined : cells.viewport,
    pick(x, y) {
      const hit = cells.pick?.(x, y - 1);
      return hit && { ...hit, index: registers.indexOf(shown[hit.index]!) };
    },
  };
};
