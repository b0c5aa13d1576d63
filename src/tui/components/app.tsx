import { useInput } from 'ink';
import { useSyncExternalStore } from 'react';
import { keyNames } from '../key-names.js';
import type { Store } from '../store.js';
import { Boxes } from './boxes.js';

export function App({ store, colour }: { readonly store: Store; readonly colour: boolean }) {
  const screen = useSyncExternalStore(store.subscribe, store.screen);
  useInput((input, key) => store.press(keyNames(input, key)));
  return <Boxes screen={screen} colour={colour} />;
}
