import { z } from 'zod';
import { InputError } from '../errors.ts';
import type { Branch, Network } from '../network.ts';
import { count } from '../text.ts';
import { optimizerSettings, setting } from './definition.ts';
import type { StudyDefinition } from './definition.ts';

const name = z
  .string()
  .regex(/^\d+-\d+(:[1-9]\d*)?$/, 'Give two bus numbers, as in 4-7, or 4-7:2 for their second circuit');

const settings = z.strictObject({
  lines: setting(z.array(name).default([]), {
    label: 'Line',
    flag: 'line',
    item: 'FROM-TO',
    help: 'By its bus numbers. Add :2 for the second circuit between them. Each line is tried by itself.',
  }),
  timeLimit: optimizerSettings.timeLimit,
});

export type EnergizeSettings = z.infer<typeof settings>;

export const energize = {
  title: 'Energization',
  question: 'Can a line be energized, with its far end open, within every limit?',
  plans: false,
  settings,
} satisfies StudyDefinition;

function circuitsBetween({ branches }: Network, a: number, b: number): Branch[] {
  return branches.filter(
    ({ fromBusId: from, toBusId: to }) => (from === a && to === b) || (from === b && to === a),
  );
}

/** A branch as the `lines` setting names it. */
export function lineName(network: Network, branch: Branch): string {
  const ends = [branch.fromBusId, branch.toBusId].map(
    (id) => network.buses.find((bus) => bus.id === id)!.number,
  );
  const place = circuitsBetween(network, branch.fromBusId, branch.toBusId).findIndex(
    ({ id }) => id === branch.id,
  );
  return ends.join('-') + (place ? `:${place + 1}` : '');
}

export function lineNamed(network: Network, text: string): Branch {
  const [from, to, place = 1] = text.split(/[-:]/).map(Number);
  const [a, b] = [from, to].map((number) => {
    const bus = network.buses.find((each) => each.number === number);
    if (!bus) throw new InputError(`Line ${text}: there is no bus ${number}.`);
    return bus.id;
  });
  const circuits = circuitsBetween(network, a, b);
  if (place <= circuits.length) return circuits[place - 1];
  const there = circuits.length
    ? `only ${count(circuits.length, 'circuit joins', 'circuits join')}`
    : 'no branch joins';
  throw new InputError(`Line ${text}: ${there} buses ${from} and ${to}.`);
}
