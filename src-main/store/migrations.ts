/** "GrWr", in the header of every project file. */
export const APPLICATION_ID = 0x47725772;

const OF_NETWORK = 'network_id INTEGER NOT NULL REFERENCES networks ON DELETE CASCADE, id INTEGER NOT NULL';
const NETWORK_KEY = 'PRIMARY KEY (network_id, id)';

const FIRST_FORMAT = `
CREATE TABLE networks (
  id INTEGER PRIMARY KEY, digest TEXT UNIQUE,
  name TEXT, description TEXT, base_mva REAL, currency TEXT, cost_unit REAL, geographic INTEGER
);
CREATE TABLE buses (
  ${OF_NETWORK}, number INTEGER, name TEXT, type TEXT,
  load_mw REAL, load_mvar REAL, shunt_mw REAL, shunt_mvar REAL, vm REAL, va_deg REAL, base_kv REAL,
  vmin REAL, vmax REAL, area REAL, zone REAL, x_km REAL, y_km REAL, banks_allowed INTEGER,
  active_response TEXT, reactive_response TEXT, star_point INTEGER, priority REAL, damaged INTEGER, carried TEXT,
  ${NETWORK_KEY}
) WITHOUT ROWID;
CREATE TABLE branches (
  ${OF_NETWORK}, name TEXT, kind TEXT, from_bus_id INTEGER, to_bus_id INTEGER,
  candidate INTEGER, in_service INTEGER, pin TEXT, r_pu REAL, x_pu REAL, b_pu REAL,
  rating_mva REAL, emergency_rating_mva REAL, short_term_rating_mva REAL, tap REAL, shift_deg REAL,
  angle_min_deg REAL, angle_max_deg REAL, cost REAL, length_km REAL, type_id INTEGER, typed TEXT,
  switchable INTEGER, tap_changer TEXT, damaged INTEGER, carried TEXT,
  ${NETWORK_KEY}
) WITHOUT ROWID;
CREATE TABLE generators (
  ${OF_NETWORK}, name TEXT, bus_id INTEGER, in_service INTEGER, p_mw REAL, q_mvar REAL,
  p_min_mw REAL, p_max_mw REAL, q_min_mvar REAL, q_max_mvar REAL, vg REAL, base_mva REAL,
  active_cost TEXT, reactive_cost TEXT, profile TEXT, damaged INTEGER, carried TEXT,
  ${NETWORK_KEY}
) WITHOUT ROWID;
CREATE TABLE candidate_units (
  ${OF_NETWORK}, bus_id INTEGER, name TEXT, p_min_mw REAL, p_max_mw REAL, q_min_mvar REAL, q_max_mvar REAL,
  cost REAL, cost_per_mwh REAL, vg REAL, max_units INTEGER, pin TEXT, type_id INTEGER, carried TEXT,
  ${NETWORK_KEY}
) WITHOUT ROWID;
CREATE TABLE banks (
  ${OF_NETWORK}, name TEXT, bus_id INTEGER, in_service INTEGER, mvar REAL, switched INTEGER, ${NETWORK_KEY}
) WITHOUT ROWID;
CREATE TABLE shunts (
  ${OF_NETWORK}, name TEXT, bus_id INTEGER, in_service INTEGER, mvar REAL, steps_mvar TEXT, continuous INTEGER,
  automatic INTEGER, held_bus_id INTEGER, band_low REAL, band_high REAL, carried TEXT,
  ${NETWORK_KEY}
) WITHOUT ROWID;
CREATE TABLE scenarios (
  ${OF_NETWORK}, name TEXT, load_factor REAL, hours_per_year REAL, ${NETWORK_KEY}
) WITHOUT ROWID;
CREATE TABLE storage_sites (
  ${OF_NETWORK}, name TEXT, bus_id INTEGER, max_mw REAL, max_mwh REAL,
  cost_per_mw REAL, cost_per_mwh REAL, fixed_cost REAL, charge_efficiency REAL, discharge_efficiency REAL,
  ${NETWORK_KEY}
) WITHOUT ROWID;
CREATE TABLE profile_steps (
  ${OF_NETWORK}, day TEXT, days_per_year REAL, hours REAL, load REAL, solar REAL, wind REAL, price REAL,
  ${NETWORK_KEY}
) WITHOUT ROWID;
CREATE TABLE conductors (
  ${OF_NETWORK}, name TEXT, voltage_kv REAL, r_ohm_per_km REAL, x_ohm_per_km REAL, b_microsiemens_per_km REAL,
  rating_amps REAL, cost_per_km REAL, fixed_cost REAL,
  ${NETWORK_KEY}
) WITHOUT ROWID;
CREATE TABLE transformer_types (
  ${OF_NETWORK}, name TEXT, rating_mva REAL, r_percent REAL, x_percent REAL, cost REAL, ${NETWORK_KEY}
) WITHOUT ROWID;
CREATE TABLE unit_types (
  ${OF_NETWORK}, name TEXT, p_min_mw REAL, p_max_mw REAL, q_min_mvar REAL, q_max_mvar REAL,
  cost REAL, cost_per_mwh REAL,
  ${NETWORK_KEY}
) WITHOUT ROWID;
CREATE TABLE bank_types (
  ${OF_NETWORK}, name TEXT, mvar REAL, cost REAL, switched_cost REAL, ${NETWORK_KEY}
) WITHOUT ROWID;
CREATE TABLE maps (${OF_NETWORK}, data_url TEXT, x_km REAL, y_km REAL, km_per_pixel REAL, ${NETWORK_KEY});
CREATE TABLE carried_tables (${OF_NETWORK}, name TEXT, column_names TEXT, form TEXT, "rows" TEXT, ${NETWORK_KEY});

CREATE TABLE settings (study TEXT, name TEXT, value TEXT, PRIMARY KEY (study, name)) WITHOUT ROWID;

CREATE TABLE runs (
  id INTEGER PRIMARY KEY AUTOINCREMENT, network_id INTEGER NOT NULL REFERENCES networks, fingerprint TEXT,
  study TEXT, name TEXT, finished_at TEXT, answered INTEGER, headline TEXT, seconds REAL,
  status TEXT, objective REAL, bound REAL, bound_model TEXT, settings TEXT, display TEXT
);
CREATE TABLE solutions (
  id INTEGER PRIMARY KEY, run_id INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  label TEXT, ac_valid INTEGER, changes TEXT, display TEXT
);
CREATE TABLE built (
  solution_id INTEGER REFERENCES solutions ON DELETE CASCADE, position INTEGER,
  element_table TEXT, element_id INTEGER, count INTEGER,
  PRIMARY KEY (solution_id, position)
) WITHOUT ROWID;
CREATE TABLE violations (
  solution_id INTEGER REFERENCES solutions ON DELETE CASCADE, position INTEGER,
  kind TEXT, message TEXT, value REAL, "limit" REAL, elements TEXT, "without" TEXT,
  PRIMARY KEY (solution_id, position)
) WITHOUT ROWID;
CREATE TABLE flows (
  id INTEGER PRIMARY KEY, solution_id INTEGER NOT NULL REFERENCES solutions ON DELETE CASCADE,
  role TEXT, model TEXT, losses_mw REAL
);
CREATE TABLE bus_states (
  flow_id INTEGER REFERENCES flows ON DELETE CASCADE, id INTEGER, vm REAL, va_deg REAL, price REAL,
  PRIMARY KEY (flow_id, id)
) WITHOUT ROWID;
CREATE TABLE branch_states (
  flow_id INTEGER REFERENCES flows ON DELETE CASCADE, id INTEGER,
  p_from_mw REAL, q_from_mvar REAL, p_to_mw REAL, q_to_mvar REAL, loading REAL,
  PRIMARY KEY (flow_id, id)
) WITHOUT ROWID;
CREATE TABLE generator_states (
  flow_id INTEGER REFERENCES flows ON DELETE CASCADE, id INTEGER, p_mw REAL, q_mvar REAL,
  PRIMARY KEY (flow_id, id)
) WITHOUT ROWID;
`;

/** Script N takes a file from format N to N + 1. A released script is never edited. */
export const MIGRATIONS: readonly string[] = [FIRST_FORMAT];
