import { z } from 'zod';

const id = z.int().positive();
/** A limit may be infinite, as in MATPOWER. */
const limit = z.union([z.number(), z.literal([Infinity, -Infinity])]);
const anyNumber = z.union([limit, z.nan()]);

/** What a file format holds about a row and no solver reads. It is kept for export. */
const carried = z.record(z.string(), z.union([anyNumber, z.string(), z.array(anyNumber)]));

/** Restoration takes it as lost. No other study reads this. */
const damaged = z.boolean();

const pin = z.enum(['free', 'required', 'forbidden']);

export const HIGHEST_EXPONENT = 20;
const exponent = z.number().min(0).max(HIGHEST_EXPONENT);

/** Of a load at 1 p.u., the two shares follow V and V², and the rest follows V to the `exponent`. */
const loadResponse = z.strictObject({ exponent, currentShare: z.number(), impedanceShare: z.number() });

const control = {
  /** It keeps its band in a flow, and a study may move it. Otherwise it is locked. */
  automatic: z.boolean(),
  /** The bus whose voltage it holds, where that is not the usual one. */
  heldBusId: id.nullable(),
  /** In p.u. of voltage, MVAr or MW. */
  bandLow: z.number(),
  bandHigh: z.number(),
};

export const MOST_TAP_POSITIONS = 9999;

/** The branch's `tap` or `shiftDeg` is its present setting. Flows are those that enter the from end. */
const tapChanger = z
  .strictObject({
    /** A phase shifter holds `active` flow, and its range is in degrees. The others move the ratio. */
    holds: z.enum(['voltage', 'reactive', 'active']),
    lowest: z.number(),
    highest: z.number(),
    /** Evenly spaced, with both ends. */
    positions: z.int().min(2).max(MOST_TAP_POSITIONS),
    ...control,
  })
  .check(({ value: { holds, lowest, highest }, issues }) => {
    const input = Math.min(lowest, highest);
    if (holds !== 'active' && input <= 0)
      issues.push({ code: 'too_small', origin: 'number', minimum: 0, input });
  });

const bus = z.strictObject({
  id,
  /** The label that users and files know. Rows refer to a bus by `id`, never by this. */
  number: z.int().nonnegative(),
  name: z.string(),
  /** MATPOWER's types 1 to 4. */
  type: z.enum(['load', 'voltage', 'reference', 'isolated']),
  loadMw: z.number(),
  loadMvar: z.number(),
  /** Null for constant power. Otherwise the load above is that at 1 p.u. */
  activeResponse: loadResponse.nullable(),
  reactiveResponse: loadResponse.nullable(),
  /** Drawn at 1 p.u. */
  shuntMw: z.number(),
  /** Injected at 1 p.u. */
  shuntMvar: z.number(),
  /** The stored state, from which a flow starts. */
  vm: z.number(),
  vaDeg: z.number(),
  /** 0 where it is not known. */
  baseKv: z.number(),
  vmin: limit,
  vmax: limit,
  area: z.number(),
  zone: z.number(),
  /** Null until the bus is placed. y points north. */
  xKm: z.number().nullable(),
  yKm: z.number().nullable(),
  /** The engineer lets a study buy capacitor banks here. */
  banksAllowed: z.boolean(),
  /** It stands for a three-winding transformer, whose windings are the branches that run to it. */
  starPoint: z.boolean(),
  /** What each MW of its load counts for in a restoration. */
  priority: z.number().positive(),
  damaged,
  carried,
});

