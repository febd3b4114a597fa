import {
  BackendError,
  CaseError,
  checkCase,
  createSimulation,
  resumeSimulation,
  type Case,
  type CaseFacts,
  type Simulation,
} from 'bowshock';
import { parseCase } from 'bowshock/formats';
import { Player, type ViewOptions } from 'bowshock/view';
import { firstLook, fittedText, freeCells } from './built-in.js';
import { listOf, withValue } from './case-text.js';
import { button } from './controls.js';
import { brief, messageOf } from './dom.js';
import { openMachine, placeOn, type Machine } from './machine.js';
import { ask, dismiss, notify } from './notices.js';
import { countOf } from './resolution.js';
import { Stage } from './stage.js';

export type Method = Pick<Case, 'scheme' | 'dissipation'>;

/** All that a person has chosen. Every control edits this, and the session then makes the run agree. */
export interface Setup {
  readonly name: string;
  readonly text: string;
  /** The method of the second simulation. */
  readonly rival?: Method;
  readonly display?: ViewOptions;
  /** A state to start from. */
  readonly checkpoint?: Blob;
}

/** A setup as it runs. */
export interface Run {
  readonly setup: Setup;
  readonly value: Case;
  readonly facts: CaseFacts;
  readonly simulations: readonly Simulation[];
  readonly player: Player;
}

/** `opened`: another case. `restarted`: the clock is at its start. `applied`: the run agrees with the setup. */
type Happening = 'opened' | 'restarted' | 'applied' | 'frame' | 'status' | 'refused';

/** Keys that a running simulation can change; and those that a new one can take the flow over from. */
const LIVE_KEYS = ['bodies', 'freestream'];
const CARRIED_KEYS = [...LIVE_KEYS, 'scheme', 'dissipation', 'equation', 'time', 'guard'];

export function nameOf(named: unknown): string | undefined {
  return typeof named === 'string' ? named : (named as { name?: string } | undefined)?.name;
}

export function defaultScheme(grid?: Case['grid']): Case['scheme'] {
  if (grid?.geometry === 'sphere') return { name: 'leapfrog', order: 4 };
  return grid?.moving ? 'hybrid' : 'limited-lax-wendroff';
}

export function describeMethod({ scheme, dissipation }: Method, grid?: Case['grid']): string {
  const spell = (named: unknown): string => {
    const options = Object.entries(typeof named === 'object' ? { ...named } : {}).filter(([key]) => key !== 'name');
    const listed = options.map(([key, option]) => `${key} ${nameOf(option) ?? option}`).join(', ');
    return `${nameOf(named)}${listed && ` (${listed})`}`;
  };
  return [scheme ?? defaultScheme(grid), ...listOf(dissipation)].map(spell).join(' + ');
}

/** A tunnel goes on blowing, so that its bodies and its stream can be played with. */
const isEndless = ({ freestream, time }: Case): boolean => Boolean(freestream) && time.steady === undefined;

/** A plain gas on the same cells. It tells a case's size at once, where checking the case itself would place nodes. */
function plainTwin(value: Case): Case {
  const cells = (value as Partial<Case>).grid?.cells;
  return cells === undefined
    ? value
    : { equation: 'euler', grid: { cells }, initial: { rho: 1, p: 1 }, time: { end: 1 } };
}

const differs = (a: unknown, b: unknown): boolean => JSON.stringify(a) !== JSON.stringify(b);

/** The case in the tunnel, its simulations and their views. */
export class Session {
  readonly stage = new Stage();
  /** Files that have been dropped, by name. */
  readonly files: Record<string, Blob> = {};
  setup: Setup = { name: '', text: '' };
  run?: Run;
  /** Why the last setup was refused. */
  fault?: { readonly message: string; readonly line?: number };
  wantsPlay = true;
  isBusy = false;
  /** Single steps that are not yet drawn. */
  stepsAsked = 0;
  private isShown = true;
  private speed = 1;
  private isLost = false;
  private pending?: 'open' | 'restart' | 'edit';
  private readonly events = new EventTarget();

  constructor(public machine: Machine) {
    this.watchDevice();
  }

  on(happening: Happening, listener: () => void): void {
    this.events.addEventListener(happening, listener);
  }

  open(setup: Setup): void {
    this.setup = setup;
    this.request('open');
  }

