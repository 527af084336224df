import { gaussLegendre } from '../../src-main/numerics/quadrature.ts';

/** The four end flows of a π, from complex currents. */
export function acFlows({ g, b, halfCharging }, near, far, angle) {
  const into = (here, there, turn) => {
    const [re, im] = [here - there * Math.cos(turn), there * Math.sin(turn)];
    return [here * (g * re - b * im), -here * (g * im + b * re + halfCharging * here)];
  };
  return [...into(near, far, angle), ...into(far, near, -angle)];
}

export function fittedFlows({ bends, flows }, near, far, angle) {
  const piece = bends.filter((bend) => angle > bend).length;
  return flows.map(
    ({ byLevel, byDrop, slopes, intercepts }) =>
      byLevel * (far - 1) + byDrop * (near - far) + slopes[piece] * angle + intercepts[piece],
  );
}

const FINE = { voltage: gaussLegendre(11), angle: gaussLegendre(3) };
const SLICES = 13;

/** The root mean square errors of P and Q over the fit's domain, at other knots than it was fitted on. */
export function fitErrors(data, fit) {
  const [low, high] = fit.domain.box.angle;
  const ends = Array.from({ length: SLICES + 1 }, (_, at) => low + ((high - low) * at) / SLICES);
  const squares = [0, 0];
  let volume = 0;
  fit.domain.integrate(FINE, ends, (near, far, angle, weight) => {
    const exact = acFlows(data, near, far, angle);
    fittedFlows(fit, near, far, angle).forEach(
      (flow, at) => (squares[at % 2] += weight * (flow - exact[at]) ** 2),
    );
    volume += 2 * weight;
  });
  return { p: Math.sqrt(squares[0] / volume), q: Math.sqrt(squares[1] / volume) };
}
