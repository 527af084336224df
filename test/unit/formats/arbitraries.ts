import * as fc from 'fast-check';
import { newNetwork } from '../../../src-shared/defaults.ts';

const AWKWARD = [
  "St John's; east",
  '=1+1',
  '+A1',
  '-2',
  '@SUM(A1)',
  "'=x",
  '100% ]}',
  'mpc.ne_branch = [1 2 3];',
  '%{',
  'Süd',
  '東京 ⚡',
  '"q", /r',
  'a\nb',
  'a\tb',
  '...',
  '__proto__',
  '<b>&amp;</b>',
  '_x000D_',
  '007',
  'From',
  'Total',
  '# 1',
  'C:\\n',
];
export const name = fc.oneof(fc.constantFrom('', ...AWKWARD), fc.string({ unit: 'binary', maxLength: 8 }));

const between = (min, max) => fc.double({ min, max, noNaN: true }).map((x) => x + 0);
const real = fc.oneof(
  fc.integer({ min: -999, max: 999 }),
  between(-1e6, 1e6),
  fc.integer().map((n) => n / 1000),
);
const positive = fc.oneof(between(0.001, 1000), fc.integer({ min: 1, max: 400 }));
const upper = fc.oneof(positive, fc.constant(Infinity));
const lower = upper.map((x) => -x);
const nullable = (value) => fc.option(value);
const pin = fc.constantFrom('free', 'required', 'forbidden');
const record = (fields) => fc.record(fields, { noNullPrototype: true });
const optional = (fields) => fc.record(fields, { requiredKeys: [], noNullPrototype: true });
const rows = (fields, constraints = {}) =>
  fc
    .array(record(fields), { maxLength: 4, ...constraints })
    .map((all) => all.map((row, k) => ({ id: k + 1, ...row })));

const foreign = {
  'psse.CKT': fc.constantFrom('A', '2'),
  'other.list': fc.array(fc.oneof(real, fc.constantFrom(NaN, Infinity))),
  note: name,
};
const extraColumns = (count) => fc.array(positive, { minLength: count, maxLength: count });
const limits = { pMinMw: lower, pMaxMw: upper, qMinMvar: lower, qMaxMvar: upper };
const curve = nullable(
  record({
    model: fc.constantFrom('piecewise', 'polynomial'),
    startup: real,
    shutdown: real,
    values: fc.oneof(extraColumns(2), extraColumns(4)),
  }),
);

const catalogues = record({
  scenarios: rows({ name, loadFactor: positive, hoursPerYear: positive }),
  profileSteps: rows({
    day: name,
    daysPerYear: positive,
    hours: positive,
    load: positive,
    solar: positive,
    wind: positive,
    price: real,
  }),
  conductors: rows({
    name,
    voltageKv: positive,
    rOhmPerKm: positive,
    xOhmPerKm: real,
    bMicrosiemensPerKm: positive,
    ratingAmps: positive,
    costPerKm: positive,
    fixedCost: positive,
  }),
  transformerTypes: rows({ name, ratingMva: positive, rPercent: positive, xPercent: real, cost: positive }),
  unitTypes: rows({ name, ...limits, cost: real, costPerMwh: real }),
  bankTypes: rows({ name, mvar: positive, cost: positive, switchedCost: positive }),
});

