/** The text at the prompt, with the usual editing keys and a history. */
export class LineEditor {
  #before: string[] = [];
  #after: string[] = [];
  readonly #history: string[] = [];
  #recalled = 0;

  get beforeCursor(): string {
    return this.#before.join('');
  }

  get afterCursor(): string {
    return this.#after.join('');
  }

  get text(): string {
    return this.beforeCursor + this.afterCursor;
  }

  set text(text: string) {
    [this.#before, this.#after] = [[...text], []];
  }

  reset(text = ''): void {
    this.text = text;
    this.#recalled = this.#history.length;
  }

  submit(): string {
    const text = this.text.trim();
    if (text !== '' && text !== this.#history.at(-1)) this.#history.push(text);
    this.reset();
    return text;
  }

  press(key: string): void {
    switch (key) {
      case 'left':
        return void this.#after.unshift(...this.#before.splice(-1));
      case 'right':
        return void this.#before.push(...this.#after.splice(0, 1));
      case 'home':
      case 'ctrl-a':
        return void (this.#after = [...this.#before.splice(0), ...this.#after]);
      case 'end':
      case 'ctrl-e':
        return void (this.text = this.beforeCursor + this.afterCursor);
      case 'backspace':
        return void this.#before.pop();
      case 'ctrl-d':
        return void this.#after.shift();
      case 'ctrl-u':
        return void (this.#before = []);
      case 'ctrl-k':
        return void (this.#after = []);
      case 'ctrl-w':
        return void (this.#before = [...this.beforeCursor.replace(/\S*\s*$/, '')]);
      case 'up':
        return this.#recall(-1);
      case 'down':
        return this.#recall(1);
      default:
        if ([...key].length === 1) this.#before.push(key);
    }
  }

  #recall(step: number): void {
    const index = this.#recalled + step;
    if (index < 0 || index > this.#history.length) return;
    this.#recalled = index;
    this.text = this.#history[index] ?? '';
  }
}
