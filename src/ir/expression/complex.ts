import { scalar, type Operand, type Scalar } from './scalar.js';

/** A symbolic complex number. */
export class Complex {
  readonly re: Scalar;
  readonly im: Scalar;

  constructor(re: Operand, im: Operand) {
    this.re = scalar(re);
    this.im = scalar(im);
  }

  plus({ re, im }: Complex): Complex {
    return new Complex(this.re.plus(re), this.im.plus(im));
  }
  minus({ re, im }: Complex): Complex {
    return new Complex(this.re.minus(re), this.im.minus(im));
  }
  times({ re, im }: Complex): Complex {
    return new Complex(this.re.times(re).minus(this.im.times(im)), this.re.times(im).plus(this.im.times(re)));
  }
  scaled(factor: Operand): Complex {
    return new Complex(this.re.times(factor), this.im.times(factor));
  }
  conjugate(): Complex {
    return new Complex(this.re, this.im.negated());
  }
  inverse(): Complex {
    return this.conjugate().scaled(scalar(1).over(this.re.squared().plus(this.im.squared())));
  }
  timesI(): Complex {
    return new Complex(this.im.negated(), this.re);
  }
}