/** Any network of two to five buses, with every table filled and its ids as an import gives them. */
export const anyNetwork = fc
  .tuple(fc.uniqueArray(fc.integer({ min: 1, max: 999_997 }), { minLength: 2, maxLength: 5 }), catalogues)
  .chain(([numbers, tables]) => {
    const size = numbers.length;
    const busId = fc.integer({ min: 1, max: size });
    // A MATPOWER export moves automatic devices, so these are locked.
    const control = {
      automatic: fc.constant(false),
      heldBusId: nullable(busId),
      bandLow: real,
      bandHigh: real,
    };
    const typeIn = (table, id) => (id <= tables[table].length ? id : null);
    const typeId = fc.integer({ min: 1, max: 6 });
    return record({
      properties: record({
        name,
        description: fc.array(name).map((lines) => lines.join('\n')),
        baseMva: positive,
        currency: name,
        costUnit: positive,
        geographic: fc.boolean(),
      }),
      buses: rows(
        {
          name,
          type: fc.constantFrom('load', 'voltage', 'reference', 'isolated'),
          loadMw: real,
          loadMvar: real,
          shuntMw: real,
          shuntMvar: real,
          vm: positive,
          vaDeg: real,
          baseKv: fc.constantFrom(0, 20, 110),
          vmin: between(0, 1),
          vmax: between(1, 2),
          area: fc.nat(99),
          zone: fc.nat(99),
          place: nullable(fc.tuple(between(-500, 500), between(-500, 500))),
          banksAllowed: fc.boolean(),
          starPoint: fc.constant(false),
          activeResponse: fc.constant(null),
          reactiveResponse: fc.constant(null),
          priority: positive,
          damaged: fc.boolean(),
          carried: optional({
            ...foreign,
            'mpc.bus': extraColumns(4),
            'mpc.bus_owner': fc.constantFrom('A', "B'"),
          }),
        },
        { minLength: size, maxLength: size },
      ).map((all) =>
        all.map(({ place, ...bus }, k) => ({
          ...bus,
          number: numbers[k],
          xKm: place?.[0] ?? null,
          yKm: place?.[1] ?? null,
        })),
      ),
      branches: rows({
        name,
        kind: fc.constantFrom('line', 'transformer'),
        fromBusId: busId,
        step: fc.integer({ min: 1, max: size - 1 }),
        candidate: fc.boolean(),
        inService: fc.boolean(),
        switchable: fc.boolean(),
        changer: nullable(
          record({
            holds: fc.constantFrom('voltage', 'reactive', 'active'),
            lowest: positive,
            highest: positive,
            positions: fc.integer({ min: 2, max: 9999 }),
            ...control,
          }),
        ),
        pin,
        rPu: real,
        xPu: real,
        bPu: real,
        ratingMva: upper,
        emergencyRatingMva: upper,
        shortTermRatingMva: positive,
        tap: fc.constantFrom(0, 1, 0.975),
        shiftDeg: fc.constantFrom(0, -3.5),
        angleMinDeg: lower,
        angleMaxDeg: upper,
        cost: real,
        damaged: fc.boolean(),
        lengthKm: nullable(positive),
        typeId,
        typed: fc.shuffledSubarray(['lengthKm', 'rPu', 'xPu', 'bPu', 'ratingMva', 'cost']),
        carried: optional({ ...foreign, 'mpc.branch_limit.amps': positive, 'mpc.ne_branch.year': positive }),
      }).map((all) =>
        all
          .toSorted((a, b) => a.candidate - b.candidate)
          .map(({ step, changer, ...branch }, k) => ({
            ...branch,
            tapChanger: branch.kind === 'transformer' ? changer : null,
            id: k + 1,
            toBusId: ((branch.fromBusId - 1 + step) % size) + 1,
            typeId: typeIn(branch.kind === 'line' ? 'conductors' : 'transformerTypes', branch.typeId),
          })),
      ),
      generators: rows({
        name,
        busId,
        inService: fc.boolean(),
        pMw: real,
        qMvar: real,
        ...limits,
        vg: positive,
        baseMva: positive,
        activeCost: curve,
        reactiveCost: curve,
        profile: fc.constantFrom('none', 'solar', 'wind', 'price'),
        damaged: fc.boolean(),
        carried: optional({
          ...foreign,
          'mpc.gen': extraColumns(11),
          'mpc.genfuel': fc.constantFrom('coal', 'wind'),
        }),
      }),
      candidateUnits: rows({
        name,
        busId,
        ...limits,
        cost: real,
        costPerMwh: real,
        vg: positive,
        maxUnits: fc.nat(9),
        pin,
        typeId: typeId.map((id) => typeIn('unitTypes', id)),
        carried: optional(foreign),
      }),
      banks: rows({ name, busId, inService: fc.boolean(), mvar: real, switched: fc.boolean() }),
      shunts: rows({
        name,
        busId,
        inService: fc.boolean(),
        mvar: real,
        stepsMvar: fc.array(fc.oneof(positive, fc.constantFrom(5, -2.5))),
        continuous: fc.boolean(),
        ...control,
        carried: optional(foreign),
      }),
      storageSites: rows({
        name,
        busId,
        maxMw: upper,
        maxMwh: upper,
        costPerMw: positive,
        costPerMwh: positive,
        fixedCost: positive,
        chargeEfficiency: between(0.01, 1),
        dischargeEfficiency: between(0.01, 1),
      }),
      carriedTables: fc
        .subarray([
          { name: 'note', columnNames: null, form: 'text', rows: [["it's 100%"]] },
          { name: 'reserves.zones', columnNames: null, form: 'matrix', rows: [[1, NaN, -Infinity]] },
          {
            name: 'owners',
            columnNames: ['id', 'name'],
            form: 'cells',
            rows: [
              [1, 'A }'],
              [2, ''],
            ],
          },
        ])
        .map((all) => all.map((table, k) => ({ id: k + 1, ...table }))),
    }).map((rest) => ({ ...newNetwork(), ...tables, ...rest }));
  });
