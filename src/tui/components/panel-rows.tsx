import { Box } from 'ink';
import type { Panel } from '../screen/screen.js';
import { Row } from './row.js';

const LEFT_EDGE = {
  borderDimColor: true,
  borderTop: false,
  borderRight: false,
  borderBottom: false,
} as const;

export function PanelRows({ panel, colour }: { readonly panel: Panel; readonly colour: boolean }) {
  const [top, ...rest] = panel.lines.map((line, index) => <Row key={index} line={line} colour={colour} />);
  const borderStyle = panel.isAscii ? 'classic' : 'single';
  return (
    <>
      {top}
      <Box flexDirection="column" flexGrow={1} {...(panel.hasEdge && { ...LEFT_EDGE, borderStyle })}>
        {rest}
      </Box>
    </>
  );
}
