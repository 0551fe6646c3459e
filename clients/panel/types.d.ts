// The shapes of the JSON protocol (docs/json.md), as far as the panel reads them.

type Right = "view" | "tune" | "transmit" | "admin";
type Params = Record<string, unknown>;
type Child = Node | string | false | null | undefined;

interface Identity {
  name: string;
  token: string | null;
  rights: Record<string, Right[]>;
}

interface Span {
  min_hz: number;
  max_hz: number;
}

interface FunctionArg {
  name: string;
  type: "boolean" | "integer" | "hz" | "seconds" | "string" | "file";
  help: string;
}

interface ModelFunction {
  name: string;
  help: string;
  warning: string | null;
  refusal: string | null;
  transmits: boolean;
  admin?: boolean;
  args: FunctionArg[];
}

interface Caps extends Span {
  name: string;
  maker: string;
  title: string;
  simulated: boolean;
  step_hz: number;
  modes: string[];
  ptt: string;
  has_dcd: boolean;
  has_lock: boolean;
  has_key_line: boolean;
  is_generator: boolean;
  max_offset_hz: number;
  tx_timeout: number | null;
  bands: (Span & { name: string })[];
  functions: ModelFunction[];
}

interface Guard {
  state: "ready" | "changing_over" | "transmitting" | "timed_out" | "blocked";
  owner: string | null;
  reason: string | null;
  alarm: boolean;
  seconds_left: number | null;
}

interface State {
  radio: string;
  online: boolean;
  offline_reason: string | null;
  hz: number;
  mode: string;
  band: string | null;
  vfo: "A" | "B";
  vfos: Record<"A" | "B", { hz: number; mode: string }>;
  split: boolean;
  rit: boolean;
  rit_hz: number;
  xit: boolean;
  xit_hz: number;
  shift: string;
  shift_hz: number;
  step_hz: number;
  dial_locked: boolean;
  channel: number | null;
  tone_hz: number | null;
  tx_hz: number;
  ptt: boolean;
  dcd: boolean;
  assumed: boolean;
  mode_assumed: boolean;
  locked?: boolean;
  output_hz?: number;
  tx: Guard;
  morse: null | {
    wpm: number;
    max_wpm: number;
    sending: boolean;
    pending: string;
    cut_short?: string;
  };
  pattern: null | {
    id: number;
    hz: number;
    title: string;
    state: "running" | "waiting";
    pass: number;
    position?: number;
    reason?: string;
    next_at?: number;
  };
  scan: null | {
    state: "moving" | "signal" | "holding" | "paused";
    channels: number;
    hz: number;
    name?: string | null;
  };
}

interface Memory {
  number: number;
  name: string;
  hz: number;
  mode: string;
  duplex: string;
  offset_hz: number;
  tone_hz: number | null;
  skip: boolean;
  comment: string;
  problem: string | null;
}

interface ImportPreview {
  added: number;
  replaced: number;
  unchanged: number;
  removed: number;
  left_out: { line: number; name: string; reason: string }[];
  rounded: { line: number; name: string; reason: string }[];
}

interface Signal {
  time: string;
  hz: number;
  seconds: number | null;
  name: string | null;
}

interface Pattern {
  title: string;
  hz: number;
  seconds: number;
  repeats: boolean;
  min_offset_hz: number;
  max_offset_hz: number;
  ignored: string;
  step_count: number;
  steps: { at: number; on: boolean; offset_hz?: number }[];
  next_step: number | null;
  problem?: string | null;
  position?: number;
}

interface Transmission {
  radio: string;
  by: string;
  time: number;
  hz: number;
  seconds: number;
  ended: string;
  fault: boolean;
}

interface Client {
  name: string;
  token: string | null;
  since: number;
  transmitting: boolean;
}
