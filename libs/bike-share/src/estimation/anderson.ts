import { addScaled } from '@modeshare/econometrics';
import { dot } from '@modeshare/numerics';

const MEMORY = 5;

/** Anderson's acceleration of a fixed point: gives a function from each point and its image to a better next point. */
export function accelerator(): (point: Float64Array, image: Float64Array) => Float64Array {
  // The changes in the residuals, made orthonormal, each with the change in the image that goes with it.
  let changes: { residual: Float64Array; image: Float64Array }[] = [];
  let last: (typeof changes)[number] | undefined;
  return (point, image) => {
    const residual = image.map((value, k) => value - point[k]);
    const before = last;
    last = { residual, image };
    const isWorse = before && dot(residual, residual) > dot(before.residual, before.residual);
    if (isWorse || changes.length === MEMORY) changes = [];
    if (!before || isWorse) return image;
    const change = {
      residual: residual.map((value, k) => value - before.residual[k]),
      image: image.map((value, k) => value - before.image[k]),
    };
    for (const held of changes) {
      const part = dot(held.residual, change.residual);
      addScaled(change.residual, -part, held.residual);
      addScaled(change.image, -part, held.image);
    }
    const size = Math.sqrt(dot(change.residual, change.residual));
    if (size > 0)
      changes.push({
        residual: change.residual.map((value) => value / size),
        image: change.image.map((value) => value / size),
      });
    const next = image.slice();
    for (const held of changes) addScaled(next, -dot(held.residual, residual), held.image);
    return next;
  };
}
