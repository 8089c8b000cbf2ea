// What the page and the run say to each other, as protocol.rs reads and writes it.

type Command =
  | { do: 'look' | 'step' | 'back' | 'pause' | 'end' }
  | { do: 'run'; until: number | null }
  | { do: 'speed'; speed: number | null }
  | { do: 'break'; trigger: Trigger; on: boolean }
  | { do: 'guard'; invariant: number; on: boolean }
  | { do: 'inject'; port: string; value: string; time: number | null }
  | { do: 'inspect'; model: string };

interface Trigger {
  kind: 'phase' | 'output';
  model: string;
  name: string;
}

interface Status {
  title: string;
  version: number;
  time: number;
  next: number | null;
  steps: number;
  running: boolean;
  speed: number | null;
  notice: string | null;
  failure: string | null;
  irreversible: string | null;
  injectable: boolean;
  inputs: { name: string; message: string }[];
  breakpoints: Trigger[];
  invariants: { name: string; holds: boolean; stops: boolean }[];
}

interface Inspection {
  triggers: Trigger[];
  states: { path: string; phase: string; deadline: number | null; text: string }[];
  more: number;
}

/** All that the viewer uses of the report in its frame. */
interface Panels {
  run: { events: { time: number[] } };
  view: {
    scope: string | null;
    setScope(scope: string | null): void;
    pin(time: number): void;
    on(change: 'scope', listener: () => void): void;
  };
}
