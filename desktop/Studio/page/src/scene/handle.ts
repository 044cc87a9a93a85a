import { computed, effect } from '@preact/signals';
import * as THREE from 'three';
import { TransformControls } from 'three/addons/controls/TransformControls.js';
import { CSS2DObject } from 'three/addons/renderers/CSS2DRenderer.js';
import { canDrive, robot, status, view } from '../state';
import { dragTarget, handles, reach, releaseTarget, target, verdict } from '../target';
import { colours, onTop } from './parts';
import type { Stage } from './stage';

const { degToRad, radToDeg } = THREE.MathUtils;

/** The target that is dragged about. Until then it rides on the tool. */
export function addTargetHandle(stage: Stage) {
  const paint = onTop(colours.reachable), ball = new THREE.Mesh(new THREE.SphereGeometry(1, 16, 12), paint);
  const controls = new TransformControls(stage.camera, stage.renderer.domElement);
  const anchor = Object.assign(document.createElement('span'), { className: 'target-anchor' });
  ball.rotation.order = 'ZYX';
  controls.setSize(0.75);
  controls.setColors(0xff5d5d, 0x3ddc97, 0x5b9dff, colours.selected);
  stage.scene.add(ball, controls.getHelper());
  ball.add(new CSS2DObject(anchor));

  controls.addEventListener('change', stage.redraw);
  controls.addEventListener('dragging-changed', event => (stage.orbit.enabled = !event.value));
  controls.addEventListener('mouseUp', releaseTarget);
  controls.addEventListener('objectChange', () => {
    const { x, y, z } = ball.rotation;
    dragTarget([...ball.position.toArray(), ...[x, y, z].map(radToDeg)].map(value => Math.round(value * 10) / 10));
  });

  const shown = computed(() => view.value === 'Drive' && canDrive.value && !robot.value?.model.biped);
  effect(() => {
    ball.visible = controls.enabled = shown.value;
    if (shown.value) controls.attach(ball);
    else controls.detach();

    // Hidden in the middle of a drag, it would never see the release.
    if (!shown.value) controls.dragging = false;
    controls.setMode(handles.value);
    ball.scale.setScalar((robot.value?.model.size ?? 1) / 90);
    stage.redraw();
  });

  const place = computed(() => (shown.value ? (target.value ?? status.value?.position ?? []).join() : ''));
  effect(() => {
    const [x = 0, y = 0, z = 0, roll = 0, pitch = 0, yaw = 0] = place.value.split(',').map(Number);
    paint.color.set(reach.value?.reachable === false ? colours.unreachable : colours.reachable);
    if (!controls.dragging) {
      ball.position.set(x, y, z);
      ball.rotation.set(degToRad(roll), degToRad(pitch), degToRad(yaw));
    }
    stage.redraw();
  });

  // The verdict also stands beside the target, where the eye is during a drag.
  effect(() => {
    anchor.replaceChildren(...(verdict.value ? [Object.assign(document.createElement('span'), { textContent: verdict.value })] : []));
    anchor.classList.toggle('bad', reach.value?.reachable === false);
  });
}
