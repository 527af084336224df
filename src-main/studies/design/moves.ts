import type { Random } from '../../numerics/random.ts';
import type { Draft } from './draft.ts';
import type { BankOption, CircuitOption, DesignProblem, Option, UnitOption } from './problem.ts';
import type { Topology } from './topology.ts';

const UNIT_MOVES = 0.04;
const BANK_MOVES = 0.2;
const LONGEST_CHAIN = 8;
const TRIES = 6;

/**
 * Random changes to a draft. A change of lines is a chain: dropping a circuit leaves a bus short,
 * which gains another, whose far end may then drop one, and so on. Adding, dropping and swapping a
 * line and re-routing a loop are all such chains, of different lengths.
 */
export class Moves {
  private readonly problem: DesignProblem;
  private readonly draft: Draft;
  private readonly random: Random;
  /** The options at each bus. Circuits are cheapest first. */
  private readonly circuitsAt: CircuitOption[][];
  private readonly equipmentAt: (UnitOption | BankOption)[][];
  private readonly existingMw: number;
  /** Buses that have lost a circuit or gained equipment, and may be short of circuits. */
  private readonly touched: number[] = [];

  constructor(problem: DesignProblem, draft: Draft, random: Random) {
    const { network, circuits, units, banks, existing, grid } = problem;
    this.problem = problem;
    this.draft = draft;
    this.random = random;
    this.circuitsAt = network.buses.map(() => []);
    this.equipmentAt = network.buses.map(() => []);
    for (const circuit of circuits.toSorted((a, b) => a.cost - b.cost)) {
      this.circuitsAt[circuit.from].push(circuit);
      this.circuitsAt[circuit.to].push(circuit);
    }
    for (const option of [...units, ...banks]) this.equipmentAt[option.bus].push(option);
    this.existingMw = existing.pMax.reduce((a, b) => a + b, 0) * grid.baseMva;
  }

  /** Returns false where the move came to nothing, or left a bus short of circuits. */
  any(): boolean {
    const { units, banks, circuits } = this.problem;
    const roll = this.random.next();
    this.touched.length = 0;
    if (units.length && (!circuits.length || roll < UNIT_MOVES)) this.changeUnits();
    else if (roll > 1 - BANK_MOVES || !circuits.length) this.changeBanks();
    if (circuits.length && (!this.draft.isChanged || (banks.length && this.chance(0.5)))) {
      do this.changeCircuits();
      while (this.chance(0.1));
    }
    return this.mendDegrees() && this.draft.isChanged;
  }

  /** Builds a circuit across the weak spot that the topology's last check found. */
  span({ labels, stray }: Topology): boolean {
    let cheapest: CircuitOption | null = null;
    let lowest = Infinity;
    for (const circuit of this.problem.circuits) {
      const crosses = (labels[circuit.from] === labels[stray]) !== (labels[circuit.to] === labels[stray]);
      if (!crosses || !this.draft.allows(circuit, 1)) continue;
      const noisyCost = circuit.cost * (1 + this.random.next()) + this.random.next() * 1e-9;
      if (noisyCost < lowest) [cheapest, lowest] = [circuit, noisyCost];
    }
    if (cheapest) this.draft.change(cheapest, 1);
    return cheapest !== null;
  }

  private chance(probability: number): boolean {
    return this.random.next() < probability;
  }

  /** Any option of the list that allows the change, each as likely as the next. */
  private pickAllowed<O extends Option>(options: readonly O[], change: number): O | null {
    if (options.length > 4 * TRIES) {
      for (let tries = 0; tries < 4 * TRIES; tries++) {
        const option = this.random.pick(options);
        if (this.draft.allows(option, change)) return option;
      }
    }
    let picked: O | null = null;
    let seen = 0;
    for (const option of options)
      if (this.draft.allows(option, change) && this.random.below(++seen) === 0) picked = option;
    return picked;
  }

  private changeCircuits(): void {
    const { circuits } = this.problem;
    if (this.chance(0.6)) {
      const dropped = this.drop(circuits);
      if (!dropped || this.isShort(dropped.from) || this.isShort(dropped.to) || this.chance(0.3)) return;
      let bus = this.chance(0.5) ? dropped.from : dropped.to;
      while (this.chance(0.4)) bus = farEnd(this.random.pick(this.circuitsAt[bus]), bus);
      this.extend(bus, 0.3);
      return;
    }
    const added = this.pickAllowed(circuits, 1);
    if (!added) return;
    this.add(added);
    if (this.chance(0.6)) this.drop(this.circuitsAt[added.from]);
    if (this.chance(0.6)) this.drop(this.circuitsAt[added.to]);
  }

