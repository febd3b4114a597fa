import { brief, h } from './dom.js';

const labelled = (label: string, ...rest: (Node | string)[]): HTMLElement =>
  h('label', { className: 'control' }, h('span', {}, label), ...rest);

export function button(
  name: string,
  onclick: () => unknown,
  extra: Partial<HTMLButtonElement> = {},
): HTMLButtonElement {
  return h('button', { type: 'button', name, onclick: () => void onclick(), ...extra }, name);
}

export interface Slider {
  readonly min: number;
  readonly max: number;
  readonly step: number;
  readonly value: number;
  readonly format?: (value: number) => string;
  /** True waits for the release, where a change is costly. */
  readonly isLazy?: boolean;
  readonly name?: string;
  /** Shown in place of the value until it is moved. */
  readonly placeholder?: string;
}

export function slider(label: string, settings: Slider, change: (value: number) => void): HTMLElement {
  const { value, step, format = brief, isLazy, name = label } = settings;
  const [min, max] = [Math.min(settings.min, value), Math.max(settings.max, value)];
  const shown = h('span', { className: 'value', ariaHidden: 'true' });
  const input = h('input', { type: 'range', name, min: `${min}`, max: `${max}`, step: `${step}`, value: `${value}` });
  const show = (current: number, text = format(current)): void => {
    input.ariaValueText = shown.textContent = text;
    input.style.setProperty('--share', `${(100 * (current - min)) / (max - min || 1)}%`);
  };
  show(value, settings.placeholder);
  input.addEventListener('input', () => show(input.valueAsNumber));
  input.addEventListener(isLazy ? 'change' : 'input', () => change(input.valueAsNumber));
  return labelled(label, shown, input);
}

export type Choice =
  string | { readonly value: string; readonly label: string; readonly title?: string; readonly disabled?: boolean };

export function select(
  label: string,
  choices: readonly Choice[],
  value: string,
  change: (value: string) => void,
  name = label,
): HTMLElement {
  const all = choices.map((choice) => (typeof choice === 'string' ? { value: choice, label: choice } : choice));
  if (!all.some((choice) => choice.value === value)) all.push({ value, label: value });
  const options = all.map(({ label: text, ...rest }) => h('option', { ...rest, selected: rest.value === value }, text));
  const input = h('select', { name, onchange: () => change(input.value) }, ...options);
  return labelled(label, input);
}

export function toggle(label: string, checked: boolean, change: (checked: boolean) => void, name = label): HTMLElement {
  const input = h('input', { type: 'checkbox', name, checked, onchange: () => change(input.checked) });
  return h('label', { className: 'toggle' }, input, label);
}

/** Buttons of which one is pressed. */
export function segments<Name extends string>(
  names: readonly Name[],
  value: Name,
  change: (name: Name) => void,
): HTMLElement {
  const buttons = names.map((name) =>
    button(
      name,
      () => {
        for (const each of buttons) each.ariaPressed = String(each.name === name);
        change(name);
      },
      { ariaPressed: String(name === value) },
    ),
  );
  return h('div', { className: 'segments', role: 'group' }, ...buttons);
}

export function row(...children: Parameters<typeof h>[2][]): HTMLElement {
  return h('div', { className: 'row' }, ...children);
}
