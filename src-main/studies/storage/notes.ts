import type { Finding } from '../../../src-shared/results.ts';
import { count, formatNumber, listed } from '../../../src-shared/text.ts';
import { finding } from '../result.ts';
import type { StorageProblem } from './problem.ts';

const HOURS_A_YEAR = 8760;

/** What the input holds that has no effect, or another than its author will have meant. */
export function inputFindings({ network, periods, sites }: StorageProblem): Finding[] {
  const { generators, profileSteps, storageSites } = network;
  const findings: Finding[] = [];
  const hours = periods.reduce((total, { step }) => total + step.hours, 0);
  if (Math.abs(hours / HOURS_A_YEAR - 1) > 0.01)
    findings.push(
      finding(
        `The profile stands for ${formatNumber(hours)} of a year's 8,760 hours, and the yearly figures count just those.`,
      ),
    );
  const unused = (['solar', 'wind', 'price'] as const).filter(
    (column) =>
      profileSteps.some((row) => row[column] !== profileSteps[0][column]) &&
      !generators.some((unit) => unit.inService && unit.profile === column),
  );
  if (unused.length)
    findings.push(
      finding(
        `No running generator follows the profile's ${listed(unused)}. Set that in a generator's "Follows" field.`,
      ),
    );
  const idle = storageSites.filter((row) => !sites.some((site) => site.row === row));
  if (idle.length) {
    const buses = idle.map(({ busId }) => ({ table: 'buses' as const, id: busId }));
    findings.push(
      finding(`Left out, for a dead bus or a size of 0: ${count(idle.length, 'storage site')}.`, buses),
    );
  }
  return findings;
}
