import { useInput } from 'ink';
import { useState, useSyncExternalStore } from 'react';
import { InputDecoder } from '../input/input-decoder.js';
import type { Store } from '../input/store.js';
import { Boxes } from './boxes.js';

export function App({ store, colour }: { readonly store: Store; readonly colour: boolean }) {
  const screen = useSyncExternalStore(store.subscribe, store.screen);
  const [decoder] = useState(() => new InputDecoder());
  useInput((input, key) => store.press(decoder.decode(input, key)));
  return <Boxes screen={screen} colour={colour} />;
}
