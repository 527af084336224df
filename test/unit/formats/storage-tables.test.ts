import { expect, test } from 'vitest';
import { read } from './files.ts';

const PROJECT = 'Base power (MVA),Name,Currency,Cost unit\n100,Grid,€,1000\n\nBus,Voltage (kV)\n1,110\n\n';
const inThousands = (table) => read('grid.csv', PROJECT + table);

test.each([
  ['Cost per MW,Cost per MWh,Fixed cost', '150,250,40'],
  ['Cost per MW (€),Cost per MWh (€),Fixed cost (€)', '150000,250000,40000'],
  ['Power cost ($/kW),Energy cost ($ per kWh),Fixed cost (M$)', '150,250,0.04'],
  ['Power cost (k€/MW),Energy cost (M€/MWh),Fixed cost (k€)', '150,0.25,40'],
])('the costs of storage follow the units of %s', async (header, cells) => {
  const { storageSites } = await inThousands(`Bus,${header}\n1,${cells}\n`);
  expect(storageSites).toMatchObject([{ costPerMw: 150, costPerMwh: 250, fixedCost: 40 }]);
});

test('a cost of storage in an unknown unit is refused', () =>
  expect(inThousands('Bus,Power cost (€/MW/year),Energy cost\n1,9000,250\n')).rejects.toThrow(
    /unit of "Power cost/,
  ));

test.each([
  ['€/MWh', 85],
  ['€/kWh', 0.085],
  ['ct/kWh', 8.5],
])('a price in %s is read per MWh', async (unit, price) => {
  const { profileSteps } = await inThousands(`Load factor (%),Wind,Price (${unit})\n60,0.5,${price}\n`);
  expect(profileSteps).toMatchObject([{ load: 0.6, price: expect.closeTo(85, 9) }]);
});
