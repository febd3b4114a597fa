import { describe, expect, it } from 'vitest';
import { glyphOf } from '../../../src/io/picture/font.js';
import { fitText, textWidth, TITLE_TEXT } from '../../../src/io/picture/text.js';

describe('text', () => {
  it('has a distinct, finite glyph for each printable character, and one box for the rest', () => {
    const printable = Array.from({ length: 95 }, (_, i) => String.fromCharCode(32 + i));
    const glyphs = [...printable, 'ρ'].map(glyphOf);
    expect(new Set(glyphs.map((glyph) => JSON.stringify(glyph))).size).toBe(96);
    expect(glyphs.flatMap(({ strokes }) => strokes.flat(2)).every(Number.isFinite)).toBe(true);
    expect(glyphOf('ρ')).toEqual(glyphOf('\n'));
  });

  it('is cut only when it does not fit', () => {
    expect(fitText('Sod', TITLE_TEXT, 200)).toBe('Sod');
    const cut = fitText('Shock tube '.repeat(20), TITLE_TEXT, 200);
    expect(cut).toMatch(/^Shock tube .*\.\.\.$/);
    expect(textWidth(cut, TITLE_TEXT)).toBeLessThanOrEqual(200);
  });
});
