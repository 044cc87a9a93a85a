import type { Robot } from '../messages';
import { JogPad } from './JogPad';
import { JointSliders } from './JointSliders';
import { RecordButtons } from './RecordButtons';
import { TargetForm } from './TargetForm';
import { WalkPad } from './WalkPad';

export function DrivePanel({ robot }: { robot: Robot }) {
  const { biped } = robot.model;
  return (
    <>
      {biped ? <WalkPad key={robot.config} usualStep={biped.usualStep} gaits={biped.gaits} /> : <><TargetForm model={robot.model} /><JogPad /></>}
      <JointSliders robot={robot} />
      <RecordButtons model={robot.model} />
    </>
  );
}
