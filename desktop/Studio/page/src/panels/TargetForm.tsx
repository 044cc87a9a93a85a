import { computed } from '@preact/signals';
import { jogSpeed } from '../jog';
import type { Model } from '../messages';
import { sendLine } from '../server';
import { canDrive, fixed, status, tip } from '../state';
import { exactOrientation, following, handles, lineToTarget, moveOnRelease, moveToTarget, reach, setTarget, target, verdict } from '../target';
import { Check, Choice, Field, Section } from '../widgets/controls';

const names = ['X', 'Y', 'Z', 'Roll', 'Pitch', 'Yaw'];
const pose = computed(() => target.value ?? status.value?.position ?? [0, 0, 0, 0, 0, 0]);
const texts = computed(() => pose.value.map(value => fixed(value)).join());

/** The joints between the base and a frame. */
const depthOf = (model: Model, index: number): number => (index < 0 ? 0 : Number(model.frames[index].joint >= 0) + depthOf(model, model.frames[index].parent));

function TipMenu({ model }: { model: Model }) {
  const tips = model.frames.filter(({ kind }, i) => i === tip.value || (['tool', 'point', 'chain'].includes(kind) && depthOf(model, i) > 0));
  return tips.length < 2 ? null : (
    <select
      class="tip" aria-label="Tip" title="The point that is moved ($Tip)" disabled={!canDrive.value} value={model.frames[tip.value].name}
      onChange={event => sendLine(`$Tip=${event.currentTarget.value}`)}
    >
      {tips.map(({ name }) => <option key={name} value={name}>{name}</option>)}
    </select>
  );
}

export function TargetForm({ model }: { model: Model }) {
  const ready = canDrive.value && reach.value?.reachable === true;
  return (
    <Section title="Target" tools={<><TipMenu model={model} /><Choice label="Handles" value={handles} options={[['translate', 'Shift'], ['rotate', 'Turn']]} /></>}>
      <div class="pose" onKeyDown={event => event.key === 'Enter' && moveToTarget()}>
        {texts.value.split(',').map((text, i) => (
          <label key={i}>
            <span>{names[i]} <small>{i < 3 ? 'mm' : '°'}</small></span>
            <Field label={`Target ${names[i]}`} value={text} min={-1e5} max={1e5} disabled={!canDrive.value} onValue={typed => setTarget(pose.value.with(i, Number(typed)))} />
          </label>
        ))}
      </div>
      <div class="row">
        {depthOf(model, tip.value) >= 6 && <Check label="Exact orientation" value={exactOrientation} onChange={() => setTarget(target.value)} />}
        <Check label="Move on release" value={moveOnRelease} />
        <Check label="Follow" value={following} />
      </div>
      <div class="row">
        <output class={`verdict ${reach.value ? (reach.value.reachable ? 'good' : 'bad') : ''}`} aria-label="Reach">{verdict.value ?? 'Drag it, or type a pose'}</output>
        <button class="quiet" disabled={!target.value} onClick={() => setTarget(null)}>Reset</button>
        <button disabled={!ready} title="In a straight line at the jog speed, as far as the arm can follow it" onClick={() => lineToTarget(jogSpeed.value)}>Line</button>
        <button class="primary" disabled={!ready} title="In joint space, to the pose shown" onClick={moveToTarget}>Move</button>
      </div>
    </Section>
  );
}
