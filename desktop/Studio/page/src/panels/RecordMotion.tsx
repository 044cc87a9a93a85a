import type { Model } from '../messages';
import { endMotion, recorded, startMotion } from '../motion';
import { sendLine } from '../server';
import { fixed, machineState, programLine, remark, status } from '../state';
import { Icon } from '../widgets/controls';

function askToRelax() {
  const run = () => sendLine('$Relax');
  remark.value = { title: 'Hold the arm', text: 'Its joints will go limp, so that you can guide it. Home powers it again.', action: { label: 'Go limp', run } };
}

export function RecordMotion({ model }: { model: Model }) {
  const free = programLine.value === null;
  return (
    <div class="row even">
      {status.value?.measured && <button disabled={!free || machineState.value !== 'Idle'} onClick={askToRelax}>Guide by hand</button>}
      {recorded.value === null
        ? <button disabled={!free} title="All that the arm does from now on, at its pace" aria-label="Record motion" onClick={startMotion}><Icon name="plus" />Motion</button>
        : <button class="primary" aria-label="End recording" onClick={() => endMotion(model)}>End recording, {fixed(recorded.value, 0)} s</button>}
    </div>
  );
}
