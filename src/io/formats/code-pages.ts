/** Text, and the code page that was guessed for it if it was not Unicode. */
export interface Decoded {
  readonly text: string;
  readonly guessed?: string;
}

const SAMPLE_BYTES = 2 ** 16;
/** Signs that stand beside words and numbers, but not between letters. */
const SIGNS = /(?<!\p{L})[°µ²³±×·½¼¾€£§©®™«»…•º№¿¡„]+|[°²³®™«»…º]+(?!\p{L})|[\u00a0–—‘’“”\u3000-\u303f\uff01-\uff1f]/gu;
const LATIN = /^(?!.*[^A-Za-z]{4})(?=.*[A-Za-z]|.{1,2}$)(\p{Lu}?\p{Ll}+|[\p{Lu}ß]+)$/u;
const CYRILLIC = /^([А-ЯЁЄІЇҐЎЈЉЊЋЂЏ]?[а-яёєіїґўјљњћђџ]+|[А-ЯЁЄІЇҐЎ]+)$/;
const GREEK = /^(?=.*[άέήίόύώΆΈΉΊΌΎΏ]|.{1,3}$)[Α-ΩΆΈΉΊΌΎΏ]?[α-ρσ-ωάέήίόύώϊϋ]*ς?$/;

/** What a word looks like in each. Where several fit, the first is taken, so the narrower come first. */
const CODE_PAGES: readonly (readonly [name: string, word: RegExp])[] = [
  ['windows-1252', LATIN],
  ['windows-1250', LATIN],
  ['windows-1253', GREEK],
  ['windows-1251', CYRILLIC],
  ['koi8-r', CYRILLIC],
  ['euc-kr', /^[A-Za-z]*[가-힣]{1,7}$/],
  ['gbk', /^[一-鿿A-Za-z]+$/],
  ['shift_jis', /^[ぁ-ヿ一-鿿A-Za-z]+$/],
];

/** As a stream, or some versions of Node take Windows-1252 for Latin-1. Undefined if the bytes are not of that kind. */
function decodeAs(name: string, bytes: Uint8Array): string | undefined {
  try {
    const decoder = new TextDecoder(name, { fatal: true });
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}

/** The share of the words beyond ASCII that look right. */
function fitOf(name: string, word: RegExp, sample: Uint8Array): number {
  // Chinese text keeps to GB 2312, whose bytes are all high. Japanese is mostly valid GBK too, but does not.
  if (name === 'gbk' && sample.some((byte) => byte >= 0x81 && byte <= 0xa0)) return 0;
  const text = decodeAs(name, sample);
  if (text === undefined) return 0;
  const words = text
    .replace(SIGNS, ' ')
    .split(/[^A-Za-z\P{ASCII}]+/u)
    .filter((each) => /\P{ASCII}/u.test(each));
  return words.length === 0 ? 1 : words.filter((each) => word.test(each.slice(0, 100))).length / words.length;
}

/** The start of a file, to the end of a line, so that no character is cut. */
function sampleOf(bytes: Uint8Array): Uint8Array {
  const end = bytes.length > SAMPLE_BYTES ? bytes.lastIndexOf(10, SAMPLE_BYTES) : bytes.length;
  return bytes.subarray(0, end > 0 ? end : SAMPLE_BYTES);
}

/** Text in a code page is seldom valid UTF-8 by chance. */
function isDamagedUtf8(sample: Uint8Array): boolean {
  const beyondAscii = new TextDecoder().decode(sample).match(/\P{ASCII}/gu) ?? [];
  return 4 * beyondAscii.filter((character) => character === '\ufffd').length < beyondAscii.length;
}

/** Keys, numbers and expressions are ASCII, so a wrong guess can touch only comments, titles and names. */
export function decodeCodePage(bytes: Uint8Array): Decoded {
  const sample = sampleOf(bytes);
  if (isDamagedUtf8(sample)) return { text: new TextDecoder().decode(bytes), guessed: 'UTF-8 with stray bytes' };
  const fits = CODE_PAGES.map(([name, word]) => fitOf(name, word, sample));
  const [guessed] = CODE_PAGES[fits.indexOf(Math.max(...fits))];
  const text = Math.max(...fits) > 0.5 ? decodeAs(guessed, bytes) : undefined;
  if (text !== undefined) return { text, guessed };
  return { text: new TextDecoder('windows-1252').decode(bytes, { stream: true }), guessed: 'windows-1252' };
}
