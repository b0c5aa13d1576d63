/** The buttons that move the machine, the slider, and the line that says where it is. */
import type { Direction } from '../../../simulator/probe.js';
import { MOTION_KEYS } from '../../debug/keys.js';
import type { Motion } from '../../debug/data/requests.js';
import { grouped } from '../../text/counted.js';
import type { MachineCommand, View } from '../protocol.js';
import { byId, element, onClick, setMessage, setText } from './dom.js';

const LABELS: Record<Motion, string> = {
  instruction: 'Instr',
  statement: 'Step',
  over: 'Over',
  out: 'Out',
  continue: 'Continue',
};

const SLIDER_STEPS = 200;

export const goTo = (cycle: number): MachineCommand => ({
  kind: 'move',
  request: { kind: 'goto', cycle, settle: true },
});

/** What the user can do about the status. */
export interface Remedy {
  readonly label: string;
  act(): void;
}

export class TimeBar {
  readonly #slider = byId<HTMLInputElement>('slider');
  readonly #playButtons = new Map<Direction, HTMLButtonElement>();
  #view: View | undefined;
  #isDragged = false;
  #remedy: Remedy | undefined;

  constructor(private readonly send: (command: MachineCommand) => void) {
    byId('backward').append(...this.#buttons(-1).reverse());
    byId('forward').append(...this.#buttons(1));
    onClick('stop', () => send({ kind: 'stop' }));
    onClick('slower', () => send({ kind: 'speed', steps: -1 }));
    onClick('faster', () => send({ kind: 'speed', steps: 1 }));
    onClick('remedy', () => this.#remedy?.act());
    const slider = this.#slider;
    slider.addEventListener('pointerdown', () => (this.#isDragged = true));
    for (const type of ['pointerup', 'pointercancel'])
      addEventListener(type, () => (this.#isDragged = false));
    slider.addEventListener('input', () => this.#slideTo(slider.valueAsNumber));
    slider.addEventListener('keydown', (event) => {
      // One cycle a press would never get anywhere.
      const way = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1 }[event.key];
      if (!way) return;
      event.preventDefault();
      slider.valueAsNumber += way * Math.ceil(Number(slider.max) / SLIDER_STEPS);
      this.#slideTo(slider.valueAsNumber);
    });
  }

  togglePlay(direction = this.#view?.direction ?? 1): void {
    const { activity, direction: present, cycle } = this.#view ?? {};
    const way = cycle === 0 ? 1 : direction;
    this.send(
      activity !== 'idle' && present === direction ? { kind: 'stop' } : { kind: 'play', direction: way },
    );
  }

  show(view: View): void {
    this.#view = view;
    const { cycle, last, isWhole, activity, direction, speed } = view;
    const text = `cycle ${grouped(cycle)} of ${grouped(last)}${isWhole ? '' : ' or more'}`;
    setText(byId('cycle'), text);
    setText(byId('speed'), speed);
    Object.assign(this.#slider, {
      ariaValueText: text,
      ...(!this.#isDragged && { max: last, value: cycle }),
    });
    this.#slider.style.setProperty('--share', `${(100 * cycle) / (last || 1)}%`);
    byId('stop').classList.toggle('busy', activity !== 'idle');
    for (const [way, button] of this.#playButtons)
      button.ariaPressed = String(activity === 'playing' && way === direction);
  }

  tell(message: string, tone: 'plain' | 'bad' = 'plain', remedy?: Remedy): void {
    setMessage(byId('status'), message);
    byId('status-bar').classList.toggle('bad', tone === 'bad');
    this.#remedy = remedy;
    byId('remedy').hidden = !remedy;
    if (remedy) setMessage(byId('remedy'), remedy.label);
  }

  /** At the right end it goes one cycle further, to learn how the run ends. */
  #slideTo(cycle: number): void {
    this.send(goTo(this.#view?.isWhole && cycle === this.#view.last ? Infinity : cycle));
  }

  /** From the middle of the bar outward. */
  #buttons(direction: Direction): HTMLButtonElement[] {
    const way = direction > 0 ? 'forward' : 'backward';
    const button = (label: string, name: string, hint: string, press: () => void) =>
      Object.assign(element('button', label.toLowerCase(), label), {
        ariaLabel: name,
        title: hint,
        onclick: press,
      });
    const play = button('Play', `Play ${way}`, `Play ${way} (Space; r turns round)`, () =>
      this.togglePlay(direction),
    );
    this.#playButtons.set(direction, play);
    const steps = MOTION_KEYS.map(({ key, motion, does }) => {
      const hint = `${direction > 0 ? 'Forward' : 'Backward'}: ${does} (${direction > 0 ? key : key.toUpperCase()})`;
      const press = () => this.send({ kind: 'move', request: { kind: 'step', motion, direction } });
      return button(LABELS[motion], `${LABELS[motion]} ${way}`, hint, press);
    });
    const end = direction > 0 ? 'End' : 'Start';
    const hint = `Go to the ${end.toLowerCase()}, past any breakpoint (${direction > 0 ? 'End' : 'Home'})`;
    return [
      play,
      ...steps,
      button(end, `Go to the ${end.toLowerCase()}`, hint, () => this.send(goTo(direction * Infinity))),
    ];
  }
}
