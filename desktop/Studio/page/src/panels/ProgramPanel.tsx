import type { Robot } from '../messages';
import { changeProgram, fileName, lines, openProgram, programText, saveProgram } from '../program';
import { send } from '../server';
import { counted, machineState, programEnd, programLine } from '../state';
import { Icon, OpenButton, Section } from '../widgets/controls';
import { Editor, type LineMark } from '../widgets/Editor';
import { Library } from '../widgets/Library';
import { RecordButtons } from './RecordButtons';

export function ProgramPanel({ robot }: { robot: Robot }) {
  const line = programLine.value, running = line !== null, state = machineState.value, end = running ? null : programEnd.value;
  const count = lines.value.length;
  const marks: LineMark[] = running ? [{ line, kind: 'present' }] : end?.problem ? [{ ...end.problem, kind: 'wrong' }] : [];
  const outcome = end && { finished: 'Finished', stopped: 'Stopped', failed: 'Failed' }[end.outcome];
  const run = () => {
    programEnd.value = null;
    send({ type: 'run', text: programText.value });
  };
  return (
    <>
      <Section
        title="Program" class="grow"
        tools={
          <fieldset disabled={running}>
            <Library folder="examples" label="Examples" onOpen={openProgram} />
            <OpenButton label="Open" accept=".gcode,.nc,.ngc,.txt,.svg,.svgz" onOpen={openProgram} />
            <button disabled={count === 0} onClick={saveProgram}><Icon name="save" />Save</button>
          </fieldset>
        }
      >
        <Editor
          label="G-code" language="gcode" text={programText.value} onText={changeProgram} marks={marks} reveal={marks[0]?.line} readOnly={running}
          hint="Type G-code, open a file, or record poses."
        />
        <div class="row">
          <output class={`verdict ${end?.outcome === 'failed' ? 'bad' : end?.outcome === 'finished' ? 'good' : ''}`} aria-label="Progress">
            {running ? `Line ${Math.max(line, 1)} of ${count}` : outcome ? outcome + (end.problem?.line ? ` at line ${end.problem.line}` : '') : `${fileName.value}, ${counted(count, 'line')}`}
          </output>
          <button disabled={!running || state === 'Hold'} onClick={() => send({ type: 'hold' })}><Icon name="pause" />Pause</button>
          {running && state === 'Hold'
            ? <button class="primary" onClick={() => send({ type: 'resume' })}><Icon name="play" />Resume</button>
            : <button class="primary" disabled={running || count === 0 || state !== 'Idle'} onClick={run}><Icon name="play" />Run</button>}
        </div>
      </Section>
      <RecordButtons model={robot.model} />
    </>
  );
}