  restart(): void {
    if (this.fault && this.run) this.setup = this.run.setup;
    this.request('restart');
  }

  /** Keeps the flow if it can. */
  change(part: Partial<Setup>): void {
    this.setup = { ...this.standing, ...part, checkpoint: undefined };
    this.request('edit');
  }

  edit(path: readonly string[], value: unknown): void {
    this.change({ text: withValue(this.standing.text, path, value) });
  }

  /** The case with the edits that are still on their way. */
  get value(): Case {
    return parseCase(this.standing.text).value;
  }

  setDisplay(part: ViewOptions): void {
    this.change({ display: { ...this.standing.display, ...part } });
  }

  setPlaying(wantsPlay: boolean): void {
    this.wantsPlay = wantsPlay;
    this.drive();
  }

  setShown(isShown: boolean): void {
    this.isShown = isShown;
    this.drive();
  }

  setSpeed(speed: number): void {
    this.speed = speed;
    this.drive();
  }

  step(): void {
    this.setPlaying(false);
    const { run } = this;
    if (!run || this.isBusy) return;
    const count = (change: number): void => {
      this.stepsAsked += change;
      this.emit('status');
    };
    count(1);
    run.player
      .step()
      .catch((error: unknown) => this.fail(run, error))
      .finally(() => count(-1));
  }

  /** What edits start from: a refused setup is left behind. */
  get standing(): Setup {
    return this.fault && this.run && !this.pending ? this.run.setup : this.setup;
  }

  private emit(happening: Happening): void {
    this.events.dispatchEvent(new Event(happening));
  }

  private drive(): void {
    const { run } = this;
    if (run) run.player.speed = this.speed;
    if (!this.wantsPlay || !this.isShown) void run?.player.pause().then(() => this.emit('status'));
    else if (run && !this.isBusy && !run.player.isPlaying) {
      const stops = !run.player.isAtEnd && !isEndless(run.value);
      run.player.play().then(
        () => {
          if (stops && run.player.isAtEnd && run.player === this.run?.player) this.setPlaying(false);
        },
        (error: unknown) => this.fail(run, error),
      );
    }
    this.emit('status');
  }

  private fail(run: Run, error: unknown): void {
    if (run.player !== this.run?.player) return;
    this.setPlaying(false);
    if (!this.isLost) notify('run', messageOf(error), this.restartButton());
  }

  private restartButton(): HTMLElement {
    return button('Restart', () => {
      this.wantsPlay = true;
      this.restart();
    });
  }

  private watchDevice(): void {
    void this.machine.device?.lost.then(({ message }) => {
      this.isLost = true;
      this.setPlaying(false);
      const cause = message ? ` (${message.split('\n')[0]})` : '';
      notify('run', `The GPU device was lost${cause}. If the system reset it, try fewer cells.`, this.restartButton());
    });
  }

  /** Setups that come while one is being applied wait, and only the last of them is. */
  private request(kind: NonNullable<Session['pending']>): void {
    if (this.pending !== 'open' && (kind !== 'edit' || !this.pending)) this.pending = kind;
    this.fault = undefined;
    if (!this.isBusy) void this.applyPending();
  }

  private async applyPending(): Promise<void> {
    this.isBusy = true;
    this.emit('status');
    for (let kind; (kind = this.pending);) {
      const { setup } = this;
      this.pending = undefined;
      try {
        dismiss('case');
        await this.apply(setup, kind);
        this.emit('applied');
      } catch (error) {
        if (!this.pending) this.refuse(setup, error);
      }
    }
    this.isBusy = false;
    this.drive();
  }

  private refuse({ text }: Setup, error: unknown): void {
    const message = messageOf(error);
    const ofSyntax = /^line (\d+)/.exec(message)?.[1];
    const hasPath = error instanceof CaseError && error.path.length > 0;
    this.fault = { message, line: hasPath ? parseCase(text).lineOf(error.path) : Number(ofSyntax) || undefined };
    notify('case', message, ...(error instanceof BackendError ? [this.restartButton()] : []));
    this.emit('refused');
  }

