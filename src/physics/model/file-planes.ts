import type { Path } from '../../base/errors.js';
import type { Scope } from '../../ir/expression/parse.js';
import type { Scalar } from '../../ir/expression/scalar.js';
import type { FileField } from '../../mesh/formulas/file-field.js';
import type { FormulaReader, Source } from '../../mesh/formulas/formula.js';
import type { Coefficient, Point } from './equation.js';

export interface FilePlanes {
  /** Reads a formula that kernels evaluate. Its files join `coefficients`. */
  read(source: Source, path: Path, variables?: readonly string[]): { at(point: Point, variables?: Scope): Scalar };
  readonly coefficients: readonly Coefficient[];
}

/** Kernels cannot read files, so each file that a formula uses becomes a coefficient field, after those of `taken`. */
export function filePlanes(formula: FormulaReader, taken: readonly Coefficient[]): FilePlanes {
  const [coefficients, places] = [[...taken], new Map<FileField, number>()];
  return {
    coefficients,
    read(source, path, variables) {
      const { files, at } = formula(source, path, variables);
      for (const file of files.filter((each) => !places.has(each))) {
        places.set(file, coefficients.length);
        coefficients.push({ name: `file ${coefficients.length}`, formula: formula(file, path), isHidden: true });
      }
      return {
        at: (point, values) =>
          at(
            { ...point, stored: new Map([...places].map(([file, place]) => [file, point.coefficients[place]])) },
            values,
          ),
      };
    },
  };
}
