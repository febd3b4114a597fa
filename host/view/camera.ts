import { mat4, vec3 } from 'gl-matrix';

const FIELD_OF_VIEW = 0.5;
const MOST_ZOOM = 500;

/** A rectangle in CSS pixels, from the canvas's top left corner. */
export interface Rectangle {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

const clamp = (value: number, low: number, high: number): number => Math.min(high, Math.max(low, value));

/** Where a view looks. Linked views share one. */
export class Camera {
  zoom = 1;
  /** The point of the whole picture that is at the middle of the view, as shares from its top left corner. */
  private centre = [0.5, 0.5];
  private turn = -0.65;
  private tilt = 0.4;

  reset(): void {
    Object.assign(this, new Camera());
  }

  /** Where the whole picture lies, given its size at no zoom. Along an axis that it overflows, it leaves no gap. */
  place(area: Rectangle, width: number, height: number): Rectangle {
    const sizes = [width, height];
    const [x, y] = [area.width, area.height].map((room, axis) => {
      const margin = Math.min(0.5, room / 2 / sizes[axis]);
      this.centre[axis] = clamp(this.centre[axis], margin, 1 - margin);
      return room / 2 - this.centre[axis] * sizes[axis];
    });
    return { x: area.x + x, y: area.y + y, width, height };
  }

  /** Moves the picture by shares of its size. */
  pan(right: number, down: number): void {
    this.centre = [this.centre[0] - right, this.centre[1] - down];
  }

  /** Keeps one point of the picture, given as shares of it, in its place. */
  magnify(factor: number, fixed: readonly number[] = this.centre, least = 1): void {
    const zoom = clamp(this.zoom * factor, least, MOST_ZOOM);
    this.centre = this.centre.map((part, axis) => fixed[axis] + ((part - fixed[axis]) * this.zoom) / zoom);
    this.zoom = zoom;
  }

  orbit(turn: number, tilt: number): void {
    this.turn -= turn;
    this.tilt = clamp(this.tilt + tilt, -1.5, 1.5);
  }

  /** From the unit box to clip space, with y up, for a box of these proportions. */
  boxToClip(proportions: readonly number[], aspect: number): mat4 {
    const [x, y, z] = proportions;
    const radius = Math.hypot(x, y, z) / 2;
    const distance = radius / Math.sin(FIELD_OF_VIEW / 2);
    const { turn, tilt } = this;
    const toward = vec3.fromValues(Math.sin(turn) * Math.cos(tilt), Math.sin(tilt), Math.cos(turn) * Math.cos(tilt));
    const lens = this.zoom * Math.min(1, aspect);
    const matrix = mat4.fromScaling(mat4.create(), [lens, lens, 1]);
    const projection = mat4.perspectiveZO(mat4.create(), FIELD_OF_VIEW, aspect, distance / 4, 2 * distance);
    mat4.multiply(matrix, matrix, projection);
    mat4.multiply(
      matrix,
      matrix,
      mat4.lookAt(mat4.create(), vec3.scale(toward, toward, distance), [0, 0, 0], [0, 1, 0]),
    );
    mat4.scale(matrix, matrix, [x, y, z]);
    return mat4.translate(matrix, matrix, [-0.5, -0.5, -0.5]);
  }
}
