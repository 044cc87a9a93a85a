// What the server and the page say to each other. Lengths are millimetres and angles degrees. Messages.cs is the other side.

export type Point = [number, number, number];

/** The top three rows of a frame's matrix in the floor frame, row by row. */
export type Placement = number[];

export interface JointInfo { name: string; unit: string; lower: number; upper: number; park: number }

export interface FrameInfo {
  name: string;
  parent: number;
  kind: 'base' | 'revolute' | 'prismatic' | 'fixed' | 'point' | 'chain' | 'tool';
  /** The index of its joint, or -1 if it is fixed or follows others. */
  joint: number;
  /** Where its joint sits, and the joint's axis, in the parent's coordinates. */
  origin: Point;
  axis: Point;
  /** The corners of its link from the joint to the frame, in its own coordinates. */
  link: Point[];
}

export interface Sole { frame: number; length: number; width: number }

export interface Capsule { frame: number; from: Point; to: Point; radius: number }

export interface Model {
  name: string;
  size: number;
  joints: JointInfo[];
  frames: FrameInfo[];
  tool: number;
  hasGripper: boolean;
  biped: { soles: Sole[]; usualStep: Point; gaits: string[] } | null;
  rest: Pose;
  clearance: { capsules: Capsule[]; boxes: [Point, Point][]; floor: number | null };
}

export interface Pose { frames: Placement[]; centreOfMass: Point | null }

export interface Status {
  time: number;
  state: string;
  /** The frame whose pose is `position`, on an arm. */
  tip: number;
  position: number[];
  /** Whether G-code coordinates are shifted against `position`, as by G92. */
  hasOffset: boolean;
  joints: number[];
  measured: number[] | null;
  loop: number[];
  gripper: number;
  pose: Pose;
  measuredPose: Pose | null;
  zmp: number[] | null;
  alarm: string | null;
  /** The line being run, 0 before the first, or null with no program running. */
  programLine: number | null;
}

export interface Robot { model: Model; config: string; board: string; isVirtual: boolean; isTimed: boolean; loopHertz: number }

export interface LogLine { kind: 'sent' | 'received' | 'failure' | 'note'; text: string }

export interface TestResult { verdict: 'PASS' | 'FAIL' | 'SKIP'; name: string; detail: string }

export interface SelfTest { running: boolean; results: TestResult[] }

export interface Problem { line: number; message: string; key: string | null }

export type Incoming =
  | ({ type: 'robot' } & Robot)
  | ({ type: 'status' } & Status)
  | ({ type: 'selfTest' } & SelfTest)
  | ({ type: 'log' } & LogLine)
  | { type: 'link'; failure: string | null }
  | { type: 'refusal'; message: string }
  | { type: 'programEnd'; outcome: 'finished' | 'stopped' | 'failed'; problem: Problem | null };

export type Outgoing =
  | { type: 'line' | 'run'; text: string }
  | { type: 'move' | 'jog' | 'follow'; values: number[] }
  | { type: 'jogEnd' | 'stop' | 'hold' | 'resume' };

export interface Reach { reachable: boolean; distance: number; angle: number; joints: number[]; pose: Pose; contact: string | null }

/** Four numbers for each sample: x, y, z, and manipulability as a share of the largest. */
export interface Cloud { samples: number[] }

/** One joint of a config, or its tool. A cell's key is its dotted path, with an index for a list: `limits.0`. */
export interface DesignRow { name: string; line: number; lastLine: number; geometry: 'dh' | 'mdh' | 'origin' | 'tool'; cells: Record<string, number | string> }

export interface Design { text: string; rows: DesignRow[]; model: Model | null; error: Problem | null; warnings: Problem[] }

export type DesignEdit = { action: 'set'; row: number; key: string; value: number | string | number[] } | { action: 'add' } | { action: 'remove'; row: number };
