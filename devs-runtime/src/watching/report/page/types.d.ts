// The data of the page, as the Rust files one folder up write it.

interface Data {
  outline: Outline;
  recording: Recording;
}

interface Outline {
  title: string;
  nodes: OutlineNode[];
  arrows: Arrow[];
  resting: string[];
}

interface Link {
  from: Socket | null;
  to: Socket;
  members: number | null;
  firstTarget: number;
  delay: number;
  mapped: boolean;
  selective: boolean;
  mayChange: boolean;
  rank: number;
  since: number;
  until: number | null;
}

interface Socket {
  path: string;
  port: string;
  input: boolean;
}

interface OutlineNode {
  parent: number | null;
  form: 'atomic' | 'open' | 'closed' | 'folded';
  path: string;
  title: string;
  notes: string[];
  inputs: string[];
  outputs: string[];
}

interface Arrow {
  from: Anchor;
  to: Anchor;
  notes: string[];
  dashed: boolean;
}

interface Anchor {
  node: number;
  port: number | null;
  input: boolean;
}

interface Recording {
  start: number;
  end: number;
  hasAPast: boolean | null;
  resolution: number;
  links: { all: Link[]; staleFrom: number | null };
  paths: string[];
  atomic: boolean[];
  texts: string[];
  events: {
    time: number[];
    model: number[];
    kind: number[];
    name: number[];
    text: number[];
    deadline: (number | null)[];
  };
  plots: { series: Series[]; full: number | null };
  grids: { spaces: Space[]; full: number | null };
  leftOut: { late: number; since: number | null; ofOtherModels: number; shortened: number };
}

interface Series {
  model: number;
  port: number | null;
  input: boolean;
  named: boolean;
  field: string;
  time: number[];
  value: (number | null)[];
  terms: Record<number, number[] | undefined>;
}

interface Space {
  model: number;
  within: string;
  size: number[];
  values: string[];
  frames: { time: number; end: number }[];
  cell: number[];
  value: number[];
}

// The bundled libraries.
declare const uPlot: typeof import('uplot');
declare const dagre: typeof import('@dagrejs/dagre');
