import type {
  Branch,
  Bus,
  CandidateUnit,
  Generator,
  Network,
  ProfileStep,
  Properties,
  Shunt,
  StorageSite,
} from './network.ts';

type With<R, K extends keyof R> = Pick<R, K> & Partial<R>;

export function newNetwork(properties: Partial<Properties> = {}): Network {
  return {
    properties: {
      name: 'Untitled',
      description: '',
      baseMva: 100,
      currency: '',
      costUnit: 1,
      geographic: true,
      ...properties,
    },
    buses: [],
    branches: [],
    generators: [],
    candidateUnits: [],
    banks: [],
    shunts: [],
    scenarios: [],
    storageSites: [],
    profileSteps: [],
    conductors: [],
    transformerTypes: [],
    unitTypes: [],
    bankTypes: [],
    maps: [],
    carriedTables: [],
  };
}

export function newBus(fields: With<Bus, 'id'>): Bus {
  return {
    number: fields.id,
    name: '',
    type: 'load',
    loadMw: 0,
    loadMvar: 0,
    activeResponse: null,
    reactiveResponse: null,
    shuntMw: 0,
    shuntMvar: 0,
    vm: 1,
    vaDeg: 0,
    baseKv: 110,
    vmin: 0.95,
    vmax: 1.05,
    area: 1,
    zone: 1,
    xKm: null,
    yKm: null,
    banksAllowed: false,
    starPoint: false,
    priority: 1,
    damaged: false,
    carried: {},
    ...fields,
  };
}

export function newBranch(fields: With<Branch, 'id' | 'fromBusId' | 'toBusId'>): Branch {
  return {
    name: '',
    kind: 'line',
    candidate: false,
    inService: true,
    switchable: true,
    pin: 'free',
    rPu: 0,
    xPu: 0,
    bPu: 0,
    ratingMva: 0,
    emergencyRatingMva: 0,
    shortTermRatingMva: 0,
    tap: 0,
    shiftDeg: 0,
    tapChanger: null,
    angleMinDeg: -360,
    angleMaxDeg: 360,
    cost: 0,
    lengthKm: null,
    typeId: null,
    typed: [],
    damaged: false,
    carried: {},
    ...fields,
  };
}

export function newGenerator(fields: With<Generator, 'id' | 'busId'>): Generator {
  return {
    name: '',
    inService: true,
    pMw: 0,
    qMvar: 0,
    pMinMw: 0,
    pMaxMw: 100,
    qMinMvar: -50,
    qMaxMvar: 50,
    vg: 1,
    baseMva: 100,
    activeCost: null,
    reactiveCost: null,
    profile: 'none',
    damaged: false,
    carried: {},
    ...fields,
  };
}

export function newCandidateUnit(fields: With<CandidateUnit, 'id' | 'busId'>): CandidateUnit {
  return {
    name: '',
    pMinMw: 0,
    pMaxMw: 100,
    qMinMvar: -50,
    qMaxMvar: 50,
    cost: 0,
    costPerMwh: 0,
    vg: 1.03,
    maxUnits: 1,
    pin: 'free',
    typeId: null,
    carried: {},
    ...fields,
  };
}

export function newStorageSite(fields: With<StorageSite, 'id' | 'busId'>): StorageSite {
  return {
    name: '',
    maxMw: 100,
    maxMwh: 400,
    costPerMw: 0,
    costPerMwh: 0,
    fixedCost: 0,
    chargeEfficiency: 0.95,
    dischargeEfficiency: 0.95,
    ...fields,
  };
}

export function newProfileStep(fields: With<ProfileStep, 'id'>): ProfileStep {
  return { day: '', daysPerYear: 365, hours: 1, load: 1, solar: 1, wind: 1, price: 0, ...fields };
}

export function newShunt(fields: With<Shunt, 'id' | 'busId'>): Shunt {
  return {
    name: '',
    inService: true,
    mvar: 0,
    stepsMvar: [],
    continuous: false,
    automatic: true,
    heldBusId: null,
    bandLow: 0.98,
    bandHigh: 1.02,
    carried: {},
    ...fields,
  };
}

/** Tables are sorted by id, so the last row has the highest. */
export function nextId(rows: readonly { id: number }[]): number {
  return (rows.at(-1)?.id ?? 0) + 1;
}
