import { Random } from '../../src-main/numerics/random.ts';
import { newBranch, newBus, newGenerator, newNetwork } from '../../src-shared/defaults.ts';

const numbered = (rows, make) => rows.map((row, at) => make({ id: at + 1, ...row }));

/** A network from partial rows. Ids and bus numbers count from 1, and a branch may be `[from, to, fields]`. */
export function network({ buses, branches = [], generators = [], ...rest }) {
  return {
    ...newNetwork(),
    buses: numbered(buses, newBus),
    branches: numbered(
      branches.map(([fromBusId, toBusId, fields]) => ({
        fromBusId,
        toBusId,
        rPu: 0.01,
        xPu: 0.05,
        ...fields,
      })),
      newBranch,
    ),
    generators: numbered(generators, newGenerator),
    ...rest,
  };
}

export const source = (busId, fields = {}) => ({
  busId,
  pMaxMw: 1000,
  qMinMvar: -1000,
  qMaxMvar: 1000,
  ...fields,
});

/** A connected, lightly loaded network with loops, parallel circuits, taps, shifts and shunts. */
export function randomNetwork(seed, size) {
  const random = new Random(seed);
  const between = (low, high) => low + (high - low) * random.next();
  const buses = Array.from({ length: size }, (_, i) => ({
    type: i === 0 ? 'reference' : random.next() < 0.2 ? 'voltage' : 'load',
    loadMw: between(0, 8),
    loadMvar: between(-1, 3),
    shuntMw: between(0, 0.3),
    shuntMvar: between(-1, 2),
  }));
  const branch = (from, to) => [
    from,
    to,
    {
      rPu: between(0, 0.02),
      xPu: between(0.01, 0.08),
      bPu: between(0, 0.02),
      ratingMva: between(20, 80),
      ...(random.next() < 0.2 && { tap: between(0.97, 1.03), shiftDeg: between(-2, 2) }),
    },
  ];
  const toEarlier = (bus) => branch(bus, 1 + random.below(bus - 1));
  const branches = buses
    .slice(1)
    .flatMap((_, i) => [toEarlier(i + 2), ...(random.next() < 0.4 ? [toEarlier(i + 2)] : [])]);
  const generators = buses.flatMap((bus, i) =>
    bus.type === 'load' ? [] : [source(i + 1, { pMw: between(0, 15), vg: between(1, 1.03) })],
  );
  return network({ buses, branches, generators });
}
