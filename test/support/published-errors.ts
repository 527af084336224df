/** Mean errors in active flow (MW) and voltage (p.u.), from Tables I and IV of Coffrin and Van Hentenryck. */
export const LPAC_ERRORS = {
  case14: { cold: [1.636, 0.003524], warm: [0.1689, 0.0005479] },
  case24_ieee_rts: { cold: [1.884, 0.000676], warm: [0.6621, 0.000542] },
  case_ieee30: { cold: [0.5475, 0.002445], warm: [0.1847, 0.001426] },
  case30: { cold: [0.2396, 0.002186], warm: [0.1052, 0.0003884] },
  case39: { cold: [2.142, 0.0007521], warm: [1.557, 0.00154] },
  case57: { cold: [0.9235, 0.01038], warm: [0.2229, 0.002138] },
  case118: { cold: [0.622, 0.000717], warm: [0.4386, 0.0001961] },
  case300: { cold: [2.455, 0.002361], warm: [1.195, 0.002477] },
};

/** RMS voltage errors (p.u.) of an independent trial of the logarithmic model, to two digits. */
export const LOG_ERRORS = { case14: 0.0025, case57: 0.0056, case118: 0.0018, case300: 0.019 };