const branch = z.strictObject({
  id,
  name: z.string(),
  /** A `series` compensator that is out of service is bypassed, not open. A `tie` needs no impedance. */
  kind: z.enum(['line', 'transformer', 'series', 'tie']),
  fromBusId: id,
  toBusId: id,
  /** A candidate carries nothing until a plan builds it. */
  candidate: z.boolean(),
  /** A candidate that is not in service is not on offer. */
  inService: z.boolean(),
  /** A switching study may change whether it is in service. */
  switchable: z.boolean(),
  pin,
  rPu: z.number(),
  xPu: z.number(),
  bPu: z.number(),
  /** 0 means no limit. */
  ratingMva: limit,
  /** Holds after an outage. 0 means the same as `ratingMva`. */
  emergencyRatingMva: limit,
  shortTermRatingMva: limit,
  /** On the from side. 0 means 1. */
  tap: z.number(),
  shiftDeg: z.number(),
  tapChanger: tapChanger.nullable(),
  /** Limits on the from angle less the to angle. Both 0, or 360 in size, mean no limit. */
  angleMinDeg: limit,
  angleMaxDeg: limit,
  cost: z.number(),
  lengthKm: z.number().nullable(),
  /** A row of `conductors` or of `transformerTypes`, by `kind`. */
  typeId: id.nullable(),
  /** Fields that were typed, and so no longer follow the type and the drawing. */
  typed: z.array(z.enum(['lengthKm', 'rPu', 'xPu', 'bPu', 'ratingMva', 'cost'])),
  damaged,
  carried,
});

/** A row of MATPOWER's `gencost`: currency per hour against MW or MVAr. */
const costCurve = z.strictObject({
  model: z.enum(['piecewise', 'polynomial']),
  startup: z.number(),
  shutdown: z.number(),
  /** x1, y1, ..., xn, yn, or coefficients from the highest power down. */
  values: z.array(z.number()),
});

const unitLimits = { pMinMw: limit, pMaxMw: limit, qMinMvar: limit, qMaxMvar: limit };

export const PROFILES = ['none', 'solar', 'wind', 'price'] as const;

const generator = z.strictObject({
  id,
  name: z.string(),
  busId: id,
  inService: z.boolean(),
  pMw: z.number(),
  qMvar: z.number(),
  ...unitLimits,
  vg: z.number(),
  baseMva: z.number(),
  activeCost: costCurve.nullable(),
  reactiveCost: costCurve.nullable(),
  /** The column of `profileSteps` that scales its `pMaxMw`, or with `price`, that replaces its cost. */
  profile: z.enum(PROFILES),
  damaged,
  carried,
});

/** Limits and construction cost are per unit built. */
const unitData = { name: z.string(), ...unitLimits, cost: z.number(), costPerMwh: z.number() };

/** One type of unit on offer at one site. */
const candidateUnit = z.strictObject({
  id,
  busId: id,
  ...unitData,
  vg: z.number(),
  maxUnits: z.int().nonnegative(),
  /** `required` asks for at least one unit. */
  pin,
  /** The row of `unitTypes` that the data follow. */
  typeId: id.nullable(),
  carried,
});

const bank = z.strictObject({
  id,
  name: z.string(),
  busId: id,
  inService: z.boolean(),
  /** Injected at 1 p.u. */
  mvar: z.number(),
  /** A switched bank may be off in some load scenarios. */
  switched: z.boolean(),
});

export const MOST_SHUNT_STEPS = 200;

/** Capacitors and reactors that switch in steps, or a static VAr compensator. All MVAr are injected at 1 p.u. */
const shunt = z.strictObject({
  id,
  name: z.string(),
  busId: id,
  inService: z.boolean(),
  /** The present setting. */
  mvar: z.number(),
  /** In the order in which they come in. Reactors are negative. */
  stepsMvar: z.array(z.number()).max(MOST_SHUNT_STEPS),
  /** It takes any setting from all of its reactors to all of its capacitors. */
  continuous: z.boolean(),
  ...control,
  carried,
});

const scenario = z.strictObject({
  id,
  name: z.string(),
  /** Multiplies every load. */
  loadFactor: z.number().nonnegative(),
  hoursPerYear: z.number().nonnegative(),
});

const size = z.union([z.number().nonnegative(), z.literal(Infinity)]);
const efficiency = z.number().positive().max(1);

/** A place where storage may be built. Its costs are construction costs. */
const storageSite = z.strictObject({
  id,
  name: z.string(),
  busId: id,
  maxMw: size,
  maxMwh: size,
  costPerMw: z.number().nonnegative(),
  costPerMwh: z.number().nonnegative(),
  /** Due once anything is built here. */
  fixedCost: z.number().nonnegative(),
  chargeEfficiency: efficiency,
  dischargeEfficiency: efficiency,
});

