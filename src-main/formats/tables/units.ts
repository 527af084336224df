/** A unit, the factor to the field's own unit, and its other spellings. The first of a set is the field's own. */
export interface Unit {
  name: string;
  factor: number;
  keys: string[];
}

/** Lower case without accents, with signs spelled out, split into words. */
export function wordsOf(text: string): string[] {
  const plain = text.slice(0, 200).normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
  const spelled = plain
    .replaceAll('ω', 'ohm')
    .replaceAll('μ', 'u')
    .replaceAll('%', ' percent ')
    .replaceAll('°', ' deg ');
  return spelled.replace(/\p{Sc}|(?<=\b[km]?)(eur|usd|gbp|chf)\b/gu, 'money').match(/[\p{L}\d]+/gu) ?? [];
}

export const keyOf = (text: string): string => wordsOf(text).join('');

function unit(name: string, factor = 1, spellings = ''): Unit {
  return { name, factor, keys: [keyOf(name), ...spellings.split(' ')].filter(Boolean) };
}

const PER_UNIT = unit('p.u.', 1, 'perunit');
const KM_PER_MILE = 1.609344;
/** The project's own, which a header need not name. */
export const COST_UNIT = unit('cost unit');

/** Sums of money for each MW or MWh, as in "k€/MW" or "$ per kW". */
function costPer(size: 'W' | 'Wh'): Unit[] {
  const per = (money: string, prefix: string): string =>
    `${money}${prefix}${size} ${money}per${prefix}${size}`.toLowerCase();
  return [
    COST_UNIT,
    unit(`currency/M${size}`, 1, `money ${per('money', 'M')}`),
    unit(`currency/k${size}`, 1e3, per('money', 'k')),
    unit(`thousands/M${size}`, 1e3, `kmoney ${per('kmoney', 'M')}`),
    unit(`millions/M${size}`, 1e6, `mmoney ${per('mmoney', 'M')}`),
  ];
}

/** The factors of units that depend on a voltage or a length lead to Ω, µS, A or kV, and the row does the rest. */
export const UNITS = {
  power: [unit('MW'), unit('kW', 1e-3), unit('W', 1e-6), unit('GW', 1e3)],
  energy: [unit('MWh'), unit('kWh', 1e-3), unit('GWh', 1e3)],
  reactive: [unit('MVAr', 1, 'mvars'), unit('kVAr', 1e-3), unit('VAr', 1e-6)],
  apparent: [unit('MVA'), unit('kVA', 1e-3)],
  voltage: [unit('kV'), unit('V', 1e-3)],
  level: [PER_UNIT, unit('%', 0.01)],
  angle: [unit('deg', 1, 'degree degrees'), unit('rad', 180 / Math.PI)],
  length: [unit('km'), unit('m', 1e-3), unit('mi', KM_PER_MILE, 'mile miles'), unit('ft', 0.0003048)],
  impedance: [
    PER_UNIT,
    unit('Ω', 1, 'ohms'),
    unit('Ω/km', 1, 'ohmperkm ohmskm ohmsperkm'),
    unit('Ω/mi', 1 / KM_PER_MILE, 'ohmmile ohmpermile'),
    unit('% on rating', 0.01),
    unit('% on system base', 0.01),
  ],
  susceptance: [
    PER_UNIT,
    unit('µS'),
    unit('S', 1e6),
    unit('µS/km', 1, 'usperkm'),
    unit('µS/mi', 1 / KM_PER_MILE, 'usmile'),
    unit('nF/km at 50 Hz', 0.1 * Math.PI),
    unit('nF/km at 60 Hz', 0.12 * Math.PI),
  ],
  rating: [unit('MVA', 1, 'mw'), unit('kVA', 1e-3), unit('A', 1, 'amp amps'), unit('kA', 1e3)],
  current: [unit('A', 1, 'amp amps'), unit('kA', 1e3)],
  ohmsPerKm: [unit('Ω/km', 1, 'ohmperkm'), unit('Ω/mi', 1 / KM_PER_MILE, 'ohmmile')],
  microsiemensPerKm: [unit('µS/km', 1, 'usperkm'), unit('µS/mi', 1 / KM_PER_MILE, 'usmile')],
  cost: [
    COST_UNIT,
    unit('currency', 1, 'money'),
    unit('thousands', 1e3, 'kmoney moneyk 1000money money000 thousand'),
    unit('millions', 1e6, 'mmoney moneym miomoney million'),
  ],
  costPerPower: costPer('W'),
  costPerEnergy: costPer('Wh'),
  price: [
    unit('per MWh', 1, 'money moneymwh moneypermwh mwh'),
    unit('per kWh', 1e3, 'moneykwh moneyperkwh'),
    unit('cents per kWh', 10, 'ctkwh ckwh centkwh centskwh'),
  ],
} satisfies Record<string, Unit[]>;
