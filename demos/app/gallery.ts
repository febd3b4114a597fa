import type { Case } from 'bowshock';
import { parseCase } from 'bowshock/formats';
import { FIRST_CASE, builtInTexts, pictures } from './built-in.js';
import { fill, h } from './dom.js';
import { nameOf } from './session.js';

const dimensionsOf = ({ grid }: Case): number => [grid.cells].flat().length;

const followsGas = ({ grid, equation }: Case): boolean => grid.moving || nameOf(equation) === 'lagrangian-euler';

const isViscous = ({ equation }: Case): boolean => nameOf(equation) === 'navier-stokes';

/** A case is on the first shelf that takes it. */
const SHELVES: Record<string, (given: Case) => boolean> = {
  'Bodies in a stream': (given) =>
    !followsGas(given) &&
    !isViscous(given) &&
    dimensionsOf(given) > 1 &&
    ('bodies' in given || 'freestream' in given || 'map' in given.grid),
  'Shocks and instabilities': (given) =>
    !followsGas(given) && dimensionsOf(given) > 1 && nameOf(given.equation) === 'euler',
  'Viscous flow': isViscous,
  'Meshes that move with the gas': followsGas,
  'Water, and other equations': (given) => nameOf(given.equation) !== 'euler',
  'Shock tubes and nozzles': () => true,
};

const EXAMPLES = { plain: 'a plain page', three: 'three.js', worker: 'a worker' };

function card(name: string, given: Case): HTMLElement {
  const picture = pictures.get(name);
  return h(
    'a',
    { className: 'card', href: `#case=${name}` },
    picture
      ? h('img', { src: picture, alt: '', loading: 'lazy', width: 400, height: 250 })
      : h('div', { className: 'blank' }),
    h('h3', {}, given.title ?? name, h('small', {}, `${dimensionsOf(given)}D`)),
    h('p', {}, given.description ?? ''),
  );
}

export function mountGallery(page: HTMLElement): void {
  const cases = [...builtInTexts]
    .map(([name, text]) => ({ name, given: parseCase(text).value }))
    .sort(
      (a, b) =>
        Number(b.name === FIRST_CASE) - Number(a.name === FIRST_CASE) ||
        Number(dimensionsOf(a.given) === 1) - Number(dimensionsOf(b.given) === 1),
    );
  const shelfOf = (given: Case): string | undefined => Object.keys(SHELVES).find((title) => SHELVES[title](given));
  const examples = Object.entries(EXAMPLES).flatMap(([name, label], place) => [
    place ? ', ' : '',
    h('a', { href: `./examples/${name}.html` }, label),
  ]);
  fill(
    page,
    h('h1', {}, 'Gallery'),
    h(
      'p',
      { className: 'lead' },
      'Each case runs live. Open one, and change anything. The solver also runs in ',
      ...examples,
      '.',
    ),
    ...Object.keys(SHELVES).flatMap((title) => [
      h('h2', {}, title),
      h(
        'div',
        { className: 'cards' },
        ...cases.filter(({ given }) => shelfOf(given) === title).map(({ name, given }) => card(name, given)),
      ),
    ]),
  );
}
