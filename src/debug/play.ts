import type { Direction } from '../../simulator/probe.js';
import type { DebugTask } from './data/halt.js';
import type { Motion, MotionRequest } from './data/requests.js';
import type { DebugSession } from './session.js';
import type { Speed } from './speed.js';

const FRAME_MS = 33;
/** A frame that came late makes up for no more time than this. */
const LONGEST_FRAME_MS = 100;

/** Each is asked afresh for every frame. */
export interface PlayOptions {
  direction(): Direction;
  /** What a step is, at the speeds that count steps. A statement unless given. */
  motion?(): Motion;
  /** Makes one frame's motion, for a face that has something to do around each. */
  perform?(request: MotionRequest): DebugTask;
}

/** Moves at a steady speed, and pauses to be drawn, until it meets a stop or an end. */
export function* play(session: DebugSession, speed: Speed, playing: PlayOptions): DebugTask {
  for (let elapsed = FRAME_MS; ;) {
    const started = performance.now();
    const direction = playing.direction();
    const { perSecond, unit } = speed.rate;
    const request: MotionRequest =
      unit === 'steps'
        ? { kind: 'step', motion: playing.motion?.() ?? 'statement', direction }
        : { kind: 'stride', cycles: Math.ceil((perSecond * elapsed) / 1000), direction };
    const halt = yield* playing.perform?.(request) ?? session.run(request);
    if (halt.reason !== 'arrived') return halt;
    yield Math.max(1, (unit === 'steps' ? 1000 / perSecond : FRAME_MS) - (performance.now() - started));
    elapsed = Math.min(LONGEST_FRAME_MS, performance.now() - started);
  }
}