  private async apply(setup: Setup, kind: NonNullable<Session['pending']>): Promise<void> {
    const { value } = parseCase(setup.text);
    const before = this.isLost || kind !== 'edit' ? undefined : this.run;
    const keys = Object.keys({ ...before?.value, ...value }) as (keyof Case)[];
    const changed = keys.filter((key) => differs(before?.value[key], value[key]));
    const isLive = (key: string): boolean => LIVE_KEYS.includes(key) && key in value && key in (before?.value ?? {});
    if (before && changed.every(isLive) && !differs(before.setup.rival, setup.rival)) {
      for (const simulation of before.simulations) {
        if (changed.includes('bodies')) await simulation.setBodies(listOf(value.bodies));
        if (changed.includes('freestream') && value.freestream)
          await simulation.setFreestream(value.freestream as Record<string, number>);
      }
      return this.present({ ...before, setup, value });
    }
    // The fields of a moving mesh mean nothing on the mesh that a new run starts with.
    const carries = !before?.value.grid.moving && changed.every((key) => CARRIED_KEYS.includes(key));
    return this.rebuild(setup, value, carries ? before?.simulations[0] : undefined, kind);
  }

  private async rebuild(setup: Setup, value: Case, source: Simulation | undefined, kind: string): Promise<void> {
    await this.run?.player.pause();
    if (this.isLost) {
      this.machine = await openMachine();
      this.isLost = false;
      this.watchDevice();
    }
    const { files, machine } = this;
    const rough = await checkCase(plainTwin(value), { files });
    const cases = setup.rival
      ? [value, { ...value, scheme: undefined, dissipation: undefined, ...setup.rival }]
      : [value];
    const load = countOf(rough.cells) * cases.length;
    const loadNow = this.run ? countOf(this.run.facts.cells) * this.run.simulations.length : 0;
    if (load > machine.hugeCells && load > loadNow) {
      const size = `${brief(load / 1e6)} million cells and roughly ${brief((cases.length * rough.bytes) / 2 ** 20, 2)} MiB`;
      const answers = [...(freeCells(value) ? (['Use fewer cells'] as const) : []), 'Run it' as const];
      const answer = await ask('This is a large case', `It takes ${size} of memory, and may be slow here.`, answers);
      if (answer === undefined) throw new Error(`The case was not run: it takes ${size}.`);
      if (answer === 'Use fewer cells') {
        this.setup = { ...setup, text: fittedText(setup.text, machine.comfortableCells), checkpoint: undefined };
        return this.request(kind === 'open' ? 'open' : 'restart');
      }
    }
    const facts = await checkCase(value, { files, refusals: true });
    // There may be no room for both.
    if (loadNow > machine.hugeCells && !source) this.discard();

    const simulations: Simulation[] = [];
    try {
      const flow =
        source && (await Promise.all(facts.primitives.map(async (name) => [name, (await source.read(name)).data])));
      for (const each of cases) {
        const options = { ...placeOn(machine), files };
        const simulation = await (setup.checkpoint
          ? resumeSimulation(setup.checkpoint, options)
          : createSimulation(each, options));
        simulations.push(simulation);
        if (flow) await simulation.write(Object.fromEntries(flow), { time: source.time });
      }
    } catch (error) {
      for (const simulation of simulations) simulation.destroy();
      throw error;
    }
    const onFrame = (): Promise<void> => this.stage.draw().then(() => this.emit('frame'));
    const player = new Player(simulations, { onFrame, endless: isEndless(value) });
    this.discard();
    dismiss('run');
    if (kind === 'open') this.wantsPlay = !setup.checkpoint;
    await this.present({ setup, value, facts, simulations, player });
    if (kind === 'open') this.emit('opened');
    if (!source) this.emit('restarted');
  }

  private discard(): void {
    for (const simulation of this.run?.simulations ?? []) simulation.destroy();
    this.run = undefined;
  }

  private async present(run: Run): Promise<void> {
    const { setup, value, simulations } = run;
    const captions = [value, setup.rival ?? {}].map((method) => describeMethod(method, value.grid));
    const show = async (display: ViewOptions): Promise<void> => {
      this.run = { ...run, setup: { ...setup, display } };
      if (this.setup === setup) this.setup = this.run.setup;
      await this.stage.show(simulations, captions, { ...display, device: this.machine.device });
    };
    const usual = firstLook(value, simulations[0].fields);
    // An edited case may lack the field that was on show.
    await show(setup.display ?? usual).catch((error: unknown) => {
      if (!(error instanceof CaseError)) throw error;
      return show(usual);
    });
    this.emit('frame');
  }
}
