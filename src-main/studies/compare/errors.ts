import type { ElementRef } from '../../../src-shared/elements.ts';
import type { FlowState } from '../../../src-shared/results.ts';

export interface Sample {
  ac: number;
  /** The model's value less that of AC. */
  error: number;
  element: ElementRef;
}

export interface Errors {
  samples: Sample[];
  /** Of the errors' sizes. */
  mean: number;
  rms: number;
  max: number;
  worst: ElementRef | null;
  /** The largest size that the quantity has in AC. */
  scale: number;
}

export interface ModelErrors {
  vm: Errors;
  vaDeg: Errors;
  pMw: Errors;
  qMvar: Errors;
}

function errorsOf(samples: Sample[]): Errors {
  const errors: Errors = { samples, mean: 0, rms: 0, max: 0, worst: null, scale: 0 };
  for (const { ac, error, element } of samples) {
    errors.mean += Math.abs(error) / samples.length;
    errors.rms += (error * error) / samples.length;
    errors.scale = Math.max(errors.scale, Math.abs(ac));
    if (Math.abs(error) > errors.max) [errors.max, errors.worst] = [Math.abs(error), element];
  }
  return { ...errors, rms: Math.sqrt(errors.rms) };
}

/** Two states of one network, with the same buses energized. Flows are compared where they enter the from end. */
export function modelErrors(ac: FlowState, model: FlowState): ModelErrors {
  const atBuses = (field: 'vm' | 'vaDeg', period = Infinity): Errors =>
    errorsOf(
      ac.buses.map((bus, at) => {
        const error = model.buses[at][field] - bus[field];
        return {
          ac: bus[field],
          error: Math.abs(error) > period / 2 ? error - period * Math.round(error / period) : error,
          element: { table: 'buses', id: bus.id },
        };
      }),
    );
  const onBranches = (field: 'pFromMw' | 'qFromMvar'): Errors =>
    errorsOf(
      ac.branches.map((branch, at) => ({
        ac: branch[field],
        error: model.branches[at][field] - branch[field],
        element: { table: 'branches', id: branch.id },
      })),
    );
  return {
    vm: atBuses('vm'),
    vaDeg: atBuses('vaDeg', 360),
    pMw: onBranches('pFromMw'),
    qMvar: onBranches('qFromMvar'),
  };
}