/** One step of a representative day. Rows that follow each other under one `day` make up that day. */
const profileStep = z.strictObject({
  id,
  day: z.string(),
  daysPerYear: z.number().positive(),
  hours: z.number().positive(),
  /** Multiplies every load. */
  load: z.number().nonnegative(),
  solar: z.number().nonnegative(),
  wind: z.number().nonnegative(),
  /** In the currency, per MWh. */
  price: z.number(),
});

const conductor = z.strictObject({
  id,
  name: z.string(),
  /** Stands in for a bus's `baseKv` of 0. */
  voltageKv: z.number().positive(),
  rOhmPerKm: z.number().nonnegative(),
  xOhmPerKm: z.number(),
  bMicrosiemensPerKm: z.number().nonnegative(),
  ratingAmps: z.number().nonnegative(),
  costPerKm: z.number().nonnegative(),
  /** Bays at both ends. */
  fixedCost: z.number().nonnegative(),
});

const transformerType = z.strictObject({
  id,
  name: z.string(),
  ratingMva: z.number().positive(),
  /** Resistance and reactance on the transformer's own rating. */
  rPercent: z.number().nonnegative(),
  xPercent: z.number(),
  cost: z.number().nonnegative(),
});

const unitType = z.strictObject({ id, ...unitData });

const bankType = z.strictObject({
  id,
  name: z.string(),
  mvar: z.number().positive(),
  cost: z.number().nonnegative(),
  /** The price with switchgear. */
  switchedCost: z.number().nonnegative(),
});

/** An image under the drawing, placed by its top left corner. */
const map = z.strictObject({
  id,
  dataUrl: z.string().regex(/^data:image\/(png|jpeg|webp);base64,/),
  xKm: z.number(),
  yKm: z.number(),
  kmPerPixel: z.number().positive(),
});

/** A field of an imported case that no solver reads, such as `dcline` or `reserves.zones`. */
const carriedTable = z.strictObject({
  id,
  name: z.string(),
  columnNames: z.array(z.string()).nullable(),
  form: z.enum(['matrix', 'cells', 'text']),
  rows: z.array(z.array(z.union([anyNumber, z.string()]))),
});

export const propertiesSchema = z.strictObject({
  name: z.string(),
  description: z.string(),
  baseMva: z.number().positive(),
  currency: z.string(),
  /** One unit of construction cost in the currency: 1000 where costs are in thousands. */
  costUnit: z.number().positive(),
  /** False where positions are only a layout, so that lengths do not follow them. */
  geographic: z.boolean(),
});

export const rowSchemas = {
  buses: bus,
  branches: branch,
  generators: generator,
  candidateUnits: candidateUnit,
  banks: bank,
  shunts: shunt,
  scenarios: scenario,
  storageSites: storageSite,
  profileSteps: profileStep,
  conductors: conductor,
  transformerTypes: transformerType,
  unitTypes: unitType,
  bankTypes: bankType,
  maps: map,
  carriedTables: carriedTable,
};

export type TableName = keyof typeof rowSchemas;
export const TABLE_NAMES = Object.keys(rowSchemas) as TableName[];
export type Row<T extends TableName> = z.infer<(typeof rowSchemas)[T]>;

export type Properties = z.infer<typeof propertiesSchema>;
export type Bus = Row<'buses'>;
export type Branch = Row<'branches'>;
export type Generator = Row<'generators'>;
export type CandidateUnit = Row<'candidateUnits'>;
export type Bank = Row<'banks'>;
export type Shunt = Row<'shunts'>;
export type TapChanger = z.infer<typeof tapChanger>;
export type LoadResponse = z.infer<typeof loadResponse>;
export type Scenario = Row<'scenarios'>;
export type StorageSite = Row<'storageSites'>;
export type ProfileStep = Row<'profileSteps'>;
export type CostCurve = z.infer<typeof costCurve>;

/** Plain data, never changed in place. Each table is sorted by id, which is also file order. */
export type Network = { properties: Properties } & { [T in TableName]: Row<T>[] };
