import type { Bus, Network } from '../../../src-shared/network.ts';
import type { DataRecord } from './records.ts';

/** What the readers of all sections share. */
export class Context {
  readonly network: Network;
  readonly buses = new Map<number, Bus>();
  /** How often each remark for the summary applies. */
  readonly assumed = new Map<string, number>();
  readonly leftOut = new Map<string, number>();

  constructor(network: Network) {
    this.network = network;
  }

  /** A minus sign marks the metered end. */
  bus(record: DataRecord, field: string): Bus {
    const number = Math.abs(record.number(field));
    const bus = this.buses.get(number);
    if (!bus) throw record.fault(`Bus ${number} is not in the bus data.`);
    return bus;
  }

  assume(remark: string): void {
    this.assumed.set(remark, (this.assumed.get(remark) ?? 0) + 1);
  }

  leaveOut(remark: string): void {
    this.leftOut.set(remark, (this.leftOut.get(remark) ?? 0) + 1);
  }

  /** For an admittance in per unit that RAW gives to one end of a branch. */
  addBranchShunt(bus: Bus, g: number, b: number, inService: boolean): void {
    if (!g && !b) return;
    if (!inService)
      return this.leaveOut('Line shunts and magnetizing admittances of branches out of service');
    bus.shuntMw += g * this.network.properties.baseMva;
    bus.shuntMvar += b * this.network.properties.baseMva;
    this.assume('Line shunts and magnetizing admittances are bus shunts, and stay when their branch trips');
  }
}

export function ratingsOf(
  record: DataRecord,
): Record<'ratingMva' | 'emergencyRatingMva' | 'shortTermRatingMva', number> {
  return {
    ratingMva: record.number('RATE1'),
    emergencyRatingMva: record.number('RATE2'),
    shortTermRatingMva: record.number('RATE3'),
  };
}
