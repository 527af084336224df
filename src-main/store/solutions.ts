import { z } from 'zod';
import { ELEMENT_TABLES } from '../../src-shared/elements.ts';
import type { FlowState, Solution, Violation } from '../../src-shared/results.ts';
import type { Connection } from './database.ts';
import { changeSchema, elementSchema } from './schemas.ts';
import { anyNumber, freeId, Table } from './table.ts';

const id = z.int();
const elements = z.array(elementSchema);
const cell = z.union([anyNumber, z.string(), z.null()]);
const decimals = z.int().min(0).max(20).optional();

/** What is only shown is kept as JSON. Its objects are loose, so that studies can add to them. */
export const displayShape = {
  figures: z.array(z.looseObject({ label: z.string(), value: z.union([anyNumber, z.string()]), decimals })),
  tables: z.array(
    z.looseObject({
      title: z.string(),
      columns: z.array(z.looseObject({ label: z.string(), decimals })),
      rows: z.array(z.looseObject({ cells: z.array(cell), elements, without: elementSchema.optional() })),
    }),
  ),
};

const solutions = new Table(
  'solutions',
  'run_id',
  z.object({
    id,
    label: z.string(),
    acValid: z.boolean(),
    changes: z.array(changeSchema),
    display: z.looseObject(displayShape),
  }),
);
const builtEquipment = new Table(
  'built',
  'solution_id',
  z.object({ position: id, elementTable: z.enum(ELEMENT_TABLES), elementId: id, count: z.number() }),
);
const violationRows = new Table(
  'violations',
  'solution_id',
  z.object({
    position: id,
    kind: z.string(),
    message: z.string(),
    value: anyNumber.nullable(),
    limit: anyNumber.nullable(),
    elements,
    without: elementSchema.nullable(),
  }),
);
const flows = new Table(
  'flows',
  'solution_id',
  z.object({ id, role: z.enum(['ac', 'linear']), model: z.string(), lossesMw: anyNumber }),
);
const busStates = new Table(
  'bus_states',
  'flow_id',
  z.object({ id, vm: anyNumber, vaDeg: anyNumber, price: anyNumber.nullable() }),
);
const branchStates = new Table(
  'branch_states',
  'flow_id',
  z.object({
    id,
    pFromMw: anyNumber,
    qFromMvar: anyNumber,
    pToMw: anyNumber,
    qToMvar: anyNumber,
    loading: anyNumber.nullable(),
  }),
);
const generatorStates = new Table(
  'generator_states',
  'flow_id',
  z.object({ id, pMw: anyNumber, qMvar: anyNumber }),
);

function writeFlow(db: Connection, solutionId: number, role: 'ac' | 'linear', flow: FlowState): void {
  const flowId = freeId(db, 'flows');
  flows.write(db, solutionId, [{ id: flowId, role, model: flow.model, lossesMw: flow.lossesMw }]);
  busStates.write(
    db,
    flowId,
    flow.buses.map((bus) => ({ price: null, ...bus })),
  );
  branchStates.write(db, flowId, flow.branches);
  generatorStates.write(db, flowId, flow.generators);
}

function readFlow(db: Connection, solutionId: number, role: 'ac' | 'linear'): FlowState | null {
  const flow = flows.read(db, solutionId).find((each) => each.role === role);
  if (!flow) return null;
  return {
    model: flow.model,
    lossesMw: flow.lossesMw,
    buses: busStates.read(db, flow.id).map(({ price, ...bus }) => (price === null ? bus : { ...bus, price })),
    branches: branchStates.read(db, flow.id),
    generators: generatorStates.read(db, flow.id),
  };
}

export function writeSolution(db: Connection, runId: number, solution: Solution): void {
  const { label, acValid, changes, built, violations, ac, linear, ...display } = solution;
  const solutionId = freeId(db, 'solutions');
  solutions.write(db, runId, [{ id: solutionId, label, acValid, changes, display: display as never }]);
  builtEquipment.write(
    db,
    solutionId,
    built.map(({ element, count }, position) => ({
      position,
      elementTable: element.table,
      elementId: element.id,
      count,
    })),
  );
  violationRows.write(
    db,
    solutionId,
    violations.map((violation, position) => ({ position, ...violation })),
  );
  if (ac) writeFlow(db, solutionId, 'ac', ac);
  if (linear) writeFlow(db, solutionId, 'linear', linear);
}

export function readSolutions(db: Connection, runId: number): Solution[] {
  return solutions.read(db, runId).map(({ id: solutionId, display, ...fields }) => ({
    ...display,
    ...fields,
    built: builtEquipment.read(db, solutionId).map(({ elementTable, elementId, count }) => ({
      element: { table: elementTable, id: elementId },
      count,
    })),
    violations: violationRows
      .read(db, solutionId)
      .map(({ position: _position, ...violation }) => violation as Violation),
    ac: readFlow(db, solutionId, 'ac'),
    linear: readFlow(db, solutionId, 'linear'),
  }));
}
