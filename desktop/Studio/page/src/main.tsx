import 'uplot/dist/uPlot.min.css';
import './styles/base.css';
import './styles/layout.css';
import './styles/panels.css';
import { render } from 'preact';
import { watchGamepad } from './gamepad';
import { Console } from './panels/Console';
import { DesignPanel } from './panels/DesignPanel';
import { DrivePanel } from './panels/DrivePanel';
import { Header, stop } from './panels/Header';
import { MonitorPanel } from './panels/MonitorPanel';
import { Notices } from './panels/Notices';
import { ProgramPanel } from './panels/ProgramPanel';
import { Viewport } from './panels/Viewport';
import { connect } from './server';
import { robot, view } from './state';

const panels = { Drive: DrivePanel, Program: ProgramPanel, Monitor: MonitorPanel, Design: DesignPanel };

function Studio() {
  const Panel = panels[view.value];
  return (
    <>
      <Header />
      <main class={view.value.toLowerCase()}>
        <div id="panel" role="tabpanel" aria-label={view.value}>{robot.value && <Panel robot={robot.value} />}</div>
        <Viewport><Notices /></Viewport>
        {view.value !== 'Design' && <Console />}
      </main>
    </>
  );
}

// In the capture phase, so that no field or editor can keep the key for itself.
addEventListener('keydown', event => event.key === 'Escape' && !event.repeat && stop(), true);
watchGamepad(stop);
connect();
render(<Studio />, document.body);
