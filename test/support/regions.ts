import { Random } from '../../src-main/numerics/random.ts';
import { newCandidateUnit } from '../../src-shared/defaults.ts';
import { network } from './networks.ts';

/** A greenfield 110 kV region: scattered towns, candidate lines to each one's nearest neighbours, and a few sites. */
export function randomRegion(seed, { busCount, lineCount, siteCount, spacingKm = 18 }) {
  const random = new Random(seed);
  const side = spacingKm * Math.sqrt(busCount);
  const buses = [];
  const distance = (a, b) => Math.hypot(a.xKm - b.xKm, a.yKm - b.yKm);
  while (buses.length < busCount) {
    const loadMw = 6 + random.below(18);
    const bus = {
      xKm: side * random.next(),
      yKm: side * random.next(),
      loadMw,
      loadMvar: 0.33 * loadMw,
      vmax: 1.06,
    };
    if (buses.every((other) => distance(bus, other) > spacingKm / 2)) buses.push(bus);
  }
  const rank = (a, b) =>
    buses.filter((other) => distance(buses[a], other) < distance(buses[a], buses[b])).length;
  const pairs = buses.flatMap((_, a) =>
    buses
      .slice(0, a)
      .map((_, b) => ({ a, b, km: distance(buses[a], buses[b]), rank: Math.min(rank(a, b), rank(b, a)) })),
  );
  const branches = pairs
    .sort((p, q) => p.rank - q.rank || p.km - q.km)
    .slice(0, lineCount)
    .map(({ a, b, km }) => [
      b + 1,
      a + 1,
      {
        candidate: true,
        rPu: 0.001 * km,
        xPu: 0.0032 * km,
        bPu: 0.00035 * km,
        ratingMva: 120,
        cost: 10 * Math.round(30 * km + 80),
      },
    ]);
  const largeMw = siteCount > 1 ? 300 : 30 * busCount;
  const candidateUnits = Array.from({ length: siteCount }, (_, site) => site + 1).flatMap((busId) =>
    [
      [0.4 * largeMw, 22000],
      [largeMw, 38000],
    ].map(([pMaxMw, cost], type) =>
      newCandidateUnit({
        id: 2 * busId - 1 + type,
        busId,
        pMaxMw,
        qMinMvar: -pMaxMw / 3,
        qMaxMvar: pMaxMw / 2,
        maxUnits: 2 - type,
        cost,
      }),
    ),
  );
  return network({ buses, branches, candidateUnits });
}
