import { useSignal } from '@preact/signals';
import { useEffect } from 'preact/hooks';
import { driveKey } from '../jog';
import type { Point } from '../messages';
import { lastWalk } from '../program';
import { sendLine } from '../server';
import { canDrive, short } from '../state';
import { Icon, Section, Setting } from '../widgets/controls';

const ways = [
  { name: 'Turn left', key: 'Q', step: [0, 0, 1], icon: <Icon name="turn" /> },
  { name: 'Forward', key: 'W', step: [1, 0, 0], icon: <Icon name="arrow" /> },
  { name: 'Turn right', key: 'E', step: [0, 0, -1], icon: <Icon name="turn" class="mirrored" /> },
  { name: 'Step left', key: 'A', step: [0, 1, 0], icon: <Icon name="arrow" class="left" /> },
  { name: 'Back', key: 'S', step: [-1, 0, 0], icon: <Icon name="arrow" class="down" /> },
  { name: 'Step right', key: 'D', step: [0, -1, 0], icon: <Icon name="arrow" class="right" /> },
];

type Way = (typeof ways)[number];

export function WalkPad({ usualStep, gaits }: { usualStep: Point; gaits: string[] }) {
  const steps = useSignal(2), sizes = [useSignal(usualStep[0]), useSignal(usualStep[1]), useSignal(usualStep[2])];
  const possible = ({ step }: Way) => canDrive.value && step.every((sign, i) => sign === 0 || usualStep[i] > 0);
  const send = (line: string) => sendLine(lastWalk.value = line);
  const walk = (way: Way) => {
    if (possible(way)) send(`$Walk=${Math.round(steps.value)},${way.step.map((sign, i) => short(sign * sizes[i].value)).join()}`);
  };
  useEffect(() => {
    const listening = new AbortController();
    addEventListener('keydown', event => ways.filter(({ key }) => key === driveKey(event)).forEach(walk), listening);
    return () => listening.abort();
  }, []);

  return (
    <Section title="Walk" tools={<Setting label="Steps for each press" value={steps} min={1} max={50} />}>
      <div class="walk">
        {ways.map(way => (
          <button key={way.key} disabled={!possible(way)} aria-label={way.name} aria-keyshortcuts={way.key} onClick={() => walk(way)}>
            {way.icon}<span>{way.name}<kbd>{way.key}</kbd></span>
          </button>
        ))}
      </div>
      <div class="row spread">
        {['Stride', 'Side', 'Turn'].map((label, i) => usualStep[i] > 0 && (
          <Setting key={label} label={label} unit={i < 2 ? 'mm' : '°'} value={sizes[i]} min={0} max={3 * usualStep[i]} />
        ))}
      </div>
      {gaits.length > 0 && (
        <div class="row" role="group" aria-label="Gaits" style={{ flexWrap: 'wrap' }}>
          {gaits.map(name => (
            <button key={name} disabled={!canDrive.value} onClick={() => send(`$Gait=${name},${Math.round(steps.value)}`)}>{name}</button>
          ))}
        </div>
      )}
    </Section>
  );
}
