import { batch, computed, signal } from '@preact/signals';
import type { Reach } from './messages';
import { ask, newestOnly, send, sendLine } from './server';
import { canDrive, fixed, poseWords, refusal, robot, status, tip } from './state';

/** X, Y, Z, roll, pitch and yaw of the target; null while it rides on the tool. */
export const target = signal<number[] | null>(null);
export const handles = signal<'translate' | 'rotate'>('translate');
export const exactOrientation = signal(true);
export const moveOnRelease = signal(false);

/** Whether the arm goes after the target while that is dragged. */
export const following = signal(false);

const answer = signal<{ to: number[]; reach: Reach } | null>(null);
const solve = newestOnly();
let moveWhenSolved = false;

/** The newest answer, which trails the target a little during a drag. */
export const reach = computed(() => (target.value && answer.value?.reach) ?? null);

export const verdict = computed(() => {
  if (!reach.value) return null;
  const { reachable, distance, angle, contact } = reach.value;
  if (contact) return contact;
  if (reachable) return angle < 0.5 ? 'Reachable' : `Reachable, turned by ${fixed(angle, 0)}°`;
  return `Out of reach by ${fixed(distance)} mm${angle < 0.5 ? '' : ` and ${fixed(angle, 0)}°`}`;
});

export function setTarget(to: number[] | null) {
  moveWhenSolved = false;
  batch(() => {
    target.value = to;
    if (!to) answer.value = null;
  });
  if (!to) return;
  solve(async () => {
    const result = await ask<Reach>('reach', { tip: tip.value, target: to, exactOrientation: exactOrientation.value, from: status.value?.joints });
    if (target.value) answer.value = { to, reach: result };
    if (moveWhenSolved && to === target.value) moveToTarget();
  });
}

/** Goes to the very joint values that the preview shows. */
export function moveToTarget() {
  if (!target.value || !canDrive.value) return;
  moveWhenSolved = answer.value?.to !== target.value;
  if (moveWhenSolved || !reach.value) return;
  if (reach.value.reachable) {
    send({ type: 'move', values: reach.value.joints });
    setTarget(null);
  } else {
    refusal.value = `${verdict.value}. Nothing moved.`;
  }
}

/** As a jog, which leaves the G-code modes as they are and stops short where the line leaves the workspace. */
export function lineToTarget(millimetresPerSecond: number) {
  if (!target.value) return;
  sendLine(`$J=G21 G90 G53 ${poseWords(target.value)} F${millimetresPerSecond * 60}`);
  setTarget(null);
}

export function dragTarget(to: number[]) {
  setTarget(to);
  if (following.value && canDrive.value) send({ type: 'follow', values: to });
}

export function releaseTarget() {
  if (following.value) setTarget(null);
  else if (moveOnRelease.value) moveToTarget();
}

export function forgetPendingMove() {
  moveWhenSolved = following.value = false;
}

robot.subscribe(() => setTarget(null));
tip.subscribe(() => setTarget(null));
