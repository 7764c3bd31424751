// The exponential and power cones and their duals, by their definitions.

type Point = readonly [x: number, y: number, z: number];

/** Whether a point lies strictly inside the cone, and a direction that leads inside from anywhere. */
interface Definition {
  contains(point: Point, alpha: number): boolean;
  readonly inwards: Point;
}

const mean = (x: number, y: number, alpha: number): number => (x > 0 && y > 0 ? x ** alpha * y ** (1 - alpha) : 0);

const DEFINITIONS = new Map<string, Definition>([
  ['exponential', { contains: ([x, y, z]) => y > 0 && x > y * Math.exp(z / y), inwards: [1, 1, -1] }],
  ['dual-exponential', { contains: ([x, y, z]) => z < 0 && x > -z * Math.exp(y / z - 1), inwards: [1, 1, -1] }],
  ['power', { contains: ([x, y, z], a) => mean(x, y, a) > Math.abs(z), inwards: [1, 1, 0] }],
  ['dual-power', { contains: ([x, y, z], a) => mean(x / a, y / (1 - a), a) > Math.abs(z), inwards: [1, 1, 0] }],
]);

/** Only a power cone whose name holds its exponent is known. */
function parse(cone: string): { definition: Definition; alpha: number } | undefined {
  const [family, alpha] = cone.split(':alpha=');
  const definition = DEFINITIONS.get(family);
  return definition && family.endsWith('power') === Number.isFinite(+alpha) ? { definition, alpha: +alpha } : undefined;
}

/** The name of a cone's dual. All but these are their own. */
export const dualOf = (cone: string): string =>
  !parse(cone) ? cone : cone.startsWith('dual-') ? cone.slice('dual-'.length) : `dual-${cone}`;

/** The longest step inwards that any three rows need, found by bisection. Nothing for another cone. */
export function stepInside(cone: string, rows: Float64Array): number | undefined {
  const parsed = parse(cone);
  if (!parsed) return undefined;
  const { contains, inwards } = parsed.definition;
  let longest = 0;
  for (let k = 0; k < rows.length; k += 3) {
    const [x, y, z] = rows.subarray(k, k + 3);
    const suffices = (step: number): boolean =>
      contains([x + step * inwards[0], y + step * inwards[1], z + step * inwards[2]], parsed.alpha);
    if (suffices(longest)) continue;
    let [low, high] = [longest, longest + 4 * Math.hypot(x, y, z)];
    for (let halving = 0; halving < 60; halving++) {
      const middle = (low + high) / 2;
      if (suffices(middle)) high = middle;
      else low = middle;
    }
    longest = high;
  }
  return longest;
}
