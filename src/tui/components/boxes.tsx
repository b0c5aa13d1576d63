import { Box } from 'ink';
import type { Screen } from '../screen/screen.js';
import { PanelRows } from './panel-rows.js';

export function Boxes({ screen, colour }: { readonly screen: Screen; readonly colour: boolean }) {
  const { width, height } = screen;
  return (
    <Box
      width={width}
      height={height}
      flexShrink={0}
      flexDirection={'flow' in screen ? screen.flow : 'column'}
    >
      {'parts' in screen ? (
        screen.parts.map((part, index) => <Boxes key={index} screen={part} colour={colour} />)
      ) : (
        <PanelRows panel={screen.leaf} colour={colour} />
      )}
    </Box>
  );
}
