import { InputError } from '../../../src-shared/errors.ts';
import type { Network, Row } from '../../../src-shared/network.ts';
import type { CapacitorSettings } from '../../../src-shared/studies/capacitors.ts';

type BankType = Row<'bankTypes'>;

/** A price as a straight line in the size. */
export interface PriceLine {
  perBank: number;
  perMvar: number;
}

/** Absorbs the rounding in 2.1 / 0.15, which is 14 steps. */
const ROUNDING = 1e-9;

/** The least-squares line through the catalogue's prices, with neither part below zero. */
function fitLine(types: BankType[], priceOf: (type: BankType) => number): PriceLine {
  const mean = (value: (type: BankType) => number): number =>
    types.reduce((total, type) => total + value(type), 0) / types.length;
  const [size, price] = [mean((type) => type.mvar), mean(priceOf)];
  const spread = mean((type) => (type.mvar - size) ** 2);
  const slope = spread > 0 ? mean((type) => (type.mvar - size) * priceOf(type)) / spread : Infinity;
  const perMvar = Math.max(0, Math.min(slope, price / size));
  return { perBank: Math.max(0, price - perMvar * size), perMvar };
}

const listPrice = (type: BankType, switched: boolean): number => (switched ? type.switchedCost : type.cost);

/** The banks that can be bought. Sizes are in MVAr, and prices in the project's cost unit. */
export class Offer {
  readonly largest: number;
  /** 0 where a bank may have any size. */
  readonly smallest: number;
  readonly step: number | null;
  /** By size. Null where sizes do not come from the catalogue. */
  readonly types: BankType[] | null;
  /** False with no catalogue. A bank's price is then its MVAr. */
  readonly hasPrices: boolean;
  private readonly costUnit: number;
  private readonly lines: PriceLine[];

  constructor({ bankTypes, buses, properties }: Network, settings: CapacitorSettings) {
    const { sizes, stepMvar, maxMvar, objective } = settings;
    const load = buses.reduce((total, bus) => total + (bus.type === 'isolated' ? 0 : bus.loadMvar), 0);
    this.hasPrices = bankTypes.length > 0;
    this.costUnit = properties.costUnit;
    this.step = stepMvar;
    if (sizes === 'catalogue' && stepMvar !== null)
      throw new InputError('Sizes come from the catalogue or in steps, not both. Unset the size step.');
    if (sizes === 'catalogue' && !this.hasPrices)
      throw new InputError('The catalogue has no bank types. Add some, or allow any size.');
    const fromCatalogue =
      sizes === 'catalogue' || (sizes === 'auto' && objective === 'cost' && !stepMvar && this.hasPrices);
    const most = maxMvar ?? Number(load.toPrecision(12));
    if (!(most > 0))
      throw new InputError('The network has no reactive load to size banks by. Set the largest bank.');
    this.types = fromCatalogue
      ? bankTypes.filter((type) => type.mvar <= most + ROUNDING).sort((a, b) => a.mvar - b.mvar)
      : null;
    this.smallest = this.types ? (this.types.at(0)?.mvar ?? Infinity) : (stepMvar ?? 0);
    if (this.smallest > most + ROUNDING) {
      throw new InputError(
        `The largest bank is ${Number(most.toPrecision(6))} MVAr, which is less than ${this.types ? 'any in the catalogue' : `one step of ${stepMvar} MVAr`}.`,
      );
    }
    this.largest =
      this.types?.at(-1)?.mvar ?? (stepMvar ? this.steps(Math.floor(most / stepMvar + ROUNDING)) : most);
    this.lines = [false, true].map((switched) =>
      this.hasPrices
        ? fitLine(this.types ?? bankTypes, (type) => listPrice(type, switched) / this.costUnit)
        : { perBank: 0, perMvar: 1 },
    );
  }

  get isDiscrete(): boolean {
    return this.smallest > 0;
  }

  line(switched: boolean): PriceLine {
    return this.lines[Number(switched)];
  }

  /** The cheapest type of a size. */
  typeOf(mvar: number, switched: boolean): BankType | undefined {
    return this.types
      ?.filter((type) => type.mvar === mvar)
      .sort((a, b) => listPrice(a, switched) - listPrice(b, switched))[0];
  }

  price(mvar: number, switched: boolean): number {
    const type = this.typeOf(mvar, switched);
    const { perBank, perMvar } = this.line(switched);
    return type ? listPrice(type, switched) / this.costUnit : perBank + perMvar * mvar;
  }

  /** The sizes on offer next below and next above, where 0 is no bank. One that is on offer gives itself twice. */
  around(mvar: number): [number, number] {
    const size = Math.max(0, Math.min(this.largest, mvar));
    const slack = 1e-6 * this.smallest;
    if (this.types) {
      const sizes = [0, ...this.types.map((type) => type.mvar)];
      return [sizes.findLast((each) => each <= size + slack)!, sizes.find((each) => each >= size - slack)!];
    }
    if (!this.step) return [size, size];
    return [
      this.steps(Math.floor((size + slack) / this.step)),
      this.steps(Math.max(0, Math.ceil((size - slack) / this.step))),
    ];
  }

  nearest(mvar: number): number {
    const [below, above] = this.around(mvar);
    return mvar - below < above - mvar ? below : above;
  }

  private steps(count: number): number {
    return Number((count * this.step!).toPrecision(12));
  }
}
