import type { Model } from '../messages';
import { feed, lastWalk, lines, record, type Recording } from '../program';
import { machineState, programLine, view } from '../state';
import { Icon, Section, Setting } from '../widgets/controls';
import { RecordMotion } from './RecordMotion';

export function RecordButtons({ model }: { model: Model }) {
  const busy = programLine.value !== null || machineState.value !== 'Idle';
  const button = (kind: Recording, title: string, disabled = busy) => (
    <button disabled={disabled} title={title} aria-label={`Record ${kind.toLowerCase()}`} onClick={() => record(model, kind)}><Icon name="plus" />{kind}</button>
  );
  return (
    <Section title="Record into the program" tools={!model.biped && <Setting label="Feed" unit="mm/min" value={feed} min={1} max={60000} />}>
      <div class="row even">
        {!model.biped && button('Pose', 'G0: to this pose in joint space')}
        {!model.biped && button('Line', 'G1: to this pose in a straight line')}
        {model.biped && button('Walk', '$Walk: the steps of the last press', busy || !lastWalk.value)}
        {button('Joints', '$Move: to these joint values')}
        {model.hasGripper && button('Grip', 'M3 or M5: the gripper as it is now')}
      </div>
      {!model.biped && <RecordMotion model={model} />}
      {view.value === 'Drive' && lines.value.length > 0 && (
        <output class="verdict last-line" aria-label="Last line">{lines.value.length} <code>{lines.value.at(-1)}</code></output>
      )}
    </Section>
  );
}
