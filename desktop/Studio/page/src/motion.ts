import { signal } from '@preact/signals';
import type { Model } from './messages';
import { changeProgram, lines } from './program';
import { robot, short, status } from './state';

/** Seconds between the targets of a recorded motion, and the longest recording. */
const Pace = 0.06, Longest = 600;

/** Seconds recorded so far, or null while nothing is being recorded. */
export const recorded = signal<number | null>(null);

let samples: { time: number; values: number[] }[] = [];

export function startMotion() {
  samples = [];
  recorded.value = 0;
}

/** Adds the motion to the program, as evenly spaced targets that the board takes at that pace. */
export function endMotion(model: Model) {
  recorded.value = null;
  if (samples.length < 2) return;
  const targets: string[] = [], words = (values: number[]) => values.map(value => short(Math.round(value * 100) / 100)).join();
  for (let time = samples[0].time, next = 1; time < samples[samples.length - 1].time + Pace; time += Pace) {
    while (next < samples.length - 1 && samples[next].time < time) next++;
    const from = samples[next - 1], to = samples[next], share = Math.min(1, (time - from.time) / (to.time - from.time));
    targets.push(`$Follow=${words(from.values.map((value, i) => value + share * (to.values[i] - value)))}`);
  }
  const start = model.joints.map(({ lower, upper }, i) => Math.min(upper, Math.max(lower, samples[0].values[i])));
  changeProgram([...lines.value, `$Move=${start.map(short).join()}`, `$Pace=${Pace}`, ...targets, '$Pace=0', ''].join('\n'));
}

status.subscribe(now => {
  const model = robot.peek()?.model;
  if (!now || !model || recorded.peek() === null) return;

  // A link that has come back has a new clock.
  if (now.time < (samples.at(-1)?.time ?? 0) || (recorded.peek() ?? 0) > Longest) return endMotion(model);
  if (now.time === samples.at(-1)?.time) return;
  samples.push({ time: now.time, values: [...(now.measured ?? now.joints), ...(model.hasGripper ? [now.gripper] : [])] });
  recorded.value = now.time - samples[0].time;
});
robot.subscribe(() => (recorded.value = null));
