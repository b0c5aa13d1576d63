import { registerValue } from '../../debug/values.js';
import { counted } from '../../text/counted.js';
import { Cursor } from '../state/cursor.js';
import { type Line, styled } from '../text/line.js';
import { grid, type Pane, valueText, watchMark } from './pane.js';

export const registersPane: Pane = (bench, { width, height, isFocused }) => {
  const { run, view, document } = bench;
  const { machine, guide } = run.session;
  const special = (key: string, value: number, text = String(value)): Line => [
    styled(` ${key} `, 'faint'),
    styled(text, run.before.formerly({ key, value }) === undefined ? 'strong' : 'changed'),
    styled(' '),
  ];
  const control = [
    ...special('PC', machine.pc),
    ...special('BR', machine.br),
    ...special('DIR', machine.dir, machine.dir > 0 ? '+1' : '-1'),
  ];

  const cursor = view.cursors.registers;
  const isActive = isFocused || (document!.isPal && view.focus !== 'memory');
  const cell = (index: number): Line => {
    const value = registerValue(guide, index);
    const isSelected = isActive && index === run.registers[cursor.index];
    const text = valueText(bench, value);
    return [
      watchMark(bench, value.key),
      styled(value.name, !isSelected ? 'faint' : isFocused ? 'selected' : 'underlined'),
      styled(index < 10 ? '  ' : ' '),
      value.value === 0 && !text.style ? styled(text.text, 'faint') : text,
    ];
  };

  // Where there is little room, the registers that hold nothing give way.
  const isCramped = !isFocused && run.registers.length > (height - 1) * Math.floor(width / 12);
  const isLive = (index: number) =>
    machine.registers[index] !== 0 || valueText(bench, registerValue(guide, index)).style;
  const shown = isCramped ? run.registers.filter(isLive) : run.registers;
  const cells = grid(
    isCramped ? new Cursor() : cursor,
    shown.length,
    { width, height: height - 1 },
    (index) => cell(shown[index]!),
  );
  const { length } = machine.garbage;
  return {
    detail: length > 0 ? `${counted(length, 'word')} emitted` : undefined,
    lines: [control, ...cells],
  };
};
