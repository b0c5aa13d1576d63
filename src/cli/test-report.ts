import type { TestResult } from '../testing/run-test.js';
import { counted, grouped } from '../text/counted.js';
import { printable } from '../text/printable.js';
import { renderDiagnostic } from '../text/render.js';

/** Each part is whole lines, printed as soon as it is known. */
export interface TestReport {
  entry(result: TestResult): string;
  summary(passed: number, failed: number): string;
  abandon(reason: string): string;
}

const indent = (text: string, margin: string) => `${text.replace(/^/gm, margin)}\n`;

function details({ diagnostics, output }: TestResult, colour: boolean): string {
  const printed = output.replace(/\n$/, '').split('\n').map(printable);
  const outputLines = output ? ['output:', ...printed.map((line) => `  ${line}`)] : [];
  return [...diagnostics.map((diagnostic) => renderDiagnostic(diagnostic, { colour })), ...outputLines].join(
    '\n',
  );
}

export function readableReport(colour: boolean): TestReport {
  const paint = (code: number, text: string) => (colour ? `\x1B[${code}m${text}\x1B[0m` : text);
  let lastFile: string | undefined;
  return {
    entry(result) {
      const { file, name, passed } = result;
      const heading = file === lastFile ? '' : `${printable(file)}\n`;
      lastFile = file;
      if (passed) return `${heading}  ${paint(32, 'ok')}    ${name}\n`;
      return `${heading}  ${paint(31, 'FAIL')}  ${name}\n${indent(details(result, colour), '        ')}`;
    },
    summary: (passed, failed) =>
      `\n${counted(passed + failed, 'test')}: ${grouped(passed)} passed, ${grouped(failed)} failed\n`,
    abandon: () => '',
  };
}

export function tapReport(): TestReport {
  let count = 0;
  const header = () => (count === 0 ? 'TAP version 13\n' : '');
  return {
    entry(result) {
      const { file, name, passed, diagnostics } = result;
      const description = printable(`${file}: ${name}`).replace(/[\\#]/g, '\\$&');
      const line = `${header()}${passed ? 'ok' : 'not ok'} ${++count} - ${description}\n`;
      const [first] = diagnostics;
      if (!first) return line;
      // JSON strings are YAML too.
      const facts = {
        code: first.code,
        message: first.message,
        at: `${first.file}:${first.line}:${first.column}`,
      };
      const yaml = Object.entries(facts).map(([key, value]) => `${key}: ${JSON.stringify(printable(value))}`);
      return line + indent(['---', ...yaml, '...'].join('\n'), '  ') + indent(details(result, false), '# ');
    },
    summary: () => `1..${count}\n`,
    abandon: (reason) => `${header()}Bail out! ${printable(reason)}\n`,
  };
}
