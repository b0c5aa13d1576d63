import { Text } from 'ink';
import { memo } from 'react';
import type { Line } from '../text/line.js';
import { lookOf } from '../text/theme.js';

interface Props {
  readonly line: Line;
  readonly colour: boolean;
}

const isSame = ({ line: before }: Props, { line }: Props) =>
  before.length === line.length &&
  line.every(({ text, style }, index) => text === before[index]!.text && style === before[index]!.style);

/** A step changes few rows, and the rest are not laid out again. */
export const Row = memo(function Row({ line, colour }: Props) {
  return (
    <Text wrap="truncate">
      {line.length === 0 && ' '}
      {line.map(({ text, style }, index) =>
        style ? (
          <Text key={index} {...lookOf(style, colour)}>
            {text}
          </Text>
        ) : (
          text
        ),
      )}
    </Text>
  );
}, isSame);