  private add(circuit: CircuitOption): void {
    this.draft.change(circuit, 1);
    this.touched.push(circuit.from, circuit.to);
  }

  private drop(among: readonly CircuitOption[]): CircuitOption | null {
    const circuit = this.pickAllowed(among, -1);
    if (!circuit) return null;
    this.draft.change(circuit, -1);
    if (this.chance(0.5)) this.touched.push(circuit.from, circuit.to);
    else this.touched.push(circuit.to, circuit.from);
    return circuit;
  }

  /** Builds one more circuit at the bus, more likely a cheap one, and may drop another at its far end. */
  private extend(bus: number, chanceToGoOn: number): boolean {
    const options = this.circuitsAt[bus];
    for (let tries = 0; tries < TRIES && options.length; tries++) {
      const circuit = options[Math.floor(options.length * this.random.next() ** 1.5)];
      if (!this.draft.allows(circuit, 1)) continue;
      this.add(circuit);
      if (this.chance(chanceToGoOn)) this.drop(this.circuitsAt[farEnd(circuit, bus)]);
      return true;
    }
    return false;
  }

  private isEquipped(bus: number): boolean {
    return this.equipmentAt[bus].some(({ at }) => this.draft.plan[at] > 0);
  }

  private isShort(bus: number): boolean {
    const { connectivity, mustServe } = this.problem;
    const degree = this.draft.degree[bus];
    if (mustServe[bus] || this.isEquipped(bus))
      return degree < connectivity && this.circuitsAt[bus].length > 0;
    // A junction is of use only with two circuits, unless a generator stands there.
    return degree === 1 && (connectivity === 2 || !this.problem.existing.running[bus]);
  }

  private mendDegrees(): boolean {
    const { touched, problem } = this;
    for (let links = 0; touched.length;) {
      const bus = touched.at(-1)!;
      if (!this.isShort(bus)) {
        touched.pop();
        continue;
      }
      if (++links > LONGEST_CHAIN) return false;
      const leavesOut =
        !problem.mustServe[bus] &&
        !this.isEquipped(bus) &&
        this.chance(0.5) &&
        this.drop(this.circuitsAt[bus]);
      // A lone bus that serves itself needs no circuit, and the topology's check has the last word.
      if (!leavesOut && !this.extend(bus, links < LONGEST_CHAIN / 2 ? 0.6 : 0.2)) touched.pop();
    }
    return true;
  }

  /** Drops, adds, moves or resizes units, and then adds more until they can meet the peak. */
  private changeUnits(): void {
    const { units, peakLoad, grid } = this.problem;
    const { draft } = this;
    let site = -1;
    for (let drops = this.random.below(3) + (this.chance(0.1) ? 1 : 0); drops > 0; drops--) {
      const dropped = this.pickAllowed(units, -1);
      if (!dropped) break;
      draft.change(dropped, -1);
      this.touched.push((site = dropped.bus));
    }
    const capacityMw = (): number =>
      units.reduce(
        (total, { at, unit }) => total + (draft.plan[at] && draft.plan[at] * unit.pMaxMw),
        this.existingMw,
      );
    for (
      let wanted = site < 0 || this.chance(0.2);
      wanted || capacityMw() < peakLoad * grid.baseMva;
      wanted = false
    ) {
      const sameSite = site >= 0 && this.chance(0.3) ? units.filter(({ bus }) => bus === site) : [];
      const added = this.pickAllowed(sameSite, 1) ?? this.pickAllowed(units, 1);
      if (!added) break;
      draft.change(added, 1);
      this.touched.push((site = added.bus));
    }
  }

  private changeBanks(): void {
    const { banks } = this.problem;
    const dropped = this.chance(0.6) && this.pickAllowed(banks, -1);
    if (dropped) this.draft.change(dropped, -1);
    const added = (!dropped || this.chance(0.6)) && this.pickAllowed(banks, 1);
    if (added) this.draft.change(added, 1);
  }
}

function farEnd({ from, to }: CircuitOption, bus: number): number {
  return from === bus ? to : from;
}
