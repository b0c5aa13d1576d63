import { Box } from 'ink';
import type { Panel } from '../screen.js';
import { Row } from './row.js';

const LEFT_EDGE = {
  borderStyle: 'single',
  borderDimColor: true,
  borderTop: false,
  borderRight: false,
  borderBottom: false,
} as const;

export function PanelRows({ panel, colour }: { readonly panel: Panel; readonly colour: boolean }) {
  const [top, ...rest] = panel.lines.map((line, index) => <Row key={index} line={line} colour={colour} />);
  return (
    <>
      {top}
      <Box flexDirection="column" flexGrow={1} {...(panel.hasEdge && LEFT_EDGE)}>
        {rest}
      </Box>
    </>
  );
}
