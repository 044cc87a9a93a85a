import { signal } from '@preact/signals';
import { jogSpeed } from './jog';
import { send, sendLine } from './server';
import { canDrive, robot, view } from './state';

const PollMs = 50, DeadZone = 0.15;

/** Buttons of the standard layout. */
const Close = 0, Stop = 1, Open = 2, Enable = 4, Up = 12, Down = 13, Left = 14, Right = 15;

export const gamepadName = signal<string | null>(null);

let before: boolean[] = [], jogging = false;

/** Squared past the dead zone, for fine moves near the middle. */
const shaped = (value = 0) => Math.sign(value) * (Math.max(0, Math.abs(value) - DeadZone) / (1 - DeadZone)) ** 2;

function poll(stop: () => void) {
  const pad = navigator.getGamepads().find(each => each?.mapping === 'standard'), model = robot.value?.model;
  const down = pad?.buttons.map(button => button.pressed) ?? [], last = before, pressed = (button: number) => down[button] && !last[button];
  gamepadName.value = pad?.id ?? null;
  before = down;
  if (pressed(Stop)) stop();

  const enabled = down[Enable] && !down[Stop] && canDrive.value && view.value === 'Drive' && document.hasFocus() && !model?.biped;
  const [x, y, turn, z] = [0, 1, 2, 3].map(axis => -shaped(pad?.axes[axis]));
  const pair = (plus: number, minus: number) => +down[plus] - +down[minus];
  const values = [y, x, z, pair(Right, Left) / 2, pair(Up, Down) / 2, turn / 2].map(share => share * jogSpeed.value);
  const moves = enabled && values.some(Boolean);
  if (moves) send({ type: 'jog', values });
  else if (jogging) send({ type: 'jogEnd' });
  jogging = moves;
  if (enabled && !moves && model?.hasGripper && (pressed(Close) || pressed(Open))) sendLine(down[Close] ? 'M3 S100' : 'M5');
}

/** The sticks jog the tool for as long as the left bumper is held. */
export const watchGamepad = (stop: () => void) => window.setInterval(poll, PollMs, stop);
