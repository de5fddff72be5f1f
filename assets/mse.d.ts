// The types that the scripts are checked against. The messages are those of mse_ui/web/messages.py.
interface Drawing {
  problem?: string;
  field_problem?: string;
  moved?: string;
  state?: "finished" | "partial" | "old";
  shown?: string;
  seconds?: number | null;
  unasked?: boolean;
  answer?: string;
  table?: string;
  notes?: string;
  form?: string;
  figure?: Figure | null;
  label?: string;
  pins?: number;
  slide?: number;
}
interface LimitsDrawing {
  link?: string;
  problem?: string;
  field_problem?: string;
  pending?: boolean;
  side?: string;
  top?: string;
  chart?: string;
  rest?: string;
  figure?: Figure | null;
}
interface Reply {
  problem?: string;
  link?: string;
  run?: boolean;
  reload?: boolean;
  again?: boolean;
  dialog?: string;
  name?: string;
  content?: string;
  figure?: Figure | null;
  figures?: Figure[];
  top?: string;
  rest?: string;
}
interface RunRequest {
  token: string;
  study: string;
  search: string;
  work: boolean;
}
interface RunStatus {
  token: string;
  poll: string;
  place: number;
  waits_for: string;
  progress: { share: number; ready: number; seconds_left: number } | null;
}
interface RunOutcome {
  token: string;
  problem: string;
}
interface Frame {
  visit: string;
  search: string;
  defaults: Record<string, string>;
  model: number;
  editions: Record<string, string>;
  options: Record<string, string>;
}

type Figure = { data: object[]; layout: { width: number; height: number } };
type Part = HTMLElement & Record<string, any>;

interface Shared {
  on: Record<string, (...values: any[]) => unknown>;
  actions: Record<string, (detail?: string, value?: any) => unknown>;
  prefix: string;
  path(pathname?: string): string;
  study(): string;
  element(id: string): Part;
  all(selector: string, within?: ParentNode): Part[];
  listen(kind: string, selector: string, handler: (target: Part, event: any) => unknown): void;
  pause(milliseconds: number): Promise<void>;
  mounted(id: string): Promise<void>;
  send(store: "run-request", data: RunRequest): void;
  send(store: "visit" | "revisit", data: object | null): void;
  setControl(key: string, properties: object): void;
  showProblem(text?: string, fixable?: boolean): void;
}
interface Scripts extends Shared {
  ask(name: "draw", details: { study: string; search: string; shown: string; width: number }): Promise<Drawing>;
  ask(name: "draw", details: { control?: string; text?: string; width: number; presenting: boolean; search?: string }): Promise<LimitsDrawing>;
  ask(name: "anglers" | "edit" | "export" | "invitation" | "leave" | "open" | "ping" | "room" | "stocks" | "upload", details: object): Promise<Reply>;
  morph(target: Element, markup: string): void;
  go(reply: Reply, keepsWork?: boolean): void;
  change(key: string, value: string): void;
  record(link: string, replaces?: boolean): void;
  lastSearch(): string;
  offerUndo(text?: string, href?: string): void;
  redrawLimits(): unknown;
  stopRun(): void;
  joinRoom(): Promise<void>;
  openDialog(markup: string): void;
  readFiles(files: File[]): Promise<string[][]>;
  showSlide(): void;
  addressDiffers(): boolean;
  mayLeave(): boolean;
  inTurn(work: () => unknown): Promise<unknown>;
  redrawEditor(pressed?: string): void;
  save(reply: Reply): void;
  readFile(file: Blob): Promise<string>;
  editing: boolean;
  flushForm(): void;
  showBeside(problem?: string, control?: Part): boolean;
  ranUnasked: string;
  slide: number;
  waiting: boolean;
  enter(study: string): void;
  leave(): void;
  redraw(quiet?: boolean): void;
  plot(holder: Part, figure?: Figure | null): void;
  idle(): boolean;
  runsHere(): boolean;
  justStarted(): boolean;
  offerRun(seconds: number | null): void;
  say(text: string): void;
}
declare var mse: Scripts;
declare var dash_clientside: any, dash_component_api: any, Plotly: any;
