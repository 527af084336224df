import { dc } from './dc.ts';
import type { Formulation } from './formulation.ts';
import { linearAc } from './linear-ac.ts';

/** By the name that `--model` takes. */
export const FORMULATIONS = { dc, 'linear-ac': linearAc } satisfies Record<string, Formulation>;
