import { Box } from 'ink';
import type { Screen } from '../screen.js';
import { Row } from './row.js';

export function Boxes({ screen, colour }: { readonly screen: Screen; readonly colour: boolean }) {
  const { width, height } = screen;
  return (
    <Box
      width={width}
      height={height}
      flexShrink={0}
      flexDirection={'flow' in screen ? screen.flow : 'column'}
    >
      {'parts' in screen
        ? screen.parts.map((part, index) => <Boxes key={index} screen={part} colour={colour} />)
        : screen.leaf.map((line, index) => <Row key={index} line={line} colour={colour} />)}
    </Box>
  );
}
