import type { Simulation } from 'bowshock';
import { View, type ViewOptions } from 'bowshock/view';
import { byId } from './dom.js';
import { DISPLAY_KEYS } from './link.js';

type Context = Parameters<NonNullable<ViewOptions['overlay']>>[0];

const CLEARED = Object.fromEntries(DISPLAY_KEYS.map((key) => [key, undefined]));

/** One view, or two that share a camera and a colour range. */
export class Stage {
  readonly element = byId('stage');
  readonly canvases = [...this.element.querySelectorAll('canvas')];
  readonly views: View[] = [];
  /** What tools draw over each view. */
  readonly overlays: ((context: Context, view: View) => void)[] = [];

  async show(simulations: readonly Simulation[], captions: readonly string[], options: ViewOptions): Promise<void> {
    const { views } = this;
    for (const view of views.splice(simulations.length)) view.destroy();
    const [{ lower, upper }] = simulations.map(({ grid }) => grid);
    const aspect = lower.length === 2 ? (upper[0] - lower[0]) / (upper[1] - lower[1]) / (options.mirror ? 2 : 1) : 1.3;
    this.element.style.setProperty('--aspect', String(aspect));
    this.element.className = simulations.length < 2 ? '' : aspect > 1.7 ? 'pair wide' : 'pair';
    this.canvases.forEach((canvas, place) => {
      const figure = canvas.parentElement as HTMLElement;
      figure.hidden = place >= simulations.length;
      (figure.firstElementChild as HTMLElement).textContent = simulations.length > 1 ? captions[place] : '';
      canvas.ariaLabel = `The field ${options.field}, by ${captions[place]}. Plus and minus zoom, and arrows move.`;
    });
    for (const [place, simulation] of simulations.entries()) {
      const overlay = (context: Context): void => this.overlays.forEach((draw) => draw(context, views[place]));
      views[place] ??= new View(this.canvases[place], simulation, { overlay });
      views[place].follow(views[0]);
      await views[place].show(simulation, { ...CLEARED, ...options });
    }
  }

  /** In order, since the second takes its range from the first. */
  async draw(): Promise<void> {
    for (const view of this.views) await view.draw();
  }
}
