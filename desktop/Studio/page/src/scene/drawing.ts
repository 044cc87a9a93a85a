import { effect } from '@preact/signals';
import * as THREE from 'three';
import { programText } from '../program';
import { view } from '../state';
import { colours, discard } from './parts';
import type { Stage } from './stage';

/** The first line of a program that the server has made from a picture. */
const heading = '; A drawing by armctl draw';

const ink = new THREE.LineBasicMaterial({ color: colours.selected });

/** The strokes of a drawing, as pairs of points. They are read from its text, so that they follow what the user edits. */
function strokesOf(program: string) {
  const ends: number[] = [];
  if (!program.startsWith(heading)) return ends;
  let at = [0, 0, 0];
  for (const line of program.split('\n')) {
    const code = /^(?:G53 )?G([01]) ([^;(]*)/.exec(line);
    if (!code) continue;
    const to = ['X', 'Y', 'Z'].map((axis, i) => Number(new RegExp(`${axis}(-?[\\d.]+)`).exec(code[2])?.[1] ?? at[i]));
    if (code[1] === '1' && (to[0] !== at[0] || to[1] !== at[1])) ends.push(...at, ...to);
    at = to;
  }
  return ends;
}

/** Keeps the open drawing on the table, a little above the paper so that the table does not hide it. */
export function addDrawing(stage: Stage) {
  effect(() => {
    stage.redraw();
    const ends = view.value === 'Design' ? [] : strokesOf(programText.value);
    if (ends.length === 0) return;
    const lines = new THREE.LineSegments(new THREE.BufferGeometry().setAttribute('position', new THREE.Float32BufferAttribute(ends, 3)), ink);
    lines.position.z = 0.3;
    stage.scene.add(lines);
    return () => discard(lines);
  });
}
