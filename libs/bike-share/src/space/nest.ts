const BITS = new DataView(new ArrayBuffer(8));
const STEPS = 256;
const STEP_INVERSES = Float64Array.from({ length: STEPS }, (_, k) => 1 / (1 + (k + 0.5) / STEPS));
const OCTAVE_INVERSES = Float64Array.from({ length: 2048 }, (_, exponent) => 2 ** (1023 - exponent));

/**
 * The stations as one nest against not riding (McFadden's nested logit). A station's odds are exp(utility / λ), where λ is the
 * nesting parameter. If those in stock have odds that add up to D, a person rides with the chance D^λ / (1 + D^λ), from each in
 * proportion to its odds. At λ = 1 that is the plain logit of Kabra et al. (2020).
 */
export class Nest {
  private readonly ofOctave: Float64Array;
  private readonly ofStep: Float64Array;

  constructor(readonly nesting: number) {
    this.ofOctave = OCTAVE_INVERSES.map((inverse, exponent) => exponent && inverse ** -nesting);
    this.ofStep = STEP_INVERSES.map((inverse) => inverse ** -nesting);
  }

  /** D^λ, to nine figures, from tables of D's exponent and leading bits. With `**`, powers took most of a run. */
  power(total: number): number {
    const { nesting } = this;
    if (nesting === 1) return total;
    BITS.setFloat64(0, total);
    const high = BITS.getUint32(0);
    const octave = high >>> 20;
    const step = (high >>> 12) & (STEPS - 1);
    const rest = total * OCTAVE_INVERSES[octave] * STEP_INVERSES[step] - 1;
    return this.ofOctave[octave] * this.ofStep[step] * (1 + nesting * rest * (1 + 0.5 * (nesting - 1) * rest));
  }

  /** The chance of riding. */
  rides(total: number): number {
    const power = this.power(total);
    return power / (1 + power);
  }
}
