import { dc } from './dc.ts';
import { fitted } from './fitted/index.ts';
import type { Formulation } from './formulation.ts';
import { linearAc } from './linear-ac.ts';
import { lolin } from './lolin.ts';
import { lpac } from './lpac.ts';

/** By the name that `--model` takes. */
export const FORMULATIONS = {
  dc,
  'linear-ac': linearAc,
  lpac: lpac(),
  fitted: fitted(),
  lolin,
} satisfies Record<string, Formulation>;
