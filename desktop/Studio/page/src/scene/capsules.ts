import * as THREE from 'three';
import type { Model, Pose } from '../messages';
import { Rig } from './figure';
import { colours, rod, vector } from './parts';

const glass = (color: number, opacity: number) => new THREE.MeshPhongMaterial({ color, opacity, transparent: true, depthWrite: false });
const clear = glass(colours.trail, 0.16), touching = glass(colours.unreachable, 0.55);

/** What the board keeps apart: the links' capsules, the keep-out boxes, and the floor while something would touch it. */
export class Capsules extends Rig {
  private readonly parts: { name: string; mesh: THREE.Mesh }[] = [];

  constructor(model: Model) {
    super(model);
    const { capsules, boxes, floor } = model.clearance;
    for (const { frame, from, to, radius } of capsules) {
      const isBall = vector(from).equals(vector(to));
      const ball = () => new THREE.Mesh(new THREE.SphereGeometry(radius, 20, 12).translate(...from));
      const mesh = isBall ? ball() : rod(vector(from), vector(to), radius, clear);
      this.addPart(frame, model.frames[frame].name, mesh);
    }
    boxes.forEach(([low, high], i) => {
      const size = vector(high).sub(vector(low)), middle = vector(low).lerp(vector(high), 0.5);
      this.addPart(0, `keep-out box ${i + 1}`, new THREE.Mesh(new THREE.BoxGeometry(...size.toArray()).translate(...middle.toArray())));
    });
    if (floor === null) return;
    this.addPart(0, 'the floor', new THREE.Mesh(new THREE.CircleGeometry(0.6 * model.size, 64).translate(0, 0, floor + 0.5)));
  }

  /** Shows the named parts in red, and the others if asked to. */
  mark(pose: Pose | null | undefined, named: string[], all: boolean) {
    this.show(pose);
    for (const { name, mesh } of this.parts) {
      mesh.material = named.includes(name) ? touching : clear;
      mesh.visible = named.includes(name) || (all && name !== 'the floor');
    }
  }

  private addPart(frame: number, name: string, mesh: THREE.Mesh) {
    this.frames[frame].add(mesh);
    this.parts.push({ name, mesh });
  }
}
