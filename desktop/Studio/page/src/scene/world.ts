import { computed, effect, signal, untracked } from '@preact/signals';
import * as THREE from 'three';
import { partsNamedIn } from '../contact';
import { design, designModel, designPose, designsLoaded, selectedFrame } from '../design';
import type { Cloud, Pose } from '../messages';
import { ask, newestOnly } from '../server';
import { refusal, robot, sliderPreview, status, tip, view } from '../state';
import { reach } from '../target';
import { Capsules } from './capsules';
import { addDrawing } from './drawing';
import { Figure } from './figure';
import { addTargetHandle } from './handle';
import { Balance, jointAxes, NamedPoints, Trail, triads, workspaceCloud } from './marks';
import { colours, discard, positionOf, vector } from './parts';
import { Stage } from './stage';

export const layers = {
  Axes: signal(true), Frames: signal(false), Points: signal(true), Trail: signal(true), Measured: signal(true), Workspace: signal(false),
  Capsules: signal(false),
};
export const cloud = signal<Cloud | null>(null);

const hasCloud = computed(() => cloud.value !== null);
const designing = computed(() => view.value === 'Design');
export const shownModel = computed(() => (designing.value ? designModel.value : robot.value?.model) ?? null);

const ghostly = (color: number, opacity: number) => new THREE.MeshPhongMaterial({ color, opacity, transparent: true, depthWrite: false });
const previewPaint = ghostly(colours.reachable, 0.3), measuredPaint = ghostly(colours.measured, 0.3);
const shadowPaint = new THREE.MeshBasicMaterial({ color: 0x151a23, depthWrite: false, side: THREE.DoubleSide });

/** Passes a pose on only when it has visibly changed, so that a robot at rest and the noise of its encoders cost no drawing. */
function steady(source: () => Pose | null | undefined, millimetres: number) {
  let last: Pose | null = null;
  const near = (a: Pose, b: Pose) => a.frames.length === b.frames.length
    && a.frames.every((m, i) => m.every((value, k) => Math.abs(value - b.frames[i][k]) < millimetres * (k % 4 === 3 ? 1 : 0.02)));
  return computed(() => {
    const now = source() ?? null;
    return now && last && near(now, last) ? last : (last = now);
  });
}

const pose = steady(() => (designing.value ? designPose.value : status.value?.pose ?? robot.value?.model.rest), 0.02);
const measuredPose = steady(() => (designing.value || !layers.Measured.value ? null : status.value?.measuredPose), 1);
const zmp = computed(() => (designing.value ? undefined : status.value?.zmp?.join()));
const gripper = computed(() => (designing.value ? 0 : status.value?.gripper ?? 0));
const sampled = computed(() => {
  if (!layers.Workspace.value || !shownModel.value || shownModel.value.biped) return null;
  return designing.value ? design.value?.model && { text: design.value.text } : { text: robot.value?.config, tip: tip.value };
});

/** Fills the 3D view from the page's state and keeps it so. */
export function createWorld(host: HTMLElement) {
  const stage = new Stage(host), trail = new Trail(colours.trail), zmpTrail = new Trail(colours.zmp), balance = new Balance();
  stage.scene.add(trail, zmpTrail, balance);
  addTargetHandle(stage);
  addDrawing(stage);

  const rigs = computed(() => {
    const model = shownModel.value;
    return model && {
      body: new Figure(model), shadow: new Figure(model, shadowPaint), preview: new Figure(model, previewPaint, 0.97),
      measured: new Figure(model, measuredPaint, 0.85), axes: jointAxes(model), frames: triads(model), points: new NamedPoints(model),
      capsules: new Capsules(model), contact: new Capsules(model),
    };
  });
  effect(() => {
    if (!rigs.value) return;
    const { shadow } = rigs.value, all = Object.values(rigs.value);
    shadow.scale.z = 1e-4;
    shadow.position.z = shadow.stand.z;
    shadow.traverse(part => (part.renderOrder = -1));
    stage.scene.add(...all);
    stage.layFloor(shadow.model, shadow.stand.z);
    trail.material.color.set(shadow.model.biped ? colours.mass : colours.trail);
    return () => all.forEach(discard);
  });

  const look = (direction?: number[]) => untracked(() => {
    const model = shownModel.value, samples = cloud.value?.samples ?? [];
    if (!model || !pose.value) return;
    const points = pose.value.frames.map(positionOf), base = points[0];
    for (let i = 0; i < samples.length; i += 4) points.push(vector(samples.slice(i, i + 3)));

    // There must be room for a squatting biped to stand up, and for a folded arm to unfold.
    points.push(base.clone().setZ(0), base.clone().setZ(model.size * (model.biped ? 1.12 : 0.55)));
    stage.camera.aspect = host.clientWidth / host.clientHeight;
    stage.look(points, model.size * (cloud.value ? 0.06 : model.biped ? 0.2 : 0.16), direction);
  });
  const eraseTrail = () => {
    trail.erase();
    zmpTrail.erase();
    stage.redraw();
  };
  robot.subscribe(eraseTrail);
  tip.subscribe(eraseTrail);

  // After the layout has settled on the view's width.
  computed(() => [robot.value, view.value, designsLoaded.value * Number(designing.value), hasCloud.value]).subscribe(() => requestAnimationFrame(() => look()));

  effect(() => {
    if (!rigs.value || !pose.value) return;
    const { body, shadow, preview, measured, axes, frames, points, capsules, contact } = rigs.value, now = pose.value, { biped, size } = body.model;
    for (const figure of [body, shadow, preview, measured]) figure.grip(gripper.value);
    body.show(now);
    body.select(designing.value ? selectedFrame.value : null);
    shadow.show(now);
    measured.show(measuredPose.value);
    axes.show(layers.Axes.value ? now : null);
    frames.show(layers.Frames.value ? now : null);
    points.show(layers.Points.value ? now : null);
    points.select(designing.value ? selectedFrame.value : body.model.frames[tip.value].name);
    preview.show(view.value === 'Drive' ? sliderPreview.value ?? reach.value?.pose : null);
    previewPaint.color.set(!sliderPreview.value && reach.value?.reachable === false ? colours.unreachable : colours.reachable);
    capsules.mark(now, designing.value || reach.value ? [] : partsNamedIn(refusal.value), layers.Capsules.value);
    contact.mark(view.value === 'Drive' ? reach.value?.pose : null, partsNamedIn(reach.value?.contact), false);

    const pressure = zmp.value?.split(',').map(Number) ?? null;
    balance.visible = biped !== null;
    balance.show(now.centreOfMass, pressure, body.unit);
    trail.visible = zmpTrail.visible = layers.Trail.value && !designing.value;
    if (biped) stage.follow(positionOf(now.frames[0]), size * 0.1);
    if (body.visible && !designing.value && status.peek()) {
      trail.extend(biped ? vector(now.centreOfMass ?? [0, 0, 0]).setZ(0.5) : positionOf(now.frames[tip.value]));
      if (pressure) zmpTrail.extend(vector([...pressure, 0.5]));
    }
    stage.redraw();
  });

  const sample = newestOnly();
  effect(() => {
    const asked = sampled.value;
    if (!asked) cloud.value = null;
    else {
      sample(async () => {
        const result = await ask<Cloud>('workspace', asked);
        if (asked === sampled.value) cloud.value = result;
      });
    }
  });
  effect(() => {
    stage.redraw();
    if (!cloud.value) return;
    const points = workspaceCloud(cloud.value);
    stage.scene.add(points);
    return () => discard(points);
  });

  return { look, eraseTrail };
}
