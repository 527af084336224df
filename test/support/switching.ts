import { Random } from '../../src-main/numerics/random.ts';
import { network, source } from './networks.ts';
import { polynomial } from './operation.ts';

/** A 500 kV line of about 240 km with its shunt reactors, from a unit that can absorb only 80.7 MVAr. */
export const longLine = (qMinMvar = -80.7) =>
  network({
    buses: [
      { type: 'reference', baseKv: 500, vmin: 1, vmax: 1 },
      { baseKv: 500, vmin: 0.9, vmax: 1.1 },
    ],
    branches: [[1, 2, { rPu: 0.0024, xPu: 0.027, bPu: 1.1894, ratingMva: 1500, inService: false }]],
    generators: [source(1, { pMaxMw: 275, qMinMvar, qMaxMvar: 90 })],
  });

/** A tree with some more branches. In a feeder those are open ties, and it may have two sources. */
export function loopedNetwork(seed, size, extra, { feeder = false, sources = 1, congested = false } = {}) {
  const random = new Random(seed);
  const between = (low, high) => low + (high - low) * random.next();
  const buses = Array.from({ length: size }, (_, i) =>
    i < sources
      ? { type: 'reference', vmin: 0.9, vmax: 1.1 }
      : { loadMw: between(2, 20), loadMvar: between(-2, 8), vmin: 0.9, vmax: 1.1 },
  );
  const branch = (from, to, fields = {}) => [
    from,
    to,
    {
      rPu: between(0.002, 0.04),
      xPu: between(0.01, 0.08),
      ratingMva: congested ? size * random.pick([2, 6, 20]) : random.next() < 0.3 ? between(15, 60) : 0,
      ...fields,
    },
  ];
  const tree = buses.slice(sources).map((_, at) => {
    const bus = at + sources + 1;
    return branch(bus, Math.max(1, bus - 1 - random.below(3)), { switchable: random.next() < 0.85 });
  });
  const more = Array.from({ length: extra }, () => {
    const from = 1 + random.below(size);
    return branch(from, 1 + ((from + random.below(size - 1)) % size), { inService: !feeder });
  });
  const generators = buses
    .slice(0, sources)
    .map((_, i) => source(i + 1, { activeCost: polynomial(10 + i, 0) }));
  if (!feeder) {
    buses[size - 1].type = 'voltage';
    generators.push(source(size, { pMw: 10, activeCost: polynomial(40, 0) }));
  }
  return network({ buses, branches: [...tree, ...more], generators });
}

/** Every state of the switches that supplies each bus, found by counting and not by the study's own rules. */
export function* everyTopology(net, { radial = false, maxOperations = null } = {}) {
  const free = net.branches.filter(({ switchable, inService }) => switchable && (radial || inService));
  for (let bits = 0; bits < 2 ** free.length; bits++) {
    const flipped = free.filter((_, at) => (bits >> at) & 1);
    if (flipped.length > (maxOperations ?? Infinity)) continue;
    const branches = net.branches.map((each) =>
      flipped.includes(each) ? { ...each, inService: !each.inService } : each,
    );
    const closed = branches.filter(({ inService }) => inService);
    const reached = new Set(net.buses.filter(({ type }) => type === 'reference').map(({ id }) => id));
    if (radial && closed.length !== net.buses.length - reached.size) continue;
    for (const bus of reached)
      for (const { fromBusId: from, toBusId: to } of closed)
        if (from === bus || to === bus) reached.add(from + to - bus);
    if (reached.size === net.buses.length) yield { ...net, branches };
  }
}
