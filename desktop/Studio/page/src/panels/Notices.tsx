import { computed } from '@preact/signals';
import { send } from '../server';
import { alarm, linkFailure, machineState, refusal, remark, status, view } from '../state';
import { Icon } from '../widgets/controls';

const paused = computed(() => status.value?.state === 'Hold:0');

/** The board names commands for which the page has buttons. */
const withButtons = (advice: string) => advice.replace(/([Ss])end \$([XH])\b/g, (_, s, command) => `${s === 'S' ? 'Press' : 'press'} ${command === 'X' ? 'Unlock' : 'Home'}`);

function Condition() {
  if (linkFailure.value !== null) {
    return <p class="notice bad" role="alert"><b>Link lost</b><span>{linkFailure.value}. Trying again; nothing will move when it is back.</span></p>;
  }
  if (paused.value) {
    return <p class="notice warn" role="status"><b>Paused</b><span>Queued moves are kept.</span><button onClick={() => send({ type: 'resume' })}>Resume</button></p>;
  }
  if (machineState.value === 'Alarm' && alarm.value) return <p class="notice bad" role="alert"><b>Alarm</b><span>{withButtons(alarm.value)}</span></p>;
  if (['Alarm', 'Sleep'].includes(machineState.value) && view.value !== 'Design') {
    return <p class="notice" role="status"><b>Locked</b><span>The servos are off. With the robot in its rest pose, press Home.</span></p>;
  }
  return null;
}

function Remark() {
  if (!remark.value) return null;
  const { title, text, action } = remark.value, dismiss = () => (remark.value = null);
  const accept = () => {
    dismiss();
    action?.run();
  };
  return (
    <p class="notice" role="alert">
      <b>{title}</b><span>{text}</span>
      {action && <button onClick={accept}>{action.label}</button>}
      <button class="quiet" aria-label="Dismiss" onClick={dismiss}><Icon name="close" /></button>
    </p>
  );
}

/** What keeps the robot from moving, and the last refusal. */
export function Notices() {
  return (
    <div class="notices">
      <Condition />
      <Remark />
      {refusal.value && (
        <p class="notice warn" role="alert">
          <b>Refused</b><span>{refusal.value}</span>
          <button class="quiet" aria-label="Dismiss" onClick={() => (refusal.value = null)}><Icon name="close" /></button>
        </p>
      )}
    </div>
  );
}
