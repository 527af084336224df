import type { Model, Variable } from '../../solver/model.ts';
import { loadSource } from '../operation/step.ts';
import type { Outputs, Question, Schedule } from '../operation/step.ts';
import type { Site, StorageProblem } from './problem.ts';

/** The smallest battery that can follow a schedule, in per unit and hours. */
export interface Battery {
  site: Site;
  power: number;
  energy: number;
  /** By period: what it gives to the network, and what it holds at the period's end. */
  output: number[];
  stored: number[];
  /** The most by which a day fails to end as it began. */
  drift: number;
  yearlyCost: number;
}

/** In per unit: less is the solver's rounding. */
const IDLE = 1e-6;
const MOST_DRIFT = 1e-4;

/** The sites' sources follow each step's generators. */
function sourceIndex({ periods }: StorageProblem, t: number, site: number): number {
  return periods[t].step.sources.length + site;
}

/** By site. One that is not built has no power. */
export function batteriesOf(problem: StorageProblem, schedules: Schedule[]): Battery[] {
  const { sites, days, periods } = problem;
  return sites.map((site, at): Battery => {
    const output = schedules.map(({ p }, t) => p[sourceIndex(problem, t, at)] ?? 0);
    const { chargeEfficiency, dischargeEfficiency } = site.row;
    let drift = 0;
    const stored = days.flatMap((day) => {
      let level = 0;
      const levels = day.map(
        (t) =>
          (level -=
            periods[t].row.hours * output[t] * (output[t] < 0 ? chargeEfficiency : 1 / dischargeEfficiency)),
      );
      drift = Math.max(drift, Math.abs(level));
      const lowest = Math.min(...levels);
      return levels.map((each) => each - lowest);
    });
    const power = Math.max(...output.map(Math.abs));
    if (power < IDLE) return { site, power: 0, energy: 0, output, stored, drift, yearlyCost: 0 };
    const energy = Math.max(...stored);
    const yearlyCost = site.fixedCost + site.powerCost * power + site.energyCost * energy;
    return { site, power, energy, output, stored, drift, yearlyCost };
  });
}

/** One site in a model: its sizes, and its energy balance in each period. */
class BatteryModel {
  private readonly model: Model;
  private readonly site: Site;
  private readonly name: string;
  private readonly power: Variable;
  private readonly flows: { charge: Variable; discharge: Variable }[];

  constructor(model: Model, problem: StorageProblem, at: number, outputs: Outputs) {
    const site = (this.site = problem.sites[at]);
    const name = (this.name = `site${site.row.id}`);
    this.model = model;
    const power = (this.power = model.variable(`power_${name}`, 0, site.mostPower));
    const energy = model.variable(`energy_${name}`, 0, site.mostEnergy);
    model.addCost([
      [site.powerCost, power],
      [site.energyCost, energy],
    ]);
    const stored = outputs.map((_, t) => model.variable(`stored_${name}_t${t}`, 0));
    this.flows = problem.days.flatMap((day) =>
      day.map((t, place) => {
        const [charge, discharge] = ['charge', 'discharge'].map((way) =>
          model.variable(`${way}_${name}_t${t}`, 0),
        );
        const { hours } = problem.periods[t].row;
        model.equal(`output_${name}_t${t}`, [
          outputs[t][sourceIndex(problem, t, at)].p,
          charge,
          [-1, discharge],
        ]);
        model.equal(`balance_${name}_t${t}`, [
          stored[day.at(place - 1)!],
          [hours * site.row.chargeEfficiency, charge],
          [-hours / site.row.dischargeEfficiency, discharge],
          [-1, stored[t]],
        ]);
        model.atMost(`power_${name}_t${t}`, [charge, discharge, [-1, power]]);
        model.atMost(`energy_${name}_t${t}`, [stored[t], [-1, energy]]);
        return { charge, discharge };
      }),
    );
  }

  chargeFixedCost(): void {
    const built = this.model.binary(`built_${this.name}`);
    this.model.addCost([[this.site.fixedCost, built]]);
    this.model.atMost(`built_${this.name}`, [this.power, [-this.site.mostPower, built]]);
  }

  close(): void {
    this.model.atMost(`closed_${this.name}`, [this.power]);
  }

  /** The periods in which a solution charges and discharges at once, which wastes energy where that pays. */
  wasteful(values: Float64Array): number[] {
    const { chargeEfficiency, dischargeEfficiency } = this.site.row;
    const wasted = 1 / dischargeEfficiency - chargeEfficiency;
    return this.flows.flatMap(({ charge, discharge }, t) =>
      wasted * Math.min(values[charge.index], values[discharge.index]) > IDLE ? t : [],
    );
  }

  /** Lets the model choose one direction in this period, with a binary. */
  chooseDirection(t: number): void {
    const { model, name, site, flows } = this;
    const charging = model.binary(`charging_${name}_t${t}`);
    model.atMost(`if_charging_${name}_t${t}`, [flows[t].charge, [-site.mostPower, charging]]);
    model.atMost(
      `if_discharging_${name}_t${t}`,
      [flows[t].discharge, [site.mostPower, charging]],
      site.mostPower,
    );
  }

  /** Holds each period to its direction in `output`, or where it was idle, to that of a solution. */
  keepDirections(output: number[], values: Float64Array): void {
    this.flows.forEach(({ charge, discharge }, t) => {
      const [charged, discharged] = [values[charge.index], values[discharge.index]];
      const idle = Math.abs(output[t]) < IDLE;
      if (idle && !charged && !discharged) return;
      const charging = idle ? charged > discharged : output[t] < 0;
      this.model.atMost(`direction_${this.name}_t${t}`, [charging ? discharge : charge]);
    });
  }
}

/**
 * All periods at once, joined by the batteries. The linear model decides with binaries which sites pay
 * their fixed cost, and the AC loop keeps to those. With `allOpen`, every site may be used.
 */
export function storageQuestion(problem: StorageProblem, allOpen: boolean): Question {
  const { periods, sites } = problem;
  const batteries = sites.map(({ bus, mostPower }) => loadSource(bus, [-mostPower, mostPower], 0, null));
  return {
    steps: periods.map(({ step }) => ({ ...step, sources: [...step.sources, ...batteries] })),
    ownCost: (schedules) =>
      batteriesOf(problem, schedules).reduce((total, each) => total + each.yearlyCost, 0),
    allows: (schedules) => batteriesOf(problem, schedules).every(({ drift }) => drift < MOST_DRIFT),
    couple(model, outputs, around) {
      const before = around && batteriesOf(problem, around);
      const models = sites.map(({ fixedCost }, at) => {
        const battery = new BatteryModel(model, problem, at, outputs);
        if (fixedCost && !before) battery.chargeFixedCost();
        if (fixedCost && before && !before[at].power && !allOpen) battery.close();
        return battery;
      });
      return (values): boolean => {
        const wasteful = models.map((battery) => battery.wasteful(values));
        models.forEach((battery, at) => {
          if (!before) for (const t of wasteful[at]) battery.chooseDirection(t);
          else if (wasteful[at].length) battery.keepDirections(before[at].output, values);
        });
        return wasteful.some((found) => found.length);
      };
    },
  };
}
