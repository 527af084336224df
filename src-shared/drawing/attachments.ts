import { refsTo, sum } from '../editing/edit.ts';
import { showNumber } from '../editing/field.ts';
import type { ElementRef } from '../elements.ts';
import { shuntPositions } from '../equipment.ts';
import { formatNumber } from '../text.ts';
import { keyOf } from './refs.ts';
import { lookColour } from './scene.ts';
import type { Look, Scene, SceneBus } from './scene.ts';
import { GLYPHS } from './symbols.ts';
import type { Glyph } from './symbols.ts';

/** One symbol at a bus. It stands for all the bus's equipment of one kind and look. */
export interface Attachment {
  glyph: Glyph;
  refs: ElementRef[];
  look: Look;
  ink: string;
  caption: string;
  /** The direction that it takes where there is room. */
  liking: number;
}

const UP = -Math.PI / 2;
const DOWN = Math.PI / 2;
const COMPASS = Array.from({ length: 8 }, (_, step) => (step * Math.PI) / 4);

export function attachmentsOf({ row, equipment }: SceneBus, { view, palette }: Scene): Attachment[] {
  const attachments: Attachment[] = [];
  const add = (glyph: Glyph, refs: ElementRef[], look: Look, caption: string, liking: number): void => {
    const ink =
      look === 'existing' ? palette.ink : look === 'candidate' ? palette.faint : lookColour(look, palette);
    attachments.push({ glyph, refs, look, ink, caption, liking });
  };
  function byLook<R extends { id: number; inService: boolean }>(
    table: ElementRef['table'],
    rows: R[] = [],
  ): Map<Look, R[]> {
    const isOut = ({ id, inService }: R): boolean =>
      !inService || (view.without?.table === table && view.without.id === id);
    return Map.groupBy(rows, (each) =>
      isOut(each) ? 'open' : (view.marks.get(keyOf({ table, id: each.id })) ?? 'existing'),
    );
  }

  const generators = byLook('generators', equipment.generators);
  for (const [look, units] of generators) {
    const sameSize = units.length > 1 && units.every((unit) => unit.pMaxMw === units[0].pMaxMw);
    const size = sameSize
      ? `${units.length} × ${showNumber(units[0].pMaxMw, 3)}`
      : showNumber(
          sum(units, (unit) => unit.pMaxMw),
          3,
        );
    // A storage plan shows each battery as a generator that is held at its output.
    const isBattery =
      look === 'chosen' && equipment.storageSites && units.every((unit) => unit.pMinMw === unit.pMaxMw);
    const given = sum(units, (unit) => unit.pMw);
    const caption = isBattery
      ? `${formatNumber(Math.abs(given), 1)} MW ${given < 0 ? 'in' : 'out'}`
      : `${size} MW`;
    add(isBattery ? GLYPHS.battery : GLYPHS.generator, refsTo('generators', units), look, caption, UP);
  }
  const offers = equipment.candidateUnits ?? [];
  if (offers.length && ![...generators.keys()].some((look) => look !== 'existing' && look !== 'open')) {
    const forbidden = offers.every((unit) => unit.pin === 'forbidden');
    const look = forbidden
      ? 'forbidden'
      : offers.some((unit) => unit.pin === 'required')
        ? 'required'
        : 'candidate';
    add(
      GLYPHS.generator,
      refsTo('candidateUnits', offers),
      look,
      look === 'candidate' ? 'site' : `site, ${look}`,
      UP,
    );
  }
  const self = refsTo('buses', [row]);
  if (equipment.storageSites && !attachments.some(({ glyph }) => glyph === GLYPHS.battery))
    add(GLYPHS.battery, self, 'candidate', 'storage site', UP);
  if (row.loadMw || row.loadMvar)
    add(
      GLYPHS.load,
      self,
      'existing',
      `${showNumber(row.loadMw, 3)} MW${(row.activeResponse ?? row.reactiveResponse) ? ' at 1 p.u.' : ''}`,
      DOWN,
    );
  const banks = byLook('banks', equipment.banks);
  for (const [look, rows] of banks)
    add(
      GLYPHS.bank,
      refsTo('banks', rows),
      look,
      `${showNumber(
        sum(rows, (bank) => bank.mvar),
        3,
      )} MVAr`,
      DOWN,
    );
  for (const [look, rows] of byLook('shunts', equipment.shunts)) {
    const [least, most] = [0, -1].map((end) =>
      sum(rows, (shunt) => shuntPositions(shunt).at(end) || (shunt.stepsMvar.length ? 0 : shunt.mvar)),
    );
    const range = [...new Set([least, most])].map((mvar) => showNumber(mvar, 3)).join(' to ');
    add(
      most > 0 || !least ? GLYPHS.shunt : GLYPHS.reactor,
      refsTo('shunts', rows),
      look,
      `${range} MVAr`,
      DOWN,
    );
  }
  if (row.banksAllowed && !banks.has('chosen')) add(GLYPHS.bank, self, 'candidate', '', DOWN);
  return attachments;
}

function between(a: number, b: number): number {
  const turn = Math.abs(a - b) % (2 * Math.PI);
  return Math.min(turn, 2 * Math.PI - turn);
}

/** The points of the compass, the clearest of what already leaves the bus first. */
export function freeDirections(used: readonly number[], liking: number): number[] {
  const merit = (angle: number): number =>
    Math.min(1.1, ...used.map((other) => between(angle, other))) - 0.08 * between(angle, liking);
  return COMPASS.map((angle) => ({ angle, merit: merit(angle) }))
    .sort((a, b) => b.merit - a.merit)
    .map(({ angle }) => angle);
}
