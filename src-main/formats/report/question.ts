import { sum } from '../../../src-shared/editing/edit.ts';
import { showNumber } from '../../../src-shared/editing/field.ts';
import { describeElement } from '../../../src-shared/elements.ts';
import type { Network } from '../../../src-shared/network.ts';
import { settingFields } from '../../../src-shared/studies/definition.ts';
import type { SettingField } from '../../../src-shared/studies/definition.ts';
import { STUDIES } from '../../../src-shared/studies/index.ts';
import type { Settings, StudyId } from '../../../src-shared/studies/index.ts';
import { capitalize, costUnitLabel, count, formatNumber, listed } from '../../../src-shared/text.ts';
import { contentsOf } from '../format.ts';
import { markup } from '../markup.ts';
import type { Content, Markup } from '../markup.ts';
import { factList, tableMarkup } from './tables.ts';

const MOST_NAMED = 12;

function bandsOf({ buses }: Network): string {
  const bands = [
    ...Map.groupBy(buses, ({ vmin, vmax }) => `${showNumber(vmin)} to ${showNumber(vmax)} p.u.`),
  ];
  if (bands.length === 1) return `${bands[0][0]} at every bus`;
  const commonFirst = bands.sort((a, b) => b[1].length - a[1].length);
  return listed(
    commonFirst.map(([band, members]) => `${band} at ${count(members.length, 'bus', 'buses')}`),
    4,
  );
}

/** The data that the answer rests on. */
export function networkFacts(network: Network): Markup {
  const { properties, buses, branches, scenarios, candidateUnits, generators } = network;
  const served = buses.filter(({ type }) => type !== 'isolated');
  const unrated = branches.filter(({ ratingMva }) => !ratingMva || ratingMva === Infinity).length;
  const pinned = Map.groupBy(
    [...branches.filter(({ candidate }) => candidate), ...candidateUnits],
    ({ pin }) => pin,
  );
  const capacityMw = sum(generators, ({ inService, pMaxMw }) => (inService ? pMaxMw : 0));
  const damaged = (['buses', 'branches', 'generators'] as const).flatMap((table) =>
    network[table].flatMap(({ id, damaged }) => (damaged ? describeElement(network, { table, id }) : [])),
  );
  return factList([
    ['Description', properties.description],
    ['Network', listed(contentsOf(network), Infinity)],
    [
      'Load',
      `${showNumber(sum(served, (bus) => bus.loadMw))} MW and ${showNumber(sum(served, (bus) => bus.loadMvar))} MVAr`,
    ],
    [
      'Load scenarios',
      listed(
        scenarios.map(
          ({ name, loadFactor, hoursPerYear }) =>
            `${name} (${showNumber(100 * loadFactor)}% for ${formatNumber(hoursPerYear)} h a year)`,
        ),
        MOST_NAMED,
      ),
    ],
    ['Existing generation', capacityMw > 0 && `Up to ${showNumber(capacityMw)} MW`],
    ['Voltage limits', bandsOf(network)],
    [
      'Ratings',
      unrated > 0 && `None is given for ${count(unrated, 'branch', 'branches')}, where any flow passes`,
    ],
    [
      'Decided beforehand',
      listed(
        (['required', 'forbidden'] as const).flatMap((pin) =>
          pinned.has(pin) ? `${count(pinned.get(pin)!.length, 'candidate')} ${pin}` : [],
        ),
      ),
    ],
    ['Marked as damaged', capitalize(listed(damaged, MOST_NAMED))],
    ['Construction costs', costUnitLabel(properties) && `In ${costUnitLabel(properties)}`],
  ]);
}

function settingText(value: unknown, { choices, unit }: SettingField): string {
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  if (typeof value === 'number') return `${value} ${unit ?? ''}`.trim();
  const words = [value ?? []].flat().map((word) => choices?.[String(word)] ?? String(word));
  return words.join(', ') || 'Not set';
}

/** A switch's help says what holds when it is on, which a reader must not take for a fact when it is off. */
function meaningOf({ help }: SettingField, value: unknown): string {
  return value === false ? `Not asked for. It would mean: ${help}` : help;
}

/** With `advanced`, the settings that the form folds away and that were left alone. Otherwise all the rest. */
export function settingTable(study: StudyId, settings: Settings, advanced: boolean): Content {
  const rows = settingFields(STUDIES[study])
    .filter((field) => advanced === (!!field.advanced && settings[field.key] === field.defaultValue))
    .map((field) => ({
      cells: [field.label, settingText(settings[field.key], field), meaningOf(field, settings[field.key])],
      elements: [],
    }));
  const columns = ['Setting', 'Value', 'Meaning'].map((label) => ({ label }));
  return (
    rows.length > 0 &&
    markup`<h3>Settings${advanced && ' left at their defaults'}</h3>${tableMarkup({ columns, rows })}`
  );
}
