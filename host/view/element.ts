import { messageOf } from '../../src/base/backend-error.js';
import { CaseError } from '../../src/base/errors.js';
import type { Case } from '../../src/case/case.js';
import { openBrowserDevice } from '../api/browser-platform.js';
import { parseCase } from '../api/formats.js';
import { createSimulation } from '../api/index.js';
import type { Simulation } from '../api/simulation.js';
import { passOver } from '../gpu/deadline.js';
import type { ViewOptions } from './options.js';
import { Player } from './player.js';
import { View } from './view.js';

/** `<bowshock-view>`. docs/embedding.md lists its attributes and events. */
export interface BowshockViewElement extends HTMLElement {
  /** A case, or its text. It takes the place of `src` and of a script inside the element. */
  case: Case | string | undefined;
  /** Undefined until the event `load`. */
  readonly simulation: Simulation | undefined;
  readonly view: View | undefined;
  /** Starts again from the initial state. */
  reset(): void;
}

declare global {
  interface HTMLElementTagNameMap {
    'bowshock-view': BowshockViewElement;
  }
}

const DRAWING_ATTRIBUTES = ['field', 'colormap', 'contours', 'mode', 'schlieren', 'sonic-line', 'mirror', 'mesh'];
const STYLE = `
  :host { display: block; position: relative; aspect-ratio: 16 / 10 }
  :host([hidden]) { display: none }
  canvas { position: absolute; width: 100%; height: 100%; background-color: inherit }
  p { position: absolute; margin: 1em; white-space: pre-wrap }`;

let sharedDevice: Promise<GPUDevice | undefined> | undefined;

/** All elements of a page share one device, and open another if it is lost. */
function openSharedDevice(): Promise<GPUDevice | undefined> {
  return (sharedDevice ??= openBrowserDevice().then((device) => {
    void device?.lost.then(() => (sharedDevice = undefined));
    return device;
  }, passOver));
}

function optionsOf(element: HTMLElement): ViewOptions {
  const text = (name: string): string | undefined => element.getAttribute(name) ?? undefined;
  return {
    field: text('field'),
    colormap: text('colormap') as ViewOptions['colormap'],
    mode: text('mode') as ViewOptions['mode'],
    contours: Number(text('contours') ?? 0),
    schlieren: element.hasAttribute('schlieren'),
    sonicLine: element.hasAttribute('sonic-line'),
    mirror: element.hasAttribute('mirror'),
    mesh: text('mesh') === undefined ? undefined : text('mesh') !== 'false',
  };
}

async function caseOf(element: BowshockViewElement): Promise<Case> {
  const source = element.getAttribute('src');
  let given = element.case ?? element.querySelector('script')?.textContent;
  if (element.case === undefined && source !== null) {
    const response = await fetch(source);
    if (!response.ok) throw new CaseError(['src'], `the server answered ${response.status}. Check the address.`);
    given = await response.text();
  }
  if (!given)
    throw new CaseError([], 'no case is given. Set "src" or "case", or put a script of type text/yaml inside.');
  return typeof given === 'string' ? parseCase(given).value : given;
}

/** Registers `<bowshock-view>`. A second call does nothing. */
export function defineViewElement(): void {
  if (customElements.get('bowshock-view')) return;

  // Declared here, since a worker or a server that imports this module has no HTMLElement.
  class ViewElement extends HTMLElement implements BowshockViewElement {
    static readonly observedAttributes = ['src', 'paused', ...DRAWING_ATTRIBUTES];
    readonly #canvas = document.createElement('canvas');
    readonly #message = document.createElement('p');
    readonly #observer = new IntersectionObserver((entries) => {
      this.#isInSight = entries[entries.length - 1].isIntersecting;
      this.#playOrPause();
    });
    #case: Case | string | undefined;
    #run?: { simulation: Simulation; view: View; player: Player };
    /** Counts starts, so that one that has been overtaken can tell. */
    #starts = 0;
    #isInSight = true;

    constructor() {
      super();
      const sheet = new CSSStyleSheet();
      sheet.replaceSync(STYLE);
      const root = this.attachShadow({ mode: 'open' });
      root.adoptedStyleSheets = [sheet];
      root.append(this.#canvas, this.#message);
      this.#canvas.role = 'img';
      this.#message.role = 'alert';
      // A value that was set before the element was defined hides the accessor.
      const early = Object.getOwnPropertyDescriptor(this, 'case');
      if (early && Reflect.deleteProperty(this, 'case')) this.#case = early.value;
    }

    get case(): Case | string | undefined {
      return this.#case;
    }
    set case(value: Case | string | undefined) {
      this.#case = value;
      this.reset();
    }
    get simulation(): Simulation | undefined {
      return this.#run?.simulation;
    }
    get view(): View | undefined {
      return this.#run?.view;
    }

    connectedCallback(): void {
      this.#observer.observe(this);
      this.reset();
    }

    disconnectedCallback(): void {
      this.#observer.disconnect();
      this.#stop();
    }

    attributeChangedCallback(name: string): void {
      if (name === 'paused') this.#playOrPause();
      else if (name === 'src' || this.#message.textContent) this.reset();
      else this.#watch(this.#run?.view.set(optionsOf(this)));
    }

    reset(): void {
      this.#stop();
      if (this.isConnected) this.#watch(this.#start(this.#starts));
    }

    async #start(start: number): Promise<void> {
      const device = await openSharedDevice();
      if (start !== this.#starts) return;
      const caseObject = await caseOf(this);
      const simulation = await createSimulation(caseObject, { device });
      try {
        if (start !== this.#starts) return simulation.destroy();
        const view = new View(this.#canvas, simulation, optionsOf(this));
        const player = new Player([simulation], { onFrame: () => view.draw(), endless: this.hasAttribute('endless') });
        this.#run = { simulation, view, player };
      } catch (error) {
        simulation.destroy();
        throw error;
      }
      this.#canvas.ariaLabel = caseObject.title ?? 'A simulated flow';
      await this.#run.view.draw();
      if (start !== this.#starts) return;
      this.dispatchEvent(new Event('load'));
      this.#playOrPause();
    }

    #playOrPause(): void {
      const player = this.#run?.player;
      if (!player) return;
      if (this.hasAttribute('paused') || !this.#isInSight) return void player.pause();
      if (player.isPlaying || (player.isAtEnd && !this.hasAttribute('endless'))) return;
      this.#watch(
        player.play().then(() => {
          if (player !== this.#run?.player || !player.isAtEnd || this.hasAttribute('endless')) return;
          this.dispatchEvent(new Event('ended'));
          if (this.hasAttribute('loop')) this.reset();
        }),
      );
    }

    #stop(): void {
      this.#starts++;
      this.#message.textContent = '';
      void this.#run?.player.pause();
      this.#run?.view.destroy();
      this.#run?.simulation.destroy();
      this.#run = undefined;
    }

    #watch(work: Promise<void> | undefined): void {
      const start = this.#starts;
      work?.catch((error: unknown) => {
        if (start !== this.#starts) return;
        this.#message.textContent = messageOf(error);
        this.dispatchEvent(new ErrorEvent('error', { error, message: messageOf(error) }));
      });
    }
  }
  customElements.define('bowshock-view', ViewElement);
}
