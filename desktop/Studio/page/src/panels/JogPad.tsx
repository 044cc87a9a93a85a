import { useEffect } from 'preact/hooks';
import { gamepadName } from '../gamepad';
import { driveKey, held, jogKeys, jogSpeed, jogStep, press, release, type JogKey } from '../jog';
import { canDrive } from '../state';
import { Choice, Section, Setting } from '../widgets/controls';

const activates = (event: KeyboardEvent) => event.key === ' ' || event.key === 'Enter';

function JogButton({ jog }: { jog: JogKey }) {
  const name = `${'XYZABC'[jog.axis]}${jog.sign > 0 ? '+' : '−'}`, end = () => release(jog);
  return (
    <button
      class={held.value.includes(jog) ? 'held' : ''} disabled={!canDrive.value} aria-label={`Jog ${name}`} aria-keyshortcuts={jog.key}
      onPointerDown={event => event.button === 0 && press(jog)} onPointerUp={end} onPointerLeave={end} onPointerCancel={end} onBlur={end}
      onKeyDown={event => activates(event) && !event.repeat && press(jog)} onKeyUp={event => activates(event) && end()}
      onContextMenu={event => event.preventDefault()}
    >
      {name}<kbd>{jog.key}</kbd>
    </button>
  );
}

export function JogPad() {
  useEffect(() => {
    const listening = new AbortController();
    addEventListener('keydown', event => jogKeys.filter(({ key }) => key === driveKey(event)).forEach(press), listening);
    addEventListener('keyup', event => jogKeys.filter(({ key }) => `Key${key}` === event.code).forEach(release), listening);
    return () => listening.abort();
  }, []);

  return (
    <Section
      title="Jog"
      tools={<><Setting label="Speed" unit="mm/s" value={jogSpeed} min={1} max={500} /><Choice label="Move while held, or by so many mm or degrees" value={jogStep} options={[[0, 'Held'], [1, '1'], [10, '10']]} /></>}
    >
      <div class="jog">{[1, -1].flatMap(sign => jogKeys.filter(jog => jog.sign === sign)).map(jog => <JogButton key={jog.key} jog={jog} />)}</div>
      {gamepadName.value !== null && <output class="verdict" aria-label="Gamepad" title={gamepadName.value}>Gamepad: hold the left bumper to drive</output>}
    </Section>
  );
}
