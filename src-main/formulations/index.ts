import { dc } from './dc.ts';
import { fitted } from './fitted/index.ts';
import type { Formulation } from './formulation.ts';
import { linearAc } from './linear-ac.ts';
import { lpac } from './lpac.ts';

/** By the name that `--model` takes. */
export const FORMULATIONS = { dc, 'linear-ac': linearAc, lpac: lpac(), fitted: fitted() } satisfies Record<
  string,
  Formulation
>;
