import { expect, it } from 'vitest';
import { checkCase } from '../../host/api/check-case.js';
import { parseCase } from '../../host/api/formats.js';
import { readCombinations } from '../../host/cli/sweep/variations.js';
import { parseOverride } from '../../src/case/overrides.js';

it.each(['u: ! (y > 2)', 'u: { v: ! (y > 2) }', 'u: [1, ! y]', 'u: !(y > 2)', 'u: !y', 'u:\n  ! "y > 2"'])(
  'the "!" of %j is not dropped',
  (text) => expect(() => parseCase(text)).toThrow(/^line \d, column \d+: YAML takes a "!".*in quotes/),
);

it('a thousands separator or a decimal comma that a leading zero betrays is refused, wherever commas part values', () => {
  expect(() => parseCase('a: 1\ngrid: { cells: [2,048, 16] }')).toThrow(/^line 2, column 19: the comma in "2,048"/);
  expect(() => parseCase('times: [0,05]')).toThrow(/"0,05"/);
  expect(() => parseOverride('grid.cells=4,096')).toThrow(/"4,096"/);
  expect(() => readCombinations(['grid.cells=512,1,024'])).toThrow(/--vary grid\.cells: the comma in "1,024"/);
  const { value } = parseCase("a: [100,200,0,0.5, 08]\nb: 'max(1,024)'\nc: '!(x > 1)'");
  expect(value).toEqual({ a: [100, 200, 0, 0.5, 8], b: 'max(1,024)', c: '!(x > 1)' });
});

/** By a table of all that the decoder knows, since nothing encodes these. */
function encode(text: string, codePage: string) {
  const decoder = new TextDecoder(codePage);
  const decode = (bytes: number[]) => decoder.decode(Uint8Array.from(bytes), { stream: true }) + decoder.decode();
  const table = new Map<string, number[]>();
  for (let code = 0xffff; code > 0; code = code === 0x8100 ? 0xff : code - 1) {
    const bytes = code > 0xff ? [code >> 8, code & 0xff] : [code];
    if (code > 0xff && !/jis|gbk|kr/.test(codePage)) continue;
    table.set(decode(bytes), bytes);
  }
  return Uint8Array.from([...text].flatMap((character) => table.get(character)));
}

it.each([
  ['windows-1252', 'Stoßrohr für Öl, 20 °C – größer'],
  ['windows-1252', 'Tube à choc, cœur “créé” à 5 µm'],
  ['windows-1250', 'Fala uderzeniowa, przepływ naddźwiękowy'],
  ['windows-1251', 'Ударная волна в трубе'],
  ['windows-1251', 'Сопло'],
  ['koi8-r', 'Ударная волна'],
  ['windows-1253', 'Κρουστικό κύμα'],
  ['shift_jis', '衝撃波管の問題'],
  ['gbk', '激波管问题'],
  ['euc-kr', '충격파 관'],
])('a title in %s is read, and the guess is told: %s', (codePage, title) => {
  const { value, warnings } = parseCase(encode(`title: ${title}\ntime: { end: 1 }\n`, codePage));
  expect(value.title).toBe(title);
  expect(warnings).toEqual([expect.stringContaining(`not in UTF-8, and was read as ${codePage}`)]);
});

it('a stray byte does not garble a title in UTF-8', () => {
  const bytes = Buffer.concat([Buffer.from('title: Сопло # '), Buffer.of(0xb0)]);
  expect(parseCase(bytes).value.title).toBe('Сопло');
});

it('a comment in a code page, and a title in UTF-8, raise no doubt', () => {
  expect(parseCase(encode('# Сопло\ntitle: Nozzle', 'windows-1251')).warnings).toEqual([]);
  expect(parseCase(Buffer.from('title: Сопло'))).toMatchObject({ value: { title: 'Сопло' }, warnings: [] });
});

it.each(['solid', 'distance'])('a tracer may be called %s only where there are no bodies', async (name) => {
  const gas = {
    equation: { name: 'euler', tracers: [name] },
    grid: { cells: [12, 12] },
    initial: { rho: 1, p: 1, [name]: 0.5 },
    scheme: 'rusanov',
    time: { end: 1 },
  };
  expect((await checkCase(gas)).primitives).toContain(name);
  const bodies = [{ shape: 'circle', center: [0.5, 0.5], radius: 0.3 }];
  await expect(checkCase({ ...gas, bodies })).rejects.toThrow(`equation: with bodies, "${name}" is the field`);
});
